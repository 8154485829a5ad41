package org.alarmgate.cluster;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.alarmgate.feed.Slots;
import org.alarmgate.gateway.intake.Intake;
import org.alarmgate.gateway.lifecycle.Arrival;
import org.alarmgate.gateway.runtime.EventLoop;
import org.alarmgate.gateway.storage.LedgerQueue;
import org.alarmgate.ledger.cluster.Receipts;
import org.alarmgate.ledger.cluster.Spool;
import org.alarmgate.ledger.sql.LedgerException;

/**
 * The envelopes that this node has taken. Each stays on its disk until the cluster has brought it
 * to every pager, so that the node can do so itself if it is cut off. On the node's event loop.
 */
final class SpoolingPublisher {

  /**
   * Envelopes that the pagers have already are handed over this many at a time, so that no new
   * alarm waits behind them.
   */
  private static final int WINDOW = 50;

  /** Stored envelopes asked after at a time; there are many only while a pager is down. */
  private static final int RECEIPT_BATCH = 500;

  private static final Duration RETRY = Duration.ofMillis(100);

  private static final class Entry {
    private final Spool.Key key;
    private final CompletableFuture<Boolean> safe = new CompletableFuture<>();
    private boolean forwarded;
    private boolean urgent = true;
    private boolean stored;
    private boolean settled;

    Entry(Spool.Key key) {
      this.key = key;
    }
  }

  private final String nodeId;
  private final Spool spool;
  private final LocalForwarder forwarder;

  /** All work on the spool goes through it, so that a disk that hangs acts as a full one. */
  private final LedgerQueue queue;

  private final ShardRouter router;
  private final ClusterClock clock;
  private final EventLoop loop;

  /** In the order in which they came; also by slot. */
  private final Map<UUID, Entry> entries = new LinkedHashMap<>();

  private final Map<Integer, Deque<Entry>> slots = new HashMap<>();

  /**
   * By slot, what Kafka has yet to take. Only the first is ever on its way, which keeps the order
   * (S7).
   */
  private final Map<Integer, Deque<Entry>> unsent = new LinkedHashMap<>();

  /**
   * Since when, in {@link ClusterClock#awake} time: each slot's first has been tried, and each
   * envelope has been in Kafka alone.
   */
  private final Map<Integer, Long> sending = new LinkedHashMap<>();

  private final Map<UUID, Long> unstored = new LinkedHashMap<>();
  private final Deque<Entry> watched = new ArrayDeque<>();
  private volatile boolean cutOff = true;

  /** Counts the times cut off, so that the answer to a send from before is ignored. */
  private int generation;

  SpoolingPublisher(
      String nodeId,
      Spool spool,
      LocalForwarder forwarder,
      ShardRouter router,
      ClusterClock clock,
      EventLoop loop) {
    this.nodeId = nodeId;
    this.spool = spool;
    this.forwarder = forwarder;
    this.queue = forwarder.queue();
    this.router = router;
    this.clock = clock;
    this.loop = loop;
  }

  /**
   * Reads what the last run left, and gives its ids. Then comes {@link #cutOff} or {@link
   * #handOver}.
   */
  List<UUID> load() {
    spool.all().forEach(this::add);
    List<UUID> ids = List.copyOf(entries.keySet());
    Set<UUID> forwarded = forwarder.forwarded(ids);
    entries.values().forEach(entry -> entry.forwarded = forwarded.contains(entry.key.id()));
    return ids;
  }

  /** Safe to call from any thread. */
  AlarmEnvelope wrap(Arrival arrival) {
    return AlarmEnvelope.of(arrival, nodeId, clock);
  }

  /** Safe to call from any thread. */
  AlarmEnvelope newProbe() {
    return AlarmEnvelope.probe(nodeId, clock);
  }

  /** Safe to call from any thread. */
  boolean isCutOff() {
    return cutOff;
  }

  int size() {
    return entries.size();
  }

  boolean hasUnstored(int slot) {
    return slots.getOrDefault(slot, new ArrayDeque<>()).stream().anyMatch(entry -> !entry.stored);
  }

  /** Completes with true once the envelope may be acknowledged (S1). Throws if the disk fails. */
  CompletableFuture<Boolean> publish(AlarmEnvelope envelope) {
    Spool.Key key = new Spool.Key(envelope.id(), Slots.of(envelope.key()));
    try {
      var unused =
          queue.call(
              () -> {
                spool.add(key, envelope.bytes());
                return true;
              });
    } catch (LedgerException e) {
      envelope.content().ifPresent(forwarder::forwardUnspooled);
      throw e;
    }
    Entry entry = add(key);
    if (cutOff) {
      forward(entry);
    } else {
      unsent.computeIfAbsent(key.slot(), slot -> new ArrayDeque<>()).add(entry);
      sendNext(key.slot());
    }
    return entry.safe;
  }

  /** From now on, the node pages by itself: first all that the cluster may not have. */
  void cutOff() {
    cutOff = true;
    generation++;
    unsent.clear();
    sending.clear();
    unstored.clear();
    entries.values().forEach(this::forward);
  }

