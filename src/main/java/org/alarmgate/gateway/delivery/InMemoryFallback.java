package org.alarmgate.gateway.delivery;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Decision;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.gateway.runtime.MessageIds;
import org.alarmgate.ledger.Destination;
import org.alarmgate.ledger.OutboundMessage;
import org.alarmgate.ledger.OutboxEntry;

/** Passes alarms on from memory while the ledger cannot be written. Thread-safe. */
public final class InMemoryFallback {
  private static final int MAX_MESSAGES = 10_000;
  private static final long MAX_BYTES = Runtime.getRuntime().maxMemory() / 16;

  private final Supplier<Collection<Destination>> destinations;
  private final Consumer<OutboxEntry> dispatch;
  private final Map<Long, OutboundMessage> messages = new HashMap<>();

  /** The sender was refused, and so sends the same again and again. */
  private final Set<String> passed = new HashSet<>();

  /** So that the messages of an alarm that was never stored still go in order (S7). */
  private final Map<List<Object>, UUID> alarmIds = new HashMap<>();

  private long bytes;
  private long count;

  public InMemoryFallback(
      Supplier<Collection<Destination>> destinations, Consumer<OutboxEntry> dispatch) {
    this.destinations = destinations;
    this.dispatch = dispatch;
  }

  /** Its entries count down from -1, clear of the ledger's. */
  public static boolean owns(OutboxEntry entry) {
    return entry.id() < 0;
  }

  /**
   * A message that could not be stored goes to the pagers; records wait for the sender's resend.
   */
  synchronized void forward(AlarmMessage report, boolean shadow, Assessment unscored) {
    if (passed.size() >= MAX_MESSAGES) {
      forget();
    }
    if (!passed.add(identity(report))) {
      return;
    }
    Alarm alarm = report.alarm();
    UUID alarmId =
        report.sequence() > 1
            ? report.alarmId()
            : alarmIds.merge(
                List.of(alarm.origin(), alarm.id().value(), alarm.kind()),
                report.alarmId(),
                (old, fresh) -> alarm.phase().opens() ? fresh : old);

    queue(
        new OutboundMessage(
            report,
            shadow || !report.readable(),
            new Outcome(
                alarmId,
                report.sequence(),
                alarm,
                report.time(),
                report.endTime(),
                unscored,
                Action.FORWARDED,
                Duration.ZERO,
                report.receivedAt()),
            List.of(),
            Optional.empty()));
  }

  /** An outcome that could not be stored goes to the pagers now, and to everyone once it is. */
  synchronized void forward(Decision decision) {
    if (decision.outcome().action() != Action.SUPPRESSED) {
      queue(
          new OutboundMessage(
              decision.message(),
              !decision.message().readable(),
              decision.outcome(),
              List.of(),
              Optional.empty()));
    }
  }

  public synchronized OutboundMessage outbound(OutboxEntry entry) {
    return requireNonNull(messages.get(entry.id()));
  }

  synchronized void done(OutboxEntry entry) {
    bytes -= outbound(entry).source().message().length;
    messages.remove(entry.id());
  }

  /** The ledger works again. */
  synchronized void forget() {
    passed.clear();
    alarmIds.clear();
  }

  /**
   * What the gateway has derived or raised itself is written anew each time, so its bytes differ.
   */
  private static String identity(AlarmMessage report) {
    Alarm alarm = report.alarm();
    return alarm.id().branch().contains("/")
        ? alarm.origin().bed() + alarm.id().branch() + alarm.phase()
        : MessageIds.of(report.message());
  }

  private void queue(OutboundMessage outbound) {
    Outcome outcome = outbound.outcome();
    for (Destination destination : destinations.get()) {
      if (destination.role() == Destination.Role.PAGER
          && messages.size() < MAX_MESSAGES
          && bytes < MAX_BYTES) {
        bytes += outbound.source().message().length;
        messages.put(- ++count, outbound);
        dispatch.accept(
            new OutboxEntry(
                -count,
                destination.name(),
                outcome.alarmId(),
                outcome.alarm().priority(),
                outbound.source().receivedAt()));
      }
    }
  }
}
