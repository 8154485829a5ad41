package org.alarmgate.gateway.delivery;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.alarmgate.alarm.DeliveryException.Failure;
import org.alarmgate.alarm.Lateness;
import org.alarmgate.gateway.delivery.AlarmQueue.Item;
import org.alarmgate.ledger.OutboundMessage;
import org.alarmgate.ledger.OutboxEntry;
import org.jspecify.annotations.Nullable;

/**
 * The order in which one destination's messages are tried, and when. The ledger holds the messages.
 * Thread-safe.
 *
 * <p>Each alarm has an {@link AlarmQueue}, and one that fails waits by itself while the others go
 * on (S7).
 */
public final class Outbox {
  private static final Duration FIRST_RETRY = Duration.ofMillis(250);
  private static final Duration MAX_RETRY = Duration.ofSeconds(15);
  private static final Duration MAX_PAUSE = Duration.ofMinutes(10);

  /** Short, since a page is waiting and a refused connection costs nothing. */
  private static final Duration MAX_RECONNECT = Duration.ofSeconds(2);

  /** A worker asks several times a second, unless it is waiting for an answer. */
  private static final Duration STUCK = Duration.ofSeconds(10);

  /** About 4 s of tries. */
  private static final int TRIES_BEFORE_PARKING = 5;

  /** About 30 s, for a destination that has been given nothing else to prove itself on. */
  private static final int TRIES_WITHOUT_PROOF = 8;

  /** Of the messages that are kept in memory in case the ledger fails. */
  private static final long MAX_CONTENT_BYTES = Runtime.getRuntime().maxMemory() / 64;

  /**
   * A message to try.
   *
   * @param ended whether its alarm's end is in the queue
   * @param wasUnanswered whether its last try got no answer
   * @param again see {@link Item#again}
   */
  public record Next(
      OutboxEntry entry,
      Optional<OutboundMessage> content,
      Duration waited,
      boolean ended,
      boolean wasUnanswered,
      boolean again) {}

  /** What is to be done about a message that has failed. */
  public enum Advice {
    RETRY,
    /** Retry, and raise a technical alarm. Whether that gets through shows who is at fault. */
    SUSPECT,
    /** The message is at fault, and not the destination. */
    PARK
  }

  private record Fresh(AlarmQueue queue, long nanos) {}

  private final LongSupplier nanos;
  private final Map<UUID, AlarmQueue> queues = new HashMap<>();
  private final NavigableMap<AlarmQueue.Rank, AlarmQueue> due =
      new TreeMap<>(AlarmQueue.Rank.ORDER);
  private final Queue<AlarmQueue> backingOff =
      new PriorityQueue<>((a, b) -> Long.signum(a.dueNanos - b.dueNanos));
  private final Deque<Fresh> fresh = new ArrayDeque<>();
  private final ReusedIds reusedIds = new ReusedIds();

  /** The alarms that have been rejected since the last delivery. */
  private final Set<UUID> rejected = new HashSet<>();

  private @Nullable AlarmQueue inFlight;
  private @Nullable AlarmQueue suspect;
  private int size;
  private long offered;
  private long delivered;
  private long contentBytes;
  private int failuresInARow;
  private long activeNanos;
  private long pausedUntil;

  /** The destination has asked to be left alone until then, new alarms or not. */
  private long retryAfterUntil;

  private boolean pausedByOperator;

  public Outbox(LongSupplier nanos) {
    this.nanos = nanos;
    this.pausedUntil = nanos.getAsLong();
    this.retryAfterUntil = pausedUntil;
  }

  public synchronized void offer(OutboxEntry entry, Optional<OutboundMessage> content) {
    boolean hasRoom = contentBytes < (entry.isStored() ? MAX_CONTENT_BYTES : 8 * MAX_CONTENT_BYTES);
    add(
        new Item(entry, content.filter(kept -> hasRoom), ++offered, nanos.getAsLong(), false),
        false);
  }

  /** For a message that has waited through a restart, and so goes after the new ones. */
  synchronized void offerLate(OutboxEntry entry, Optional<OutboundMessage> content) {
    add(
        new Item(
            entry,
            content.filter(kept -> contentBytes < MAX_CONTENT_BYTES),
            ++offered,
            nanos.getAsLong(),
            false),
        true);
  }

  /** The next message to try, if one is due. The caller reports how it went. */
  public synchronized Optional<Next> poll() {
    long now = nanos.getAsLong();
    activeNanos = now;
    while (!backingOff.isEmpty() && backingOff.element().dueNanos - now <= 0) {
      makeDue(backingOff.remove());
    }
    while (!fresh.isEmpty() && now - fresh.element().nanos() >= Lateness.THRESHOLD.toNanos()) {
      AlarmQueue queue = fresh.remove().queue();
      queue.late = true;
      rerank(queue);
    }
    if (due.isEmpty() || pausedUntil - now > 0 || pausedByOperator || inFlight != null) {
      return Optional.empty();
    }
    AlarmQueue queue = due.pollFirstEntry().getValue();
    queue.rank = null;
    inFlight = queue;
    Item head = queue.head();
    return Optional.of(
        new Next(
            head.entry(),
            head.content(),
            Duration.ofNanos(now - head.nanos()),
            queue.hasEnded(),
            queue.unanswered,
            head.again()));
  }

