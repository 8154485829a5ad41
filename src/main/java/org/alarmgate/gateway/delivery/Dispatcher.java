package org.alarmgate.gateway.delivery;

import java.time.Clock;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.alarmgate.alarm.Lateness;
import org.alarmgate.gateway.runtime.Meters;
import org.alarmgate.ledger.Destination;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.OutboundMessage;
import org.alarmgate.ledger.OutboxEntry;
import org.alarmgate.ledger.sql.Lease;
import org.alarmgate.ledger.sql.LedgerException;
import org.alarmgate.paging.Communicator;

/** The destinations that the routes declare, and their outboxes. Thread-safe. */
public final class Dispatcher {
  /** A backlog up to this is read at once, so that it pages even if the ledger then hangs. */
  private static final int MAX_READ_AHEAD = 1000;

  private final Map<String, DestinationState> states = new ConcurrentSkipListMap<>();
  private final Map<Lease, DeliveryScope> scopes = new ConcurrentHashMap<>();
  private final Map<String, Communicator> systems = new ConcurrentHashMap<>();
  private final LongSupplier nanos;
  private final Clock clock;
  private final Meters meters;
  private Set<String> paused = Set.of();

  /** {@code nanos} leaves out the pauses of this process. */
  public Dispatcher(LongSupplier nanos, Clock clock, Meters meters) {
    this.nanos = nanos;
    this.clock = clock;
    this.meters = meters;
  }

  /** From now on, the alarms that it selects are owed to it. */
  public DestinationState declare(Destination destination) {
    return put(destination, false);
  }

  /** It gets no new alarms. What it is owed stays in its queue. */
  public synchronized void remove(String name) {
    Optional.ofNullable(states.get(name)).ifPresent(known -> put(known.destination(), true));
  }

  public void declare(String address, Communicator system) {
    systems.putIfAbsent(address, system);
    for (DeliveryScope scope : scopes.values()) {
      try {
        var unused = scope.pagers().open(address, system);
      } catch (LedgerException e) {
        // A shard's next lease opens it.
        if (scope.queue().ledger().lease().isSingleNode()) {
          throw e;
        }
      }
    }
  }

  /** From now on, the entries of its lease are sent. */
  public void addScope(DeliveryScope scope) {
    scopes.put(scope.queue().ledger().lease(), scope);
    systems.forEach(scope.pagers()::open);
  }

  /** Its entries are dropped as their turn comes. */
  public void removeScope(DeliveryScope scope) {
    scopes.remove(scope.queue().ledger().lease());
  }

  Collection<DeliveryScope> scopes() {
    return scopes.values();
  }

  Optional<DeliveryScope> scope(OutboxEntry entry) {
    return Optional.ofNullable(scopes.get(entry.lease()));
  }

  /** By name: the declared ones, and those that were removed with messages still owed. */
  public List<DestinationState> states() {
    return states.values().stream()
        .filter(state -> !state.removed() || state.outbox().size() > 0)
        .toList();
  }

  public List<DestinationStatus> statuses() {
    return states().stream().map(DestinationState::status).toList();
  }

  /** The declared ones. */
  public Collection<Destination> destinations() {
    return states.values().stream()
        .filter(state -> !state.removed())
        .map(DestinationState::destination)
        .toList();
  }

  public Collection<Destination> pagers() {
    return destinations().stream().filter(Destination::isPager).toList();
  }

  boolean isWorking(String name) {
    return Optional.ofNullable(states.get(name)).filter(DestinationState::isWorking).isPresent();
  }

  /** Pauses these destinations, and resumes all others. */
  public synchronized void setPaused(Set<String> names) {
    paused = names;
    states.values().forEach(state -> state.outbox().setPaused(names.contains(state.name())));
  }

  public void dispatch(OutboxEntry entry, Optional<OutboundMessage> content) {
    outbox(entry.destination(), () -> Destination.Role.PAGER).offer(entry, content);
  }

  /** Queues messages that have been waiting in a ledger. It may read that ledger. */
  public void dispatchStored(List<OutboxEntry> entries, Ledger ledger) {
    Instant late = clock.instant().minus(Lateness.THRESHOLD);
    Set<String> pagers = pagers().stream().map(Destination::name).collect(Collectors.toSet());
    for (OutboxEntry entry : entries) {
      Outbox outbox = outbox(entry.destination(), () -> ledger.outboxes().role(entry));
      Optional<OutboundMessage> content =
          entries.size() <= MAX_READ_AHEAD && pagers.contains(entry.destination())
              ? Optional.of(ledger.outboxes().message(entry))
              : Optional.empty();
      if (entry.receivedAt().isBefore(late)) {
        outbox.offerLate(entry, content);
      } else {
        outbox.offer(entry, content);
      }
    }
  }

  /** Takes messages that are no longer owed out of their queues. */
  public void withdraw(List<OutboxEntry> entries) {
    entries.stream()
        .collect(Collectors.groupingBy(OutboxEntry::destination))
        .forEach(
            (name, gone) -> {
              Map<UUID, Set<Integer>> sequences =
                  gone.stream()
                      .collect(
                          Collectors.groupingBy(
                              OutboxEntry::alarmId,
                              Collectors.mapping(OutboxEntry::sequence, Collectors.toSet())));
              Optional.ofNullable(states.get(name))
                  .ifPresent(
                      state ->
                          state
                              .outbox()
                              .remove(
                                  sequences.keySet(),
                                  entry ->
                                      sequences
                                          .getOrDefault(entry.alarmId(), Set.of())
                                          .contains(entry.sequence())));
            });
  }

  private Outbox outbox(String name, Supplier<Destination.Role> role) {
    DestinationState known = states.get(name);
    return (known != null ? known : addRemoved(new Destination(name, role.get()))).outbox();
  }

  private synchronized DestinationState addRemoved(Destination destination) {
    DestinationState known = states.get(destination.name());
    return known != null ? known : put(destination, true);
  }

  private synchronized DestinationState put(Destination destination, boolean removed) {
    DestinationState known = states.get(destination.name());
    DestinationState state =
        known == null
            ? new DestinationState(destination, new Outbox(nanos), new Reachability(nanos), removed)
            : new DestinationState(destination, known.outbox(), known.reachability(), removed);
    states.put(destination.name(), state);
    if (known == null) {
      state.outbox().setPaused(paused.contains(destination.name()));
      addGauges(destination.name(), state.outbox());
    }
    return state;
  }

  private void addGauges(String name, Outbox outbox) {
    meters.gauge(
        "outbox.messages", "Messages not yet delivered", outbox::size, "destination", name);
    meters.gauge(
        "outbox.oldest.seconds",
        "Age of the oldest message not yet delivered",
        () -> outbox.oldest().map(at -> (clock.millis() - at.toEpochMilli()) / 1e3).orElse(0.0),
        "destination",
        name);
    meters.gauge(
        "destination.up",
        "1 unless the last delivery or probe got no answer",
        () ->
            states().stream()
                    .anyMatch(
                        state ->
                            state.name().equals(name)
                                && (state.removed() || state.reachability().problem().isPresent()))
                ? 0
                : 1,
        "destination",
        name);
  }
}
