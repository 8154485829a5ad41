package org.alarmgate.gateway;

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
import org.alarmgate.ledger.LedgerException;
import org.alarmgate.ledger.Spool;

/**
 * The letters that this node has taken. Each stays on its disk until the cluster has brought it to
 * every pager, so that the node can do so itself if it is cut off. On the plant's loop.
 */
final class PostOffice {
  static final String CUT_OFF = "the cluster could not be reached";

  /**
   * Letters that the pagers have already are handed over this many at a time, so that no new alarm
   * waits behind them.
   */
  private static final int WINDOW = 50;

  /** Stored letters asked after in one sweep; there are many only while a pager is down. */
  private static final int SWEEP = 500;

  private static final Duration RETRY = Duration.ofMillis(100);

  private static final class Entry {
    private final Spool.Stub stub;
    private final CompletableFuture<Boolean> safe = new CompletableFuture<>();
    private boolean forwarded;
    private boolean urgent = true;
    private boolean stored;
    private boolean settled;

    Entry(Spool.Stub stub) {
      this.stub = stub;
    }
  }

  private final Station station;
  private final Plant plant;
  private final Spool spool;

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
   * letter has been in Kafka alone.
   */
  private final Map<Integer, Long> sending = new LinkedHashMap<>();

  private final Map<UUID, Long> unstored = new LinkedHashMap<>();
  private final Deque<Entry> watched = new ArrayDeque<>();
  private volatile boolean cutOff = true;

  /** Counts the times cut off, so that the answer to a send from before is ignored. */
  private int era;

  PostOffice(Station station) {
    this.station = station;
    this.plant = station.plant();
    this.spool = plant.ledger.spool();
  }

  /**
   * Reads what the last run left, and gives its ids. Then comes {@link #cutOff} or {@link
   * #handOver}.
   */
  List<UUID> load() {
    spool.all().forEach(this::add);
    List<UUID> ids = List.copyOf(entries.keySet());
    Set<UUID> forwarded = plant.ledger.receipts().settled(ids).keySet();
    entries.values().forEach(entry -> entry.forwarded = forwarded.contains(entry.stub.id()));
    return ids;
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

  /** Completes with true once the letter may be acknowledged (S1). Throws if the disk fails. */
  CompletableFuture<Boolean> post(Letter letter) {
    Spool.Stub stub = new Spool.Stub(letter.id(), Slots.of(letter.key()));
    try {
      spool.add(stub, letter.bytes());
    } catch (LedgerException e) {
      // The desk passes on as best it can what it cannot store either.
      letter
          .content()
          .ifPresent(
              arrival -> plant.desk.take(arrival.doubted("the gateway cannot store alarms")));
      throw e;
    }
    Entry entry = add(stub);
    if (cutOff) {
      forward(entry);
    } else {
      unsent.computeIfAbsent(stub.slot(), slot -> new ArrayDeque<>()).add(entry);
      pump(stub.slot());
    }
    return entry.safe;
  }

  /** From now on, the node pages by itself: first all that the cluster may not have. */
  void cutOff() {
    cutOff = true;
    era++;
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
    owed.forEach(entry -> entry.urgent = spool.withdraw(entry.stub.id()).isEmpty());
    owed.forEach(
        entry -> unsent.computeIfAbsent(entry.stub.slot(), slot -> new ArrayDeque<>()).add(entry));
    cutOff = false;
    pump();
  }

  /** The letters to ask the ledger about next. */
  List<UUID> toSweep() {
    List<UUID> ids = new ArrayList<>(unstored.keySet());
    for (int left = Math.min(SWEEP, watched.size()); left > 0; left--) {
      Entry entry = watched.remove();
      if (!entry.settled) {
        ids.add(entry.stub.id());
        watched.add(entry);
      }
    }
    return ids;
  }

  /** Takes what {@link Receipts#settled} said. */
  void swept(Map<UUID, Boolean> settled) {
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
          Deque<Entry> slot = requireNonNull(slots.get(entry.stub.slot()));
          while (!slot.isEmpty() && slot.element().settled) {
            UUID first = slot.remove().stub.id();
            entries.remove(first);
            done.add(first);
          }
          if (slot.isEmpty()) {
            slots.remove(entry.stub.slot());
          }
        });
    if (!done.isEmpty()) {
      spool.remove(done);
    }
    pump();
  }

  /** The longest that Kafka has now left a letter unanswered. */
  Duration longestUnsent() {
    return longest(sending.values());
  }

  /** The longest that a letter has now been in Kafka with no node storing it. */
  Duration longestUnstored() {
    return longest(unstored.values());
  }

  private Duration longest(Collection<Long> oldestFirst) {
    return Duration.ofMillis(
        oldestFirst.isEmpty() ? 0 : station.clock().awake() - oldestFirst.iterator().next());
  }

  private Entry add(Spool.Stub stub) {
    Entry entry = new Entry(stub);
    entries.put(stub.id(), entry);
    slots.computeIfAbsent(stub.slot(), slot -> new ArrayDeque<>()).add(entry);
    return entry;
  }

  private void forward(Entry entry) {
    boolean stored =
        Intake.succeeds(
            () -> {
              if (entry.forwarded) {
                spool.resume(entry.stub.id()).forEach(plant.dispatcher::dispatch);
              } else {
                plant.desk.take(read(entry).content().orElseThrow().doubted(CUT_OFF));
                entry.forwarded = true;
              }
            });
    if (!entry.safe.isDone()) {
      var unused = plant.clerk.synced().thenAccept(synced -> entry.safe.complete(stored && synced));
    }
  }

  private Letter read(Entry entry) {
    return Letter.read(spool.read(entry.stub.id()), station.clock());
  }

  private void pump() {
    List.copyOf(unsent.keySet()).forEach(this::pump);
  }

  private void pump(int slot) {
    Deque<Entry> queue = unsent.get(slot);
    if (queue != null
        && !sending.containsKey(slot)
        && (queue.getLast().urgent || sending.size() + unstored.size() < WINDOW)) {
      sending.put(slot, station.clock().awake());
      send(queue.getFirst(), era);
    }
  }

  private void send(Entry entry, int ofEra) {
    if (ofEra != era) {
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
                plant.loop.after(RETRY, () -> send(entry, ofEra));
              } else if (ofEra == era) {
                sent(entry);
              }
            },
            plant.loop);
  }

  private CompletableFuture<Void> send(Entry entry) {
    Letter letter = read(entry);
    Letter told = entry.forwarded ? letter.forwardedTo(spool.withdraw(letter.id())) : letter;
    return station.send(Bus.Topic.ALARMS, letter.key(), told.bytes());
  }

  private void sent(Entry entry) {
    int slot = entry.stub.slot();
    sending.remove(slot);
    unsent.computeIfPresent(
        slot, (key, queue) -> queue.remove(entry) && queue.isEmpty() ? null : queue);
    if (!entry.stored) {
      unstored.put(entry.stub.id(), station.clock().awake());
    }
    entry.safe.complete(true);
    pump(slot);
  }
}
