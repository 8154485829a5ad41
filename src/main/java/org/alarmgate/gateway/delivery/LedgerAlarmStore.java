package org.alarmgate.gateway.delivery;

import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.AlarmState;
import org.alarmgate.alarm.Decision;
import org.alarmgate.alarm.HoldEvent;
import org.alarmgate.alarm.OwnAlarms;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Priority;
import org.alarmgate.gateway.lifecycle.AlarmStore;
import org.alarmgate.gateway.runtime.MessageIds;
import org.alarmgate.gateway.storage.LedgerQueue;
import org.alarmgate.ledger.Destination;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.OutboundMessage;
import org.alarmgate.ledger.OutboxEntry;
import org.alarmgate.ledger.Outboxes;
import org.alarmgate.ledger.Routing;
import org.alarmgate.ledger.sql.LedgerException;
import org.alarmgate.policy.Mode;
import org.alarmgate.policy.Rule;
import org.alarmgate.signal.Waveform;

/**
 * The {@link AlarmStore} of a gateway: it routes each message, has it written to the ledger, and
 * hands what becomes ready to the outboxes. It never waits for the ledger. While that is failing,
 * the pagers get their messages from memory, and the record catches up later.
 */
public final class LedgerAlarmStore implements AlarmStore {
  private static final int MAX_REFUSED = 100_000;

  /** Stores a message as {@link Ledger#accept} does. */
  @FunctionalInterface
  public interface Insert {
    List<OutboxEntry> run(AlarmMessage message, Routing routing);
  }

  /** Takes a message that is ready, with what it is made from where that is at hand. */
  @FunctionalInterface
  public interface Dispatch {
    void offer(OutboxEntry entry, Optional<OutboundMessage> content);
  }

  /** Where an alarm's last message went, and what it said. */
  private record Last(Outboxes.LastRouting routing, Priority priority, AlarmState state) {}

  private final LedgerQueue queue;
  private final Ledger ledger;
  private final Supplier<Collection<Destination>> destinations;
  private final Function<AlarmMessage, Mode> modes;
  private final Dispatch dispatch;
  private final Map<UUID, Last> alarms = new HashMap<>();

  /** The digests of the messages that have had a NAK, and so come again and again. */
  private final Set<String> refused = new HashSet<>();

  public LedgerAlarmStore(
      LedgerQueue queue,
      Supplier<Collection<Destination>> destinations,
      Function<AlarmMessage, Mode> modes,
      Dispatch dispatch) {
    this.queue = queue;
    this.ledger = queue.ledger();
    this.destinations = destinations;
    this.modes = modes;
    this.dispatch = dispatch;
  }

  /** Goes on with an alarm of the last run. */
  public void resume(AlarmMessage latest, Outboxes.LastRouting routing) {
    alarms.put(
        latest.alarmId(), new Last(routing, latest.alarm().priority(), latest.alarm().state()));
  }

  @Override
  public void accept(AlarmMessage message) {
    accept(message, ledger::accept);
  }

  /** Likewise, for a caller that stores more in the same transaction. */
  public void accept(AlarmMessage message, Insert insert) {
    accept(message, insert, true);
  }

  /**
   * Takes a message that its caller pages for. A pager gets it only if it got the alarm's start.
   */
  public void acceptForRecords(AlarmMessage message) {
    accept(message, ledger::accept, false);
  }

  private void accept(AlarmMessage message, Insert insert, boolean pages) {
    if ((!queue.isFailing() && !queue.isFull()) || refused.size() > MAX_REFUSED) {
      refused.clear();
    } else if (!OwnAlarms.isOwn(message.alarm())
        && (queue.isFull() || !refused.add(MessageIds.of(message.message())))) {
      throw new LedgerException("the ledger cannot be written", new IOException());
    }
    Routing routing = route(message, pages);
    alarms.put(
        message.alarmId(),
        new Last(
            new Outboxes.LastRouting(
                names(routing.destinations()), routing.shadow(), routing.urgency()),
            message.alarm().priority(),
            message.alarm().state()));
    List<Ready> ready =
        routing.shadow()
            ? List.of(new Ready(OutboundMessage.shadow(message), routing.type()))
            : List.of();
    queue.write(
        new Release(
            () -> insert.run(message, routing),
            message.message().length,
            ready,
            routing.destinations(),
            routing.urgency()));
  }

  /** Records wait for the sender's resend. */
  @Override
  public void forwardUnstored(AlarmMessage message) {
    if (refused.add(MessageIds.of(message.message()))) {
      Routing routing = route(message, true);
      offerFromMemory(
          new Ready(
              OutboundMessage.unscored(
                  message, routing.shadow(), "the gateway cannot store alarms"),
              routing.type()),
          routing.destinations(),
          routing.urgency());
    }
  }

  @Override
  public boolean hold(UUID alarmId, Rule rule) {
    Last last = alarms.get(alarmId);
    // The mode can have been edited since the alarm went out in shadow mode.
    if (queue.isFailing() || (last != null && last.routing().shadow())) {
      return false;
    }
    queue.write(() -> ledger.hold(alarmId, rule.name()));
    return true;
  }

