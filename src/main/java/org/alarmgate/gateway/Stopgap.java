package org.alarmgate.gateway;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.OffsetDateTime;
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
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Phase;
import org.alarmgate.ledger.Destination;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.Parcel;
import org.alarmgate.ledger.Report;
import org.alarmgate.ledger.Ticket;

/** Passes alarms on from memory while the ledger cannot be written. Thread-safe. */
final class Stopgap {
  private static final int MAX_MESSAGES = 10_000;
  private static final long MAX_BYTES = Runtime.getRuntime().maxMemory() / 16;

  private final Supplier<Collection<Destination>> destinations;
  private final Consumer<Ticket> dispatch;
  private final Map<Long, Parcel> parcels = new HashMap<>();

  /** The sender was refused, and so sends the same again and again. */
  private final Set<String> passed = new HashSet<>();

  /** So that the messages of an alarm that was never stored still go in order (S7). */
  private final Map<List<Object>, UUID> lanes = new HashMap<>();

  private long bytes;
  private long count;

  Stopgap(Supplier<Collection<Destination>> destinations, Consumer<Ticket> dispatch) {
    this.destinations = destinations;
    this.dispatch = dispatch;
  }

  /** Its tickets count down from -1, clear of the ledger's. */
  static boolean owns(Ticket ticket) {
    return ticket.id() < 0;
  }

  /**
   * A message that could not be stored goes to the pagers; records wait for the sender's resend.
   */
  synchronized void pass(Report report, boolean shadow, Assessment unscored) {
    if (passed.size() >= MAX_MESSAGES) {
      forget();
    }
    if (!passed.add(identity(report))) {
      return;
    }
    Alarm alarm = report.alarm();
    UUID lane =
        report.sequence() > 1
            ? report.alarmId()
            : lanes.merge(
                List.of(alarm.origin(), alarm.id().value(), alarm.kind()),
                report.alarmId(),
                (old, fresh) -> alarm.phase().opens() ? fresh : old);
    Optional<OffsetDateTime> end =
        Optional.of(report.time())
            .filter(time -> alarm.isOver() && alarm.phase() != Phase.START_ONLY);
    queue(
        new Parcel(
            report,
            shadow || !report.readable(),
            new Outcome(
                lane,
                report.sequence(),
                alarm,
                report.time(),
                end,
                unscored,
                Action.FORWARDED,
                Duration.ZERO,
                report.receivedAt()),
            List.of(),
            Optional.empty()));
  }

  /** An outcome that could not be stored goes to the pagers now, and to everyone once it is. */
  synchronized void pass(Ledger.Decision decision) {
    if (decision.outcome().action() != Action.SUPPRESSED) {
      queue(
          new Parcel(
              decision.report(),
              !decision.report().readable(),
              decision.outcome(),
              List.of(),
              Optional.empty()));
    }
  }

  synchronized Parcel parcel(Ticket ticket) {
    return requireNonNull(parcels.get(ticket.id()));
  }

  synchronized void done(Ticket ticket) {
    bytes -= parcel(ticket).report().message().length;
    parcels.remove(ticket.id());
  }

  /** The ledger works again. */
  synchronized void forget() {
    passed.clear();
    lanes.clear();
  }

  /**
   * What the gateway has derived or raised itself is written anew each time, so its bytes differ.
   */
  private static String identity(Report report) {
    Alarm alarm = report.alarm();
    return alarm.id().branch().contains("/")
        ? alarm.origin().bed() + alarm.id().branch() + alarm.phase()
        : Ids.of(report.message());
  }

  private void queue(Parcel parcel) {
    Outcome outcome = parcel.outcome();
    for (Destination destination : destinations.get()) {
      if (destination.role() == Destination.Role.PAGER
          && parcels.size() < MAX_MESSAGES
          && bytes < MAX_BYTES) {
        bytes += parcel.report().message().length;
        parcels.put(- ++count, parcel);
        dispatch.accept(
            new Ticket(
                -count,
                destination.name(),
                outcome.alarmId(),
                outcome.alarm().priority(),
                parcel.report().receivedAt()));
      }
    }
  }
}