  /** As {@link #poll}, but waits for up to {@code timeout}. */
  synchronized Optional<Next> take(Duration timeout) throws InterruptedException {
    long deadline = nanos.getAsLong() + timeout.toNanos();
    Optional<Next> next = poll();
    for (long now = nanos.getAsLong();
        next.isEmpty() && deadline - now > 0;
        now = nanos.getAsLong()) {
      long wake =
          pausedUntil - now > 0
              ? pausedUntil
              : backingOff.isEmpty() ? deadline : backingOff.element().dueNanos;
      TimeUnit.NANOSECONDS.timedWait(this, Math.min(wake - now, deadline - now));
      next = poll();
    }
    return next;
  }

  /** The destination has taken the message that {@link #poll} gave. */
  public synchronized void delivered() {
    AlarmQueue queue = requireNonNull(inFlight);
    failuresInARow = 0;
    delivered++;
    rejected.clear();
    reusedIds.noteDelivery(queue, queue.head().entry());
    dropped();
  }

  /** That message leaves the queue for another reason, which says nothing of the destination. */
  synchronized void dropped() {
    AlarmQueue queue = land();
    removeHead(queue);
    requeue(queue);
  }

  /**
   * That message has failed. Unless the advice is to park it, it is tried again.
   *
   * @param tried takes the place of its content, so that a resend from memory is identical
   */
  public synchronized Advice failed(Failure failure, Optional<OutboundMessage> tried) {
    AlarmQueue queue = land();
    long now = nanos.getAsLong();
    boolean answered =
        failure == Failure.REJECTED_TEMPORARILY || failure == Failure.REJECTED_PERMANENTLY;
    failuresInARow = answered ? 0 : failuresInARow + 1;
    // One unanswered message says nothing of the destination; several in a row do.
    if (failure == Failure.UNREACHABLE || failuresInARow > 3) {
      pausedUntil = now + backOff(failuresInARow, MAX_RECONNECT);
    }
    if (queue.head().content().isPresent() && tried.isPresent()) {
      Item head = queue.items.removeFirst();
      queue.items.addFirst(
          new Item(head.entry(), tried, head.number(), head.nanos(), head.again()));
    }
    if (failure == Failure.UNREACHABLE) {
      makeDue(queue);
      return Advice.RETRY;
    }
    if (queue.failures++ == 0) {
      queue.deliveredBefore = delivered;
    }
    queue.unanswered = !answered;
    if (answered) {
      rejected.add(queue.alarmId);
    }
    Advice advice = advise(queue, failure);
    if (advice == Advice.PARK) {
      removeHead(queue);
      requeue(queue);
    } else {
      queue.dueNanos = now + backOff(queue.failures, MAX_RETRY);
      backingOff.add(queue);
    }
    return advice;
  }

  /** Puts that message back, untried, for a moment. */
  synchronized void postpone() {
    AlarmQueue queue = land();
    queue.dueNanos = nanos.getAsLong() + FIRST_RETRY.toNanos();
    backingOff.add(queue);
  }

  synchronized boolean isInFlight() {
    return inFlight != null;
  }

  synchronized void postponeIfInFlight() {
    if (inFlight != null) {
      postpone();
    }
  }

  /** Takes out messages that are no longer owed, except one that is being tried. */
  synchronized void remove(Collection<UUID> alarmIds, Predicate<OutboxEntry> which) {
    Set<AlarmQueue> emptied = new HashSet<>();
    for (UUID alarmId : alarmIds) {
      AlarmQueue queue = queues.get(alarmId);
      if (queue == null) {
        continue;
      }
      Item head = queue.head();
      for (Item item : List.copyOf(queue.items)) {
        if (which.test(item.entry()) && item.number() != head.number()) {
          queue.items.remove(item);
          count(item, -1);
        }
      }
      if (which.test(head.entry()) && !queue.equals(inFlight)) {
        removeHead(queue);
      }
      rerank(queue);
      if (queue.items.isEmpty()) {
        emptied.add(queue);
        requeue(queue);
      }
    }
    backingOff.removeIf(emptied::contains);
  }

  /** Obeys a Retry-After, up to a limit: a wrong one must not stop deliveries for days. */
  synchronized void pauseFor(Duration asked) {
    retryAfterUntil =
        nanos.getAsLong() + (asked.compareTo(MAX_PAUSE) < 0 ? asked : MAX_PAUSE).toNanos();
    pausedUntil = pausedUntil - retryAfterUntil > 0 ? pausedUntil : retryAfterUntil;
  }

  synchronized void setPaused(boolean paused) {
    pausedByOperator = paused;
    notifyAll();
  }

  public synchronized boolean isPaused() {
    return pausedByOperator;
  }

  /** Whether the destination has rejected several alarms, and taken none since. */
  public synchronized boolean rejectsAll() {
    return rejected.size() > 1;
  }