  @Override
  public void decide(List<Decision> decisions, List<Waveform> strip) {
    Optional<Outboxes.LastRouting> routing =
        Optional.ofNullable(alarms.get(decisions.get(0).outcome().alarmId()))
            .map(Last::routing)
            .filter(last -> !last.shadow());
    List<Ready> ready =
        decisions.stream()
            .filter(decision -> decision.outcome().action() != Action.SUPPRESSED)
            .map(decision -> new Ready(OutboundMessage.of(decision), Outboxes.typeOf(decision)))
            .toList();
    Set<String> names = routing.map(Outboxes.LastRouting::destinations).orElse(Set.of());
    // The strip is left out of a backlog, which must not outgrow the heap.
    List<Waveform> kept = queue.isFailing() ? List.of() : strip;
    queue.write(
        new Release(
            () -> ledger.decide(decisions, kept),
            0,
            ready,
            destinations.get().stream().filter(each -> names.contains(each.name())).toList(),
            routing.map(Outboxes.LastRouting::urgency).orElse(Priority.HIGH)));
  }

  @Override
  public void revise(Decision decision, List<Waveform> strip) {
    Routing routing = route(decision.message(), false);
    List<Waveform> kept = queue.isFailing() ? List.of() : strip;
    queue.write(
        new Release(
            () -> ledger.revise(decision, routing, kept),
            0,
            List.of(),
            List.of(),
            routing.urgency()));
  }

  @Override
  public void keepStrip(UUID alarmId, List<Waveform> strip) {
    if (!strip.isEmpty()) {
      queue.write(() -> ledger.keepStrip(alarmId, strip));
    }
  }

  @Override
  public void note(UUID alarmId, HoldEvent event) {
    queue.write(() -> ledger.archive().note(alarmId, event));
  }

  @Override
  public void forget(UUID alarmId) {
    alarms.remove(alarmId);
  }

  private Routing route(AlarmMessage message, boolean pages) {
    Alarm alarm = message.alarm();
    Optional<Last> last = Optional.ofNullable(alarms.get(message.alarmId()));
    // An alarm that cannot be read may be the worst kind.
    Priority own = message.readable() ? alarm.priority() : Priority.HIGH;
    boolean repeats =
        alarm.phase() == Phase.CONTINUE
            && last.filter(
                    before ->
                        before.priority() == alarm.priority() && before.state() == alarm.state())
                .isPresent();
    Set<String> earlier = last.map(before -> before.routing().destinations()).orElse(Set.of());
    return new Routing(
        Router.route(destinations.get(), alarm, message.readable(), earlier).stream()
            .filter(each -> pages || !each.isPager() || earlier.contains(each.name()))
            .toList(),
        last.map(before -> before.routing().shadow())
            .orElseGet(() -> modes.apply(message) == Mode.SHADOW),
        last.map(before -> before.routing().urgency())
            .filter(before -> before.isAbove(own))
            .orElse(own),
        alarm.phase().closes() && alarm.isOver()
            ? OutboxEntry.Type.END
            : repeats ? OutboxEntry.Type.REPEAT : OutboxEntry.Type.CHANGE);
  }

  private void offerFromMemory(Ready ready, List<Destination> to, Priority urgency) {
    for (Destination destination : to) {
      if (destination.isPager()) {
        dispatch.offer(
            OutboxEntry.unstored(
                ready.content().source(),
                destination.name(),
                ready.type(),
                urgency,
                ledger.lease()),
            Optional.of(ready.content()));
      }
    }
  }

  private static Set<String> names(List<Destination> destinations) {
    return destinations.stream().map(Destination::name).collect(Collectors.toUnmodifiableSet());
  }

  /** A message that a write makes ready for the pagers. */
  private record Ready(OutboundMessage content, OutboxEntry.Type type) {}

  /**
   * A write that makes messages ready. Each is offered once: when it commits, or if it is delayed.
   */
  private final class Release implements LedgerQueue.Write {
    private final Supplier<List<OutboxEntry>> transaction;
    private final long bytes;
    private final List<Ready> ready;
    private final List<Destination> to;
    private final Priority urgency;
    private List<OutboxEntry> entries = List.of();
    private boolean offered;

    Release(
        Supplier<List<OutboxEntry>> transaction,
        long bytes,
        List<Ready> ready,
        List<Destination> to,
        Priority urgency) {
      this.transaction = transaction;
      this.bytes = bytes;
      this.ready = ready;
      this.to = to;
      this.urgency = urgency;
    }

    @Override
    public void run() {
      entries = transaction.get();
    }

    @Override
    public void committed() {
      for (OutboxEntry entry : entries) {
        Optional<OutboundMessage> content =
            ready.stream()
                .map(Ready::content)
                .filter(each -> each.source().sequence() == entry.sequence())
                .filter(
                    each ->
                        to.stream()
                            .anyMatch(
                                pager ->
                                    pager.isPager() && pager.name().equals(entry.destination())))
                .findFirst();
        if (content.isEmpty() || !offered) {
          dispatch.offer(entry, content);
        }
      }
    }

    @Override
    public void delayed() {
      offered = true;
      ready.forEach(each -> offerFromMemory(each, to, urgency));
    }

    @Override
    public long bytes() {
      return bytes;
    }
  }
}
