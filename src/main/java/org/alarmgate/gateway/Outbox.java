package org.alarmgate.gateway;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.alarmgate.alarm.DeliveryException.Failure;
import org.alarmgate.ledger.Ticket;

/**
 * The order in which one destination's messages are tried. The ledger holds the messages; this
 * holds only their tickets. Thread-safe.
 *
 * <p>Each alarm is a lane. A lane's messages go in order, and a lane that fails waits by itself
 * while the others go on (S7).
 */
final class Outbox {
  private static final Duration FIRST_RETRY = Duration.ofMillis(250);
  private static final Duration MAX_RETRY = Duration.ofSeconds(15);
  private static final Duration MAX_PAUSE = Duration.ofMinutes(10);

  /** Short, since a page is waiting and a refused connection costs nothing. */
  private static final Duration MAX_RECONNECT = Duration.ofSeconds(2);

  private record Queued(Ticket ticket, long nanos) {}

  private static final class Lane {
    private final Deque<Queued> tickets = new ArrayDeque<>();
    private int failures;
    private long dueNanos;

    Ticket head() {
      return tickets.getFirst().ticket();
    }
  }

  /** A message that keeps failing goes last, whatever its priority. */
  private static final Comparator<Lane> ORDER =
      Comparator.<Lane, Boolean>comparing(lane -> lane.failures > 1)
          .thenComparing(lane -> lane.head().urgency(), Comparator.reverseOrder())
          .thenComparingLong(lane -> lane.head().id());

  private final LongSupplier nanos;
  private final Map<UUID, Lane> lanes = new HashMap<>();
  private final Queue<Lane> ready = new PriorityQueue<>(ORDER);
  private final Queue<Lane> resting =
      new PriorityQueue<>((a, b) -> Long.signum(a.dueNanos - b.dueNanos));
  private int size;
  private int failuresInARow;
  private long pausedUntil;

  /** The destination has asked to be left alone until then, new alarms or not. */
  private long bannedUntil;

  Outbox(LongSupplier nanos) {
    this.nanos = nanos;
    this.pausedUntil = nanos.getAsLong();
    this.bannedUntil = pausedUntil;
  }

  synchronized void offer(Ticket ticket) {
    Lane lane = lanes.computeIfAbsent(ticket.alarmId(), id -> new Lane());
    lane.tickets.add(new Queued(ticket, nanos.getAsLong()));
    size++;
    if (lane.tickets.size() == 1) {
      ready.add(lane);
      // A new alarm is worth a try at once.
      pausedUntil = bannedUntil;
    }
    notifyAll();
  }

  /** The next message to try, if one is due. The caller reports how it went. */
  synchronized Optional<Ticket> poll() {
    long now = nanos.getAsLong();
    while (!resting.isEmpty() && resting.element().dueNanos - now <= 0) {
      ready.add(resting.remove());
    }
    return ready.isEmpty() || pausedUntil - now > 0
        ? Optional.empty()
        : Optional.of(ready.remove().head());
  }

  /** As {@link #poll}, but waits for up to {@code patience}. */
  synchronized Optional<Ticket> take(Duration patience) throws InterruptedException {
    long deadline = nanos.getAsLong() + patience.toNanos();
    Optional<Ticket> ticket = poll();
    for (long now = nanos.getAsLong();
        ticket.isEmpty() && deadline - now > 0;
        now = nanos.getAsLong()) {
      long next =
          !ready.isEmpty()
              ? pausedUntil
              : !resting.isEmpty() ? resting.element().dueNanos : deadline;
      TimeUnit.NANOSECONDS.timedWait(this, Math.min(next - now, deadline - now));
      ticket = poll();
    }
    return ticket;
  }

  /** The message has left the queue: delivered, parked, or not needed of a fallback. */
  synchronized void delivered(Ticket ticket) {
    failuresInARow = 0;
    dropped(ticket);
  }

  /** The message is no longer this node's to send, which says nothing of the destination. */
  synchronized void dropped(Ticket ticket) {
    Lane lane = requireNonNull(lanes.get(ticket.alarmId()));
    lane.tickets.removeFirst();
    lane.failures = 0;
    size--;
    if (lane.tickets.isEmpty()) {
      lanes.remove(ticket.alarmId());
    } else {
      ready.add(lane);
    }
    notifyAll();
  }

  synchronized void failed(Ticket ticket, Failure failure) {
    Lane lane = requireNonNull(lanes.get(ticket.alarmId()));
    long now = nanos.getAsLong();
    failuresInARow = failure == Failure.REJECTED ? 0 : failuresInARow + 1;
    if (failure == Failure.UNREACHABLE) {
      ready.add(lane);
    } else {
      lane.dueNanos = now + backOff(++lane.failures, MAX_RETRY);
      resting.add(lane);
    }
    // One unanswered message says nothing of the destination; several in a row do.
    if (failure == Failure.UNREACHABLE || failuresInARow > 3) {
      pausedUntil = now + backOff(failuresInARow, MAX_RECONNECT);
    }
    notifyAll();
  }

  /** Obeys a Retry-After, up to a limit: a wrong one must not stop deliveries for days. */
  synchronized void pause(Duration asked) {
    bannedUntil =
        nanos.getAsLong() + (asked.compareTo(MAX_PAUSE) < 0 ? asked : MAX_PAUSE).toNanos();
    pausedUntil = pausedUntil - bannedUntil > 0 ? pausedUntil : bannedUntil;
  }

  /** Puts a message back, untried, for a moment. */
  synchronized void postpone(Ticket ticket) {
    Lane lane = requireNonNull(lanes.get(ticket.alarmId()));
    lane.dueNanos = nanos.getAsLong() + FIRST_RETRY.toNanos();
    resting.add(lane);
  }

  /** How long the message that {@link #poll} gave has been in the queue. */
  synchronized Duration waitOf(Ticket ticket) {
    return Duration.ofNanos(
        nanos.getAsLong() - requireNonNull(lanes.get(ticket.alarmId())).tickets.getFirst().nanos());
  }

  /** On the monotonic clock, so without holds and the time before a restart. */
  synchronized Duration longestWait() {
    long now = nanos.getAsLong();
    return Duration.ofNanos(
        lanes.values().stream()
            .mapToLong(lane -> now - lane.tickets.getFirst().nanos())
            .max()
            .orElse(0));
  }

  /** Waits until nothing is left that could go now, or the time is up. */
  synchronized void awaitDrained(Duration patience) throws InterruptedException {
    long deadline = nanos.getAsLong() + patience.toNanos();
    while (lanes.size() > resting.size()
        && failuresInARow == 0
        && deadline - nanos.getAsLong() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - nanos.getAsLong());
    }
  }

  synchronized int size() {
    return size;
  }

  synchronized Optional<Instant> oldest() {
    return lanes.values().stream()
        .map(lane -> lane.head().receivedAt())
        .min(Comparator.naturalOrder());
  }

  private static long backOff(int failures, Duration max) {
    return Math.min(FIRST_RETRY.toNanos() << Math.min(failures - 1, 10), max.toNanos());
  }
}