  /** The cluster takes over again, and is told what the pagers have had. */
  void handOver() {
    List<Entry> owed =
        entries.values().stream().filter(entry -> entry.forwarded || !entry.stored).toList();
    // All at once, or a later message could go from here while an earlier one waits there.
    owed.forEach(entry -> entry.urgent = withdraw(entry).isEmpty());
    owed.forEach(
        entry -> unsent.computeIfAbsent(entry.key.slot(), slot -> new ArrayDeque<>()).add(entry));
    cutOff = false;
    sendNext();
  }

  /** The envelopes to ask the ledger about next. */
  List<UUID> awaitingReceipts() {
    List<UUID> ids = new ArrayList<>(unstored.keySet());
    for (int left = Math.min(RECEIPT_BATCH, watched.size()); left > 0; left--) {
      Entry entry = watched.remove();
      if (!entry.settled) {
        ids.add(entry.key.id());
        watched.add(entry);
      }
    }
    return ids;
  }

  /** Takes what {@link Receipts#settled} said. */
  void takeReceipts(Map<UUID, Boolean> settled) {
    List<UUID> done = new ArrayList<>();
    settled.forEach(
        (id, isSettled) -> {
          Entry entry = entries.get(id);
          if (entry == null) {
            return;
          }
          if (!entry.stored) {
            watched.add(entry);
          }
          entry.stored = true;
          entry.settled |= isSettled;
          unstored.remove(id);
          // In order only: a start that is forwarded again must be followed by its end again.
          Deque<Entry> slot = requireNonNull(slots.get(entry.key.slot()));
          while (!slot.isEmpty() && slot.element().settled) {
            UUID first = slot.remove().key.id();
            entries.remove(first);
            done.add(first);
          }
          if (slot.isEmpty()) {
            slots.remove(entry.key.slot());
          }
        });
    if (!done.isEmpty()) {
      queue.write(() -> spool.remove(done));
    }
    sendNext();
  }

  /** The longest that Kafka has now left an envelope unanswered. */
  Duration longestUnsent() {
    return longest(sending.values());
  }

  /** The longest that an envelope has now been in Kafka with no node storing it. */
  Duration longestUnstored() {
    return longest(unstored.values());
  }

  private Duration longest(Collection<Long> oldestFirst) {
    return Duration.ofMillis(
        oldestFirst.isEmpty() ? 0 : clock.awake() - oldestFirst.iterator().next());
  }

  private Entry add(Spool.Key key) {
    Entry entry = new Entry(key);
    entries.put(key.id(), entry);
    slots.computeIfAbsent(key.slot(), slot -> new ArrayDeque<>()).add(entry);
    return entry;
  }

  private void forward(Entry entry) {
    boolean stored =
        Intake.succeeds(
            () -> {
              if (entry.forwarded) {
                forwarder.forwardAgain(entry.key.id());
              } else {
                forwarder.forward(read(entry));
                entry.forwarded = true;
              }
            });
    if (!entry.safe.isDone()) {
      var unused = queue.stored().thenAccept(synced -> entry.safe.complete(stored && synced));
    }
  }

  private AlarmEnvelope read(Entry entry) {
    return AlarmEnvelope.read(queue.call(() -> spool.read(entry.key.id())), clock);
  }

  private Set<String> withdraw(Entry entry) {
    return queue.call(() -> spool.withdraw(entry.key.id()));
  }

  private void sendNext() {
    List.copyOf(unsent.keySet()).forEach(this::sendNext);
  }

  private void sendNext(int slot) {
    Deque<Entry> ofSlot = unsent.get(slot);
    if (ofSlot != null
        && !sending.containsKey(slot)
        && (ofSlot.getLast().urgent || sending.size() + unstored.size() < WINDOW)) {
      sending.put(slot, clock.awake());
      send(ofSlot.getFirst(), generation);
    }
  }

  private void send(Entry entry, int ofGeneration) {
    if (ofGeneration != generation) {
      return;
    }
    CompletableFuture<Void> sent;
    try {
      sent = entry.settled ? CompletableFuture.allOf() : send(entry);
    } catch (LedgerException e) {
      sent = CompletableFuture.failedFuture(e);
    }
    var unused =
        sent.whenCompleteAsync(
            (done, failure) -> {
              if (failure != null) {
                loop.after(RETRY, () -> send(entry, ofGeneration));
              } else if (ofGeneration == generation) {
                sent(entry);
              }
            },
            loop);
  }

  private CompletableFuture<Void> send(Entry entry) {
    AlarmEnvelope envelope = read(entry);
    AlarmEnvelope told = entry.forwarded ? envelope.forwardedTo(withdraw(entry)) : envelope;
    return router.send(MessageBus.Topic.ALARMS, envelope.key(), told.bytes());
  }

  private void sent(Entry entry) {
    int slot = entry.key.slot();
    sending.remove(slot);
    unsent.computeIfPresent(
        slot, (same, ofSlot) -> ofSlot.remove(entry) && ofSlot.isEmpty() ? null : ofSlot);
    if (!entry.stored) {
      unstored.put(entry.key.id(), clock.awake());
    }
    entry.safe.complete(true);
    sendNext(slot);
  }
}
