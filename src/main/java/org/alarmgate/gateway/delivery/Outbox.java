package org.alarmgate.gateway.delivery;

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
import org.alarmgate.ledger.OutboxEntry;

/**
 * The order in which one destination's messages are tried. The ledger holds the messages; this
 * holds only their entries. Thread-safe.
 *
 * <p>Each alarm has a queue. Its messages go in order, and a queue that fails waits by itself while
 * the others go on (S7).
 */
public final class Outbox {
  private static final Duration FIRST_RETRY = Duration.ofMillis(250);
  private static final Duration MAX_RETRY = Duration.ofSeconds(15);
  private static final Duration MAX_PAUSE = Duration.ofMinutes(10);

  /** Short, since a page is waiting and a refused connection costs nothing. */
  private static final Duration MAX_RECONNECT = Duration.ofSeconds(2);

  private record Queued(OutboxEntry entry, long nanos) {}

  private static final class AlarmQueue {
    private final Deque<Queued> entries = new ArrayDeque<>();
    private int failures;
    private long dueNanos;

    OutboxEntry head() {
      return entries.getFirst().entry();
    }
  }

  /** A message that keeps failing goes last, whatever its priority. */
  private static final Comparator<AlarmQueue> ORDER =
      Comparator.<AlarmQueue, Boolean>comparing(queue -> queue.failures > 1)
          .thenComparing(queue -> queue.head().urgency(), Comparator.reverseOrder())
          .thenComparingLong(queue -> queue.head().id());

  private final LongSupplier nanos;
  private final Map<UUID, AlarmQueue> queues = new HashMap<>();
  private final Queue<AlarmQueue> ready = new PriorityQueue<>(ORDER);
  private final Queue<AlarmQueue> backingOff =
      new PriorityQueue<>((a, b) -> Long.signum(a.dueNanos - b.dueNanos));
  private int size;
  private int failuresInARow;
  private long pausedUntil;

  /** The destination has asked to be left alone until then, new alarms or not. */
  private long retryAfterUntil;

  public Outbox(LongSupplier nanos) {
    this.nanos = nanos;
    this.pausedUntil = nanos.getAsLong();
    this.retryAfterUntil = pausedUntil;
  }

  public synchronized void offer(OutboxEntry entry) {
    AlarmQueue queue = queues.computeIfAbsent(entry.alarmId(), id -> new AlarmQueue());
    queue.entries.add(new Queued(entry, nanos.getAsLong()));
    size++;
    if (queue.entries.size() == 1) {
      ready.add(queue);
      // A new alarm is worth a try at once.
      pausedUntil = retryAfterUntil;
    }
    notifyAll();
  }

  /** The next message to try, if one is due. The caller reports how it went. */
  public synchronized Optional<OutboxEntry> poll() {
    long now = nanos.getAsLong();
    while (!backingOff.isEmpty() && backingOff.element().dueNanos - now <= 0) {
      ready.add(backingOff.remove());
    }
    return ready.isEmpty() || pausedUntil - now > 0
        ? Optional.empty()
        : Optional.of(ready.remove().head());
  }

  /** As {@link #poll}, but waits for up to {@code timeout}. */
  synchronized Optional<OutboxEntry> take(Duration timeout) throws InterruptedException {
    long deadline = nanos.getAsLong() + timeout.toNanos();
    Optional<OutboxEntry> entry = poll();
    for (long now = nanos.getAsLong();
        entry.isEmpty() && deadline - now > 0;
        now = nanos.getAsLong()) {
      long next =
          !ready.isEmpty()
              ? pausedUntil
              : !backingOff.isEmpty() ? backingOff.element().dueNanos : deadline;
      TimeUnit.NANOSECONDS.timedWait(this, Math.min(next - now, deadline - now));
      entry = poll();
    }
    return entry;
  }

  /** The message has left the queue: delivered, parked, or not needed of a fallback. */
  public synchronized void delivered(OutboxEntry entry) {
    failuresInARow = 0;
    dropped(entry);
  }

  /** The message is no longer this node's to send, which says nothing of the destination. */
  synchronized void dropped(OutboxEntry entry) {
    AlarmQueue queue = requireNonNull(queues.get(entry.alarmId()));
    queue.entries.removeFirst();
    queue.failures = 0;
    size--;
    if (queue.entries.isEmpty()) {
      queues.remove(entry.alarmId());
    } else {
      ready.add(queue);
    }
    notifyAll();
  }

  public synchronized void failed(OutboxEntry entry, Failure failure) {
    AlarmQueue queue = requireNonNull(queues.get(entry.alarmId()));
    long now = nanos.getAsLong();
    failuresInARow = failure == Failure.REJECTED_TEMPORARILY ? 0 : failuresInARow + 1;
    if (failure == Failure.UNREACHABLE) {
      ready.add(queue);
    } else {
      queue.dueNanos = now + backOff(++queue.failures, MAX_RETRY);
      backingOff.add(queue);
    }
    // One unanswered message says nothing of the destination; several in a row do.
    if (failure == Failure.UNREACHABLE || failuresInARow > 3) {
      pausedUntil = now + backOff(failuresInARow, MAX_RECONNECT);
    }
    notifyAll();
  }

  /** Obeys a Retry-After, up to a limit: a wrong one must not stop deliveries for days. */
  synchronized void pause(Duration asked) {
    retryAfterUntil =
        nanos.getAsLong() + (asked.compareTo(MAX_PAUSE) < 0 ? asked : MAX_PAUSE).toNanos();
    pausedUntil = pausedUntil - retryAfterUntil > 0 ? pausedUntil : retryAfterUntil;
  }

  /** Puts a message back, untried, for a moment. */
  synchronized void postpone(OutboxEntry entry) {
    AlarmQueue queue = requireNonNull(queues.get(entry.alarmId()));
    queue.dueNanos = nanos.getAsLong() + FIRST_RETRY.toNanos();
    backingOff.add(queue);
  }

  /** How long the message that {@link #poll} gave has been in the queue. */
  synchronized Duration waitOf(OutboxEntry entry) {
    return Duration.ofNanos(
        nanos.getAsLong() - requireNonNull(queues.get(entry.alarmId())).entries.getFirst().nanos());
  }

  /** On the monotonic clock, so without holds and the time before a restart. */
  public synchronized Duration longestWait() {
    long now = nanos.getAsLong();
    return Duration.ofNanos(
        queues.values().stream()
            .mapToLong(queue -> now - queue.entries.getFirst().nanos())
            .max()
            .orElse(0));
  }

  /** Waits until nothing is left that could go now, or the time is up. */
  synchronized void awaitDrained(Duration timeout) throws InterruptedException {
    long deadline = nanos.getAsLong() + timeout.toNanos();
    while (queues.size() > backingOff.size()
        && failuresInARow == 0
        && deadline - nanos.getAsLong() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - nanos.getAsLong());
    }
  }

  synchronized int size() {
    return size;
  }

  synchronized Optional<Instant> oldest() {
    return queues.values().stream()
        .map(queue -> queue.head().receivedAt())
        .min(Comparator.naturalOrder());
  }

  private static long backOff(int failures, Duration max) {
    return Math.min(FIRST_RETRY.toNanos() << Math.min(failures - 1, 10), max.toNanos());
  }
}
