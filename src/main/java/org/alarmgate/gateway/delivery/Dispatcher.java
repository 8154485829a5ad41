package org.alarmgate.gateway.delivery;

import java.time.Clock;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import org.alarmgate.gateway.runtime.Meters;
import org.alarmgate.ledger.Destination;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.OutboxEntry;
import org.alarmgate.ledger.sql.Lease;
import org.alarmgate.ledger.sql.LedgerException;
import org.alarmgate.paging.Communicator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The destinations that the routes declare, and their outboxes. Thread-safe. */
public final class Dispatcher {
  private static final Logger LOG = LoggerFactory.getLogger(Dispatcher.class);

  private final Map<String, DestinationState> states = new ConcurrentHashMap<>();
  private final Map<String, Outbox> outboxes = new ConcurrentHashMap<>();
  private final Map<Lease, DeliveryScope> scopes = new ConcurrentHashMap<>();
  private final Map<String, Communicator> systems = new ConcurrentHashMap<>();
  private final InMemoryFallback fallback =
      new InMemoryFallback(this::destinations, this::dispatch);
  private final LongSupplier nanos;
  private final Clock clock;
  private final Meters meters;

  public Dispatcher(LongSupplier nanos, Clock clock, Meters meters) {
    this.nanos = nanos;
    this.clock = clock;
    this.meters = meters;
  }

  public DestinationState declare(Destination destination) {
    return states.compute(
        destination.name(),
        (name, known) ->
            new DestinationState(
                destination,
                outbox(name),
                known == null ? new Reachability(nanos) : known.reachability()));
  }

  public void declare(String address, Communicator system) {
    systems.putIfAbsent(address, system);
    for (DeliveryScope scope : scopes.values()) {
      try {
        var unused = scope.pagers().open(address, system);
      } catch (LedgerException e) {
        // A shard's next lease opens it.
        if (scope.ledger().lease().isSingleNode()) {
          throw e;
        }
      }
    }
  }

  /** From now on, the entries of its lease are sent. */
  public void addScope(DeliveryScope scope) {
    scopes.put(scope.ledger().lease(), scope);
    systems.forEach(scope.pagers()::open);
  }

  /** Its entries are dropped as their turn comes. */
  public void removeScope(DeliveryScope scope) {
    scopes.remove(scope.ledger().lease());
  }

  Optional<DeliveryScope> scope(OutboxEntry entry) {
    return Optional.ofNullable(scopes.get(entry.lease()));
  }

  public List<DestinationStatus> statuses() {
    return states().stream().map(DestinationState::status).toList();
  }

  public Collection<Destination> pagers() {
    return destinations().stream().filter(each -> each.role() == Destination.Role.PAGER).toList();
  }

  /** By name. */
  public List<DestinationState> states() {
    return states.values().stream().sorted(Comparator.comparing(DestinationState::name)).toList();
  }

  public Collection<Destination> destinations() {
    return states.values().stream().map(DestinationState::destination).toList();
  }

  /** False for a destination that is down, or that no route declares. */
  boolean isReachable(String name) {
    DestinationState state = states.get(name);
    return state != null && state.reachability().problem().isEmpty();
  }

  public InMemoryFallback fallback() {
    return fallback;
  }

  public void dispatch(OutboxEntry entry) {
    outbox(entry.destination()).offer(entry);
  }

  /** Queues all that a ledger had ready when it was last used. */
  public void dispatchReady(Ledger ledger) {
    ledger.outboxes().ready().forEach(this::dispatch);
  }

  /**
   * Gives how many go again. On the ledger's loop, so that no later message of an alarm gets in
   * between (S7).
   */
  public int retryParked(Ledger ledger) {
    List<OutboxEntry> entries = ledger.parked().retry();
    entries.forEach(this::dispatch);
    return entries.size();
  }

  /** A destination that was renamed or removed keeps its queue, which nobody will empty. */
  public void warnOfOrphans() {
    outboxes.forEach(
        (name, outbox) -> {
          if (!states.containsKey(name) && outbox.size() > 0) {
            LOG.warn(
                "{} messages wait for the destination '{}', which no route serves",
                outbox.size(),
                name);
          }
        });
  }

  private Outbox outbox(String name) {
    return outboxes.computeIfAbsent(
        name,
        key -> {
          Outbox outbox = new Outbox(nanos);
          meters.gauge(
              "outbox.messages", "Messages not yet delivered", outbox::size, "destination", name);
          meters.gauge(
              "outbox.oldest.seconds",
              "Age of the oldest message not yet delivered",
              () ->
                  outbox.oldest().map(at -> (clock.millis() - at.toEpochMilli()) / 1e3).orElse(0.0),
              "destination",
              name);
          meters.gauge(
              "destination.up",
              "1 unless the last delivery or probe got no answer",
              () -> isReachable(name) ? 1 : 0,
              "destination",
              name);
          return outbox;
        });
  }
}
