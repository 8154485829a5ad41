package org.alarmgate.gateway;

import java.time.Clock;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import org.alarmgate.ledger.Destination;
import org.alarmgate.ledger.Lease;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.LedgerException;
import org.alarmgate.ledger.Ticket;
import org.alarmgate.paging.Communicator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The destinations that the routes declare, and their outboxes. Thread-safe. */
final class Dispatcher {
  private static final Logger LOG = LoggerFactory.getLogger(Dispatcher.class);

  private final Map<String, Line> lines = new ConcurrentHashMap<>();
  private final Map<String, Outbox> outboxes = new ConcurrentHashMap<>();
  private final Map<Lease, Custody> custodies = new ConcurrentHashMap<>();
  private final Map<String, Communicator> systems = new ConcurrentHashMap<>();
  private final Stopgap stopgap = new Stopgap(this::destinations, this::dispatch);
  private final LongSupplier nanos;
  private final Clock clock;
  private final Meters meters;

  Dispatcher(LongSupplier nanos, Clock clock, Meters meters) {
    this.nanos = nanos;
    this.clock = clock;
    this.meters = meters;
  }

  Line declare(Destination destination) {
    return lines.compute(
        destination.name(),
        (name, known) ->
            new Line(
                destination, outbox(name), known == null ? new Contact(nanos) : known.contact()));
  }

  void declare(String address, Communicator system) {
    systems.putIfAbsent(address, system);
    for (Custody custody : custodies.values()) {
      try {
        var unused = custody.pagers().open(address, system);
      } catch (LedgerException e) {
        // A shard's next lease opens it.
        if (custody.ledger().lease().isSole()) {
          throw e;
        }
      }
    }
  }

  /** From now on, the tickets of its lease are sent. */
  void enlist(Custody custody) {
    custodies.put(custody.ledger().lease(), custody);
    systems.forEach(custody.pagers()::open);
  }

  /** Its tickets are dropped as their turn comes. */
  void discharge(Custody custody) {
    custodies.remove(custody.ledger().lease());
  }

  Optional<Custody> custody(Ticket ticket) {
    return Optional.ofNullable(custodies.get(ticket.lease()));
  }

  List<Operations.Outlet> outlets() {
    return lines().stream().map(Line::outlet).toList();
  }

  Collection<Destination> pagers() {
    return destinations().stream().filter(each -> each.role() == Destination.Role.PAGER).toList();
  }

  /** By name. */
  List<Line> lines() {
    return lines.values().stream().sorted(Comparator.comparing(Line::name)).toList();
  }

  Collection<Destination> destinations() {
    return lines.values().stream().map(Line::destination).toList();
  }

  /** False for a destination that is down, or that no route declares. */
  boolean answers(String name) {
    Line line = lines.get(name);
    return line != null && line.contact().problem().isEmpty();
  }

  boolean hasDestination() {
    return !lines.isEmpty();
  }

  Stopgap stopgap() {
    return stopgap;
  }

  void dispatch(Ticket ticket) {
    outbox(ticket.destination()).offer(ticket);
  }

  /**
   * Gives how many go again. On the ledger's loop, so that no later message of an alarm gets in
   * between (S7).
   */
  int retryParked(Ledger ledger) {
    List<Ticket> tickets = ledger.parking().retry();
    tickets.forEach(this::dispatch);
    return tickets.size();
  }

  /** A destination that was renamed or removed keeps its queue, which nobody will empty. */
  void warnOfOrphans() {
    outboxes.forEach(
        (name, outbox) -> {
          if (!lines.containsKey(name) && outbox.size() > 0) {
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
              () -> answers(name) ? 1 : 0,
              "destination",
              name);
          return outbox;
        });
  }
}
