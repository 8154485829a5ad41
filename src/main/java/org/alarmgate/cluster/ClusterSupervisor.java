package org.alarmgate.cluster;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;
import org.alarmgate.gateway.runtime.Problem;
import org.alarmgate.gateway.supervision.FeedTracker;
import org.alarmgate.gateway.supervision.TechnicalAlarms;
import org.alarmgate.gateway.supervision.UndeliveredAlarms;
import org.alarmgate.gateway.supervision.WatchLimits;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.cluster.ClusterDatabase;
import org.alarmgate.ledger.cluster.Receipts;

/**
 * What only one node must do for all: S9 for destinations and feeds, and pruning. It is whichever
 * has shard 0, as the gateway's own alarms do.
 */
final class ClusterSupervisor {
  /** A feed that has been silent for this much more than its limit has had its alarm. */
  static final Duration FEED_MEMORY = Duration.ofHours(1);

  private final ShardManager shards;
  private final ClusterDatabase database;
  private final ClusterClock clusterClock;
  private final WatchLimits limits;
  private final Duration retention;
  private final Clock clock;
  private OptionalLong leaderSince = OptionalLong.empty();

  ClusterSupervisor(
      ShardManager shards,
      ClusterDatabase database,
      ClusterClock clusterClock,
      WatchLimits limits,
      Duration retention,
      Clock clock) {
    this.shards = shards;
    this.database = database;
    this.clusterClock = clusterClock;
    this.limits = limits;
    this.retention = retention;
    this.clock = clock;
  }

  /** Called often, from one thread. */
  void watch(Supplier<ClusterStatus> cluster) {
    Optional<ShardOwnership> firstShard = shards.ownership(0);
    long now = clusterClock.awake();
    leaderSince =
        firstShard.isEmpty() ? OptionalLong.empty() : OptionalLong.of(leaderSince.orElse(now));
    if (firstShard.isEmpty()) {
      return;
    }
    // After an outage, the monitors and the other nodes need time to be heard again.
    boolean settled = now - leaderSince.getAsLong() > limits.feed().toMillis();
    ClusterStatus all = cluster.get();
    List<Problem> undelivered = UndeliveredAlarms.find(database.ledger(), clock.instant());
    TechnicalAlarms technicalAlarms = firstShard.get().technicalAlarms();
    firstShard
        .get()
        .execute(
            () -> {
              technicalAlarms.check(all.destinations());
              technicalAlarms.checkUndelivered(undelivered);
              for (FeedTracker.FeedActivity sender : all.feeds()) {
                if (!WatchLimits.isOver(sender.silence(), limits.feed())
                    || (settled && !isForgotten(sender))) {
                  var unused = technicalAlarms.check(sender);
                }
              }
            });
  }

  boolean isForgotten(FeedTracker.FeedActivity sender) {
    return sender.silence().compareTo(limits.feed().plus(FEED_MEMORY)) > 0;
  }

  void prune() {
    if (shards.ownership(0).isEmpty()) {
      return;
    }

    Ledger ledger = database.reader();
    database.coordination().prune();
    new Receipts(ledger).prune(Instant.ofEpochMilli(clusterClock.millis()));
    if (!retention.isZero()) {
      var unused = ledger.retention().prune(clock.instant().minus(retention));
    }
  }
}
