package org.alarmgate.gateway;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.alarmgate.feed.Item;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.LedgerException;
import org.alarmgate.signal.Evidence;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The shards that the group has given this node, and a lease on each. Thread-safe. */
final class Shards implements Bus.Member, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Shards.class);
  private static final Duration TICK = Duration.ofMillis(100);
  private static final Duration HOUSEKEEPING = Duration.ofSeconds(5);
  private static final long CONFIRM_SECONDS = 2;

  /** For messages on the wire when shards move; their beds' new alarms wait as long. */
  private static final Duration HAND_OVER = Duration.ofMillis(500);

  /** A group with more nodes than shards leaves some with none. */
  private static final Duration JOINING = Duration.ofSeconds(15);

  private record KeepAlive(Item.KeepAlive item, long nanos) {}

  private final Station station;

  /** Apart from the plant's, which must go on when the database hangs. */
  private final ThreadLoop loop = new ThreadLoop();

  private final SignalDesk signals;
  private final Map<Integer, Inbox> inboxes = new ConcurrentHashMap<>();
  private final Map<String, KeepAlive> keepAlives = new HashMap<>();
  private final Ticker ticker;
  private volatile OptionalLong joinedAt = OptionalLong.empty();
  private volatile long held;
  private boolean stopping;

  Shards(Station station) {
    this.station = station;
    signals = new SignalDesk(station, keepAlive -> loop.execute(() -> take(keepAlive)));
    ticker = new Ticker("leases", TICK, this::renew);
    loop.every(HOUSEKEEPING, this::keepHouse);
    loop.every(
        TICK.multipliedBy(5),
        () -> held = tenures().mapToLong(tenure -> tenure.desk().heldCount()).sum());
  }

  void join() {
    if (joinedAt.isEmpty()) {
      joinedAt = OptionalLong.of(station.clock().awake());
      station.bus().join(this, () -> station.clock().millis() - Evidence.HISTORY.toMillis());
    }
  }

  void leave() {
    joinedAt = OptionalLong.empty();
    station.bus().leave();
    revoked(Set.copyOf(inboxes.keySet()));
  }

  /** Whether the node has its part of the beds, with their histories. */
  boolean hasJoined() {
    OptionalLong since = joinedAt;
    return since.isPresent()
        && (station.clock().awake() - since.getAsLong() > JOINING.toMillis()
            || (!inboxes.isEmpty()
                && inboxes.keySet().stream()
                    .allMatch(shard -> signals.isRebuilt(shard) && tenure(shard).isPresent())));
  }

  Optional<Tenure> tenure(int shard) {
    return Optional.ofNullable(inboxes.get(shard)).flatMap(Inbox::tenure).filter(Tenure::isValid);
  }

  Stream<Tenure> tenures() {
    return inboxes.keySet().stream().flatMap(shard -> tenure(shard).stream());
  }

  long heldCount() {
    return held;
  }

  /** Waits for work on the thread that the tenures' desks belong to. */
  <T> T ask(Supplier<T> work) {
    return loop.ask(work);
  }

  void windDown() {
    CompletableFuture.runAsync(
            () -> {
              stopping = true;
              tenures().forEach(tenure -> tenure.desk().stop());
            },
            loop)
        .join();
  }

  @Override
  public void assigned(Set<Integer> shards) {
    shards.forEach(shard -> inboxes.putIfAbsent(shard, new Inbox(shard, station, loop, signals)));
    if (!shards.isEmpty()) {
      LOG.info("Has {} of {} shards", inboxes.size(), station.cluster().shards());
    }
  }

  @Override
  public void revoked(Set<Integer> shards) {
    long due = loop.nanos() + HAND_OVER.toNanos();
    List<Tenure> ended = new ArrayList<>();
    synchronized (this) {
      shards.stream()
          .map(inboxes::remove)
          .filter(Objects::nonNull)
          .forEach(inbox -> inbox.tenure().ifPresent(ended::add));
    }
    ended.forEach(tenure -> tenure.end(due));
  }

  @Override
  public void letter(int shard, long offset, byte[] bytes) {
    Inbox inbox = inboxes.get(shard);
    if (inbox != null) {
      loop.execute(() -> inbox.add(offset, bytes));
    }
  }

  @Override
  public void forget(Set<Integer> shards) {
    signals.forget(shards);
  }

  @Override
  public void signal(int shard, long millis, byte[] bytes) {
    signals.take(millis, bytes);
  }

  @Override
  public void rebuilt(int shard) {
    signals.rebuilt(shard);
  }

  @Override
  public void close() {
    ticker.close();
    leave();
    loop.close();
  }

  /** Finds the leases that have lapsed, and takes out new ones. */
  private void renew() {
    if (inboxes.isEmpty()) {
      return;
    }
    try {
      Set<Integer> ours = station.commons().heldBy(station.id());
      Map<Integer, Inbox> vacant = new TreeMap<>();
      inboxes.forEach(
          (shard, inbox) -> {
            if (!ours.contains(shard) || tenure(shard).isEmpty()) {
              inbox.tenure().ifPresent(lapsed -> lapsed.end(loop.nanos()));
              vacant.put(shard, inbox);
            }
          });
      // After a pause, what we take for ours may have moved: only the group can say.
      Set<Integer> confirmed =
          ours.containsAll(vacant.keySet())
              ? Set.of()
              : station
                  .bus()
                  .confirm()
                  .completeOnTimeout(Set.of(), CONFIRM_SECONDS, TimeUnit.SECONDS)
                  .join();
      vacant.forEach(
          (shard, inbox) ->
              station
                  .commons()
                  .claim(shard, station.id(), confirmed.contains(shard))
                  .ifPresent(ledger -> begin(shard, inbox, ledger)));
    } catch (LedgerException e) {
      LOG.debug("No lease yet: {}", e.getMessage());
    }
  }

  private void begin(int shard, Inbox inbox, Ledger ledger) {
    Tenure tenure = new Tenure(station, loop, ledger);
    boolean begun = false;
    try {
      begun =
          loop.ask(
              () -> {
                tenure.recover();
                keepAlives.values().forEach(heard -> tenure.desk().take(heard.item()));
                if (stopping) {
                  tenure.desk().stop();
                }
                return serve(shard, inbox, tenure);
              });
    } finally {
      if (!begun) {
        tenure.end(loop.nanos());
      }
    }
  }

  /** False if the shard was revoked meanwhile. */
  private synchronized boolean serve(int shard, Inbox inbox, Tenure tenure) {
    if (!inbox.equals(inboxes.get(shard))) {
      return false;
    }
    inbox.serve(tenure);
    return true;
  }

  private void take(Item.KeepAlive keepAlive) {
    keepAlives.put(keepAlive.origin().sender(), new KeepAlive(keepAlive, loop.nanos()));
    tenures().forEach(tenure -> tenure.desk().take(keepAlive));
  }

  private void keepHouse() {
    signals.expire();
    keepAlives
        .values()
        .removeIf(heard -> loop.nanos() - heard.nanos() > Desk.KEEP_ALIVE_MEMORY.toNanos());
    tenures().forEach(tenure -> tenure.desk().expire());
  }
}
