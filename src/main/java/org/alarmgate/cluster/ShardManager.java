package org.alarmgate.cluster;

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
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.alarmgate.feed.Item;
import org.alarmgate.gateway.AlarmPipeline;
import org.alarmgate.gateway.lifecycle.AlarmTracker;
import org.alarmgate.gateway.runtime.EventLoop;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.cluster.ClusterDatabase;
import org.alarmgate.ledger.sql.LedgerException;
import org.alarmgate.signal.Evidence;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The shards that the group has given this node, and a lease on each. Thread-safe. */
final class ShardManager implements MessageBus.Listener, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ShardManager.class);
  private static final Duration HELD_COUNT_PERIOD = Duration.ofMillis(500);
  private static final Duration HOUSEKEEPING = Duration.ofSeconds(5);
  private static final long CONFIRM_SECONDS = 2;

  /** For messages on the wire when shards move; their beds' new alarms wait as long. */
  private static final Duration HAND_OVER = Duration.ofMillis(500);

  /** A group with more nodes than shards leaves some with none. */
  private static final Duration JOINING = Duration.ofSeconds(15);

  private record KeepAlive(Item.KeepAlive item, long nanos) {}

  private final String nodeId;
  private final ClusterDatabase database;
  private final MessageBus bus;
  private final ShardSignalConsumer signals;
  private final IntFunction<ShardAlarmConsumer> newConsumer;
  private final BiFunction<Integer, Ledger, ShardOwnership> newOwnership;
  private final ClusterClock clock;
  private final EventLoop loop;

  private final Map<Integer, ShardAlarmConsumer> consumers = new ConcurrentHashMap<>();
  private final Map<String, KeepAlive> keepAlives = new HashMap<>();

  private volatile OptionalLong joinedAt = OptionalLong.empty();
  private volatile long held;
  private boolean stopping;

  ShardManager(
      String nodeId,
      ClusterDatabase database,
      MessageBus bus,
      ShardSignalConsumer signals,
      IntFunction<ShardAlarmConsumer> newConsumer,
      BiFunction<Integer, Ledger, ShardOwnership> newOwnership,
      ClusterClock clock,
      EventLoop loop) {
    this.nodeId = nodeId;
    this.database = database;
    this.bus = bus;
    this.signals = signals;
    this.newConsumer = newConsumer;
    this.newOwnership = newOwnership;
    this.clock = clock;
    this.loop = loop;
    loop.every(HOUSEKEEPING, this::housekeeping);
    loop.every(
        HELD_COUNT_PERIOD,
        () -> held = ownerships().mapToLong(ownership -> ownership.tracker().heldCount()).sum());
  }

  void join() {
    if (joinedAt.isEmpty()) {
      joinedAt = OptionalLong.of(clock.awake());
      bus.join(this, () -> clock.millis() - Evidence.HISTORY.toMillis());
    }
  }

  void leave() {
    joinedAt = OptionalLong.empty();
    bus.leave();
    revoked(Set.copyOf(consumers.keySet()));
  }

  /** Whether the node has its part of the beds, with their histories. */
  boolean hasJoined() {
    OptionalLong since = joinedAt;
    return since.isPresent()
        && (clock.awake() - since.getAsLong() > JOINING.toMillis()
            || (!consumers.isEmpty()
                && consumers.keySet().stream()
                    .allMatch(shard -> signals.isRebuilt(shard) && ownership(shard).isPresent())));
  }

  Optional<ShardOwnership> ownership(int shard) {
    return Optional.ofNullable(consumers.get(shard))
        .flatMap(ShardAlarmConsumer::ownership)
        .filter(ShardOwnership::isValid);
  }

  Stream<ShardOwnership> ownerships() {
    return consumers.keySet().stream().flatMap(shard -> ownership(shard).stream());
  }

  long heldCount() {
    return held;
  }

  /** Waits for work on the thread that the ownerships' trackers belong to. */
  <T> T call(Supplier<T> work) {
    return loop.call(work);
  }

  void releaseAllHolds() {
    var unused =
        loop.call(
            () -> {
              stopping = true;
              ownerships().forEach(ownership -> ownership.tracker().stop());
              return true;
            });
    ownerships().forEach(ownership -> ownership.pipeline().queue().flush());
  }

  @Override
  public void assigned(Set<Integer> shards) {
    shards.forEach(shard -> consumers.putIfAbsent(shard, newConsumer.apply(shard)));
    if (!shards.isEmpty()) {
      LOG.info("Has {} of {} shards", consumers.size(), database.shards());
    }
  }

  @Override
  public void revoked(Set<Integer> shards) {
    long due = loop.nanos() + HAND_OVER.toNanos();
    List<ShardOwnership> ended = new ArrayList<>();
    synchronized (this) {
      shards.stream()
          .map(consumers::remove)
          .filter(Objects::nonNull)
          .forEach(consumer -> consumer.ownership().ifPresent(ended::add));
    }
    ended.forEach(ownership -> ownership.end(due));
  }

  @Override
  public void envelope(int shard, long offset, byte[] bytes) {
    ShardAlarmConsumer consumer = consumers.get(shard);
    if (consumer != null) {
      loop.execute(() -> consumer.add(offset, bytes));
    }
  }

  @Override
  public void forget(Set<Integer> shards) {
    signals.forget(shards);
  }

  @Override
  public void signal(int shard, long millis, byte[] bytes) {
    signals.take(millis, bytes, keepAlive -> loop.execute(() -> take(keepAlive)));
  }

  @Override
  public void rebuilt(int shard) {
    signals.rebuilt(shard);
  }

  @Override
  public void close() {
    leave();
  }

  /** Finds the leases that have lapsed, and takes out new ones. Called often, from one thread. */
  void renewLeases() {
    if (consumers.isEmpty()) {
      return;
    }
    try {
      Set<Integer> ours = database.heldBy(nodeId);
      Map<Integer, ShardAlarmConsumer> vacant = new TreeMap<>();
      consumers.forEach(
          (shard, consumer) -> {
            if (!ours.contains(shard) || ownership(shard).isEmpty()) {
              consumer.ownership().ifPresent(lapsed -> lapsed.end(loop.nanos()));
              vacant.put(shard, consumer);
            }
          });
      // After a pause, what we take for ours may have moved: only the group can say.
      Set<Integer> confirmed =
          ours.containsAll(vacant.keySet())
              ? Set.of()
              : bus.confirm().completeOnTimeout(Set.of(), CONFIRM_SECONDS, TimeUnit.SECONDS).join();
      vacant.forEach(
          (shard, consumer) ->
              database
                  .claim(shard, nodeId, confirmed.contains(shard))
                  .ifPresent(ledger -> begin(shard, consumer, ledger)));
    } catch (LedgerException e) {
      LOG.debug("No lease yet: {}", e.getMessage());
    }
  }

  private void begin(int shard, ShardAlarmConsumer consumer, Ledger ledger) {
    ShardOwnership ownership = newOwnership.apply(shard, ledger);
    boolean begun = false;
    try {
      AlarmPipeline.Unfinished unfinished = ownership.pipeline().load();
      begun =
          loop.call(
              () -> {
                ownership.pipeline().start(unfinished, ownership.technicalAlarms()::resume);
                keepAlives.values().forEach(heard -> ownership.tracker().take(heard.item()));
                if (stopping) {
                  ownership.tracker().stop();
                }
                return serve(shard, consumer, ownership);
              });
    } finally {
      if (!begun) {
        ownership.end(loop.nanos());
      }
    }
  }

  /** False if the shard was revoked meanwhile. */
  private synchronized boolean serve(
      int shard, ShardAlarmConsumer consumer, ShardOwnership ownership) {
    if (!consumer.equals(consumers.get(shard))) {
      return false;
    }
    consumer.serve(ownership);
    return true;
  }

  private void take(Item.KeepAlive keepAlive) {
    keepAlives.put(keepAlive.origin().sender(), new KeepAlive(keepAlive, loop.nanos()));
    ownerships().forEach(ownership -> ownership.tracker().take(keepAlive));
  }

  private void housekeeping() {
    signals.expire();
    keepAlives
        .values()
        .removeIf(heard -> loop.nanos() - heard.nanos() > AlarmTracker.KEEP_ALIVE_MEMORY.toNanos());
  }
}