  /** Whether messages wait, and no worker has asked for one or finished with one for long. */
  public synchronized boolean isStuck() {
    return size > 0 && nanos.getAsLong() - activeNanos > STUCK.toNanos();
  }

  synchronized boolean hasLiveAlarmDue() {
    return !due.isEmpty() && due.firstKey().tier() == AlarmQueue.Tier.LIVE;
  }

  /** On the monotonic clock, so without holds and the time before a restart. */
  synchronized Duration longestWait() {
    long now = nanos.getAsLong();
    return Duration.ofNanos(
        queues.values().stream().mapToLong(queue -> now - queue.head().nanos()).max().orElse(0));
  }

  /** Waits until nothing is left that could go now, or the time is up. */
  synchronized void awaitDrained(Duration timeout) throws InterruptedException {
    long deadline = nanos.getAsLong() + timeout.toNanos();
    while (queues.size() > backingOff.size()
        && failuresInARow == 0
        && !pausedByOperator
        && deadline - nanos.getAsLong() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - nanos.getAsLong());
    }
  }

  public synchronized int size() {
    return size;
  }

  synchronized Optional<Instant> oldest() {
    return queues.values().stream()
        .map(queue -> queue.head().entry().receivedAt())
        .min(Comparator.naturalOrder());
  }

  private void add(Item item, boolean late) {
    OutboxEntry entry = item.entry();
    if (size == 0) {
      activeNanos = item.nanos();
    }
    AlarmQueue queue = queues.computeIfAbsent(entry.alarmId(), id -> new AlarmQueue(entry));
    Item last = queue.items.peekLast();
    if (last != null
        && entry.type() == OutboxEntry.Type.REPEAT
        && last.entry().type() == OutboxEntry.Type.REPEAT
        && !(queue.equals(inFlight) && queue.items.size() == 1)) {
      count(queue.items.removeLast(), -1);
      queue.items.add(new Item(entry, item.content(), last.number(), last.nanos(), false));
    } else {
      queue.items.add(item);
    }
    count(item, 1);
    if (last == null && entry.type() == OutboxEntry.Type.CHANGE) {
      for (AlarmQueue before : reusedIds.toPromote(queue)) {
        before.promoted = true;
        rerank(before);
      }
      // A new alarm is worth a try at once.
      pausedUntil = retryAfterUntil;
    }
    if (entry.type() == OutboxEntry.Type.END) {
      reusedIds.noteEnd(queue);
    } else if (entry.type() == OutboxEntry.Type.CHANGE) {
      queue.late = late;
      if (!late) {
        fresh.add(new Fresh(queue, item.nanos()));
      }
    }
    if (last == null) {
      makeDue(queue);
    } else {
      rerank(queue);
    }
    notifyAll();
  }

  /** A destination that is taking nothing at all has not shown that any message is at fault. */
  private Advice advise(AlarmQueue queue, Failure failure) {
    boolean takesOthers = delivered > queue.deliveredBefore;
    if (failure == Failure.REJECTED_PERMANENTLY
        || (queue.failures >= TRIES_BEFORE_PARKING && takesOthers)
        || (queue.failures >= TRIES_WITHOUT_PROOF && !queue.unanswered && !rejectsAll())) {
      return Advice.PARK;
    }
    if (queue.failures >= TRIES_BEFORE_PARKING && !queue.unanswered && suspect == null) {
      suspect = queue;
      return Advice.SUSPECT;
    }
    return Advice.RETRY;
  }

  private AlarmQueue land() {
    AlarmQueue queue = requireNonNull(inFlight);
    inFlight = null;
    activeNanos = nanos.getAsLong();
    notifyAll();
    return queue;
  }

  private void removeHead(AlarmQueue queue) {
    count(queue.items.removeFirst(), -1);
    queue.failures = 0;
    queue.unanswered = false;
    rejected.remove(queue.alarmId);
    if (queue.equals(suspect)) {
      suspect = null;
    }
  }

  private void requeue(AlarmQueue queue) {
    if (!queue.items.isEmpty()) {
      makeDue(queue);
      return;
    }
    queues.remove(queue.alarmId);
    reusedIds
        .remove(queue)
        .filter(live -> !queues.containsKey(live.alarmId()))
        .ifPresent(
            live ->
                add(new Item(live, Optional.empty(), ++offered, nanos.getAsLong(), true), false));
  }

  private void makeDue(AlarmQueue queue) {
    AlarmQueue.Rank rank = queue.newRank();
    queue.rank = rank;
    due.put(rank, queue);
  }

  private void rerank(AlarmQueue queue) {
    if (queue.rank != null) {
      due.remove(queue.rank);
      queue.rank = null;
      if (!queue.items.isEmpty()) {
        makeDue(queue);
      }
    }
  }

  private void count(Item item, int sign) {
    size += sign;
    contentBytes += sign * item.bytes();
  }

  private static long backOff(int failures, Duration max) {
    return Math.min(FIRST_RETRY.toNanos() << Math.min(failures - 1, 10), max.toNanos());
  }
}
