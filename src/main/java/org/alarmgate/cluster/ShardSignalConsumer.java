package org.alarmgate.cluster;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.feed.BedView;
import org.alarmgate.feed.Item;
import org.alarmgate.gateway.intake.Beds;
import org.alarmgate.support.Failures;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Builds the histories of this node's beds from the signal topic, and keeps the view at each
 * envelope's marker. Thread-safe.
 */
final class ShardSignalConsumer {
  private static final Logger LOG = LoggerFactory.getLogger(ShardSignalConsumer.class);

  /** No deadline is longer, and a later envelope is not scored. */
  private static final Duration VIEW_LIFE = Duration.ofSeconds(12);

  private record MarkedView(BedView view, long nanos) {}

  private final Beds beds;
  private final ShardRouter router;
  private final ClusterClock clock;
  private final LongSupplier uptime;
  private final Map<UUID, MarkedView> views = new ConcurrentHashMap<>();
  private final Set<Integer> rebuilt = ConcurrentHashMap.newKeySet();

  ShardSignalConsumer(Beds beds, ShardRouter router, ClusterClock clock, LongSupplier uptime) {
    this.beds = beds;
    this.router = router;
    this.clock = clock;
    this.uptime = uptime;
  }

  void forget(Set<Integer> shards) {
    rebuilt.removeAll(shards);
    beds.histories().forget(slot -> shards.contains(router.shardOf(slot)));
  }

  void rebuilt(int shard) {
    rebuilt.add(shard);
  }

  boolean isRebuilt(int shard) {
    return rebuilt.contains(shard);
  }

  /** The bed as it was when an envelope came. Empty until the signal has got that far. */
  Optional<BedView> view(UUID envelope) {
    return Optional.ofNullable(views.get(envelope)).map(MarkedView::view);
  }

  void discard(UUID envelope) {
    views.remove(envelope);
  }

  void expire() {
    views.values().removeIf(seen -> isOld(seen.nanos()));
  }

  void take(long millis, byte[] record, Consumer<Item.KeepAlive> keepAlives) {
    long nanos = clock.nanosOf(millis);
    try {
      SignalRecord.read(
          record,
          new SignalRecord.Reader() {
            @Override
            public void signal(Item item, boolean isHl7) {
              beds.keep(item, isHl7, nanos);
            }

            @Override
            public void keepAlive(Item.KeepAlive keepAlive) {
              keepAlives.accept(keepAlive);
            }

            @Override
            public void marker(UUID envelope, Origin origin) {
              // An old one still tells whose the bed was from then on (S8).
              BedView view = beds.histories().viewForNew(origin, nanos);
              if (!isOld(nanos)) {
                views.put(envelope, new MarkedView(view, nanos));
              }
            }

            @Override
            public void patientChanged(Bed bed, Patient patient) {
              beds.histories().turnOver(bed, patient);
            }
          });
    } catch (RuntimeException e) {
      LOG.error("Skipping a record of the signal topic", Failures.redacted(e));
    }
  }

  private boolean isOld(long nanos) {
    return uptime.getAsLong() - nanos > VIEW_LIFE.toNanos();
  }
}
