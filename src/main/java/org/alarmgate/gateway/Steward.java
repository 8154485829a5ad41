package org.alarmgate.gateway;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;
import org.alarmgate.ledger.Ledger;

/**
 * What only one node must do for all: S9 for destinations and feeds, and pruning. It is whichever
 * has shard 0, as the gateway's own alarms do.
 */
final class Steward {
  /** A feed that has been silent for this much more than its limit has had its alarm. */
  static final Duration FEED_MEMORY = Duration.ofHours(1);

  private final Station station;
  private final Shards shards;
  private final Gateway.Patience patience;
  private OptionalLong onDutySince = OptionalLong.empty();

  Steward(Station station, Shards shards) {
    this.station = station;
    this.shards = shards;
    this.patience = station.plant().options.patience();
  }

  /** Called often, from one thread. */
  void watch(Supplier<Panorama> cluster) {
    Optional<Tenure> duty = shards.tenure(0);
    long now = station.clock().awake();
    onDutySince = duty.isEmpty() ? OptionalLong.empty() : OptionalLong.of(onDutySince.orElse(now));
    if (duty.isEmpty()) {
      return;
    }
    // After an outage, the monitors and the other nodes need time to be heard again.
    boolean settled = now - onDutySince.getAsLong() > patience.feed().toMillis();
    Panorama all = cluster.get();
    Troubles troubles = duty.get().troubles();
    duty.get()
        .bench()
        .loop()
        .execute(
            () -> {
              all.outlets().forEach(troubles::check);
              for (Feeds.Heard sender : all.feeds()) {
                if (!Troubles.isOver(sender.silence(), patience.feed())
                    || (settled && !isForgotten(sender))) {
                  var unused = troubles.check(sender);
                }
              }
            });
  }

  boolean isForgotten(Feeds.Heard sender) {
    return sender.silence().compareTo(patience.feed().plus(FEED_MEMORY)) > 0;
  }

  void prune() {
    if (shards.tenure(0).isEmpty()) {
      return;
    }
    Gateway.Options options = station.plant().options;
    Ledger ledger = station.commons().reader();
    station.commons().noticeboard().prune();
    ledger.receipts().prune(Instant.ofEpochMilli(station.clock().millis()));
    if (!options.retention().isZero()) {
      var unused = ledger.retention().prune(options.clock().instant().minus(options.retention()));
    }
  }
}
