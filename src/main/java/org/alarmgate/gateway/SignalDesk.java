package org.alarmgate.gateway;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.feed.BedView;
import org.alarmgate.feed.Histories;
import org.alarmgate.feed.Item;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Builds the histories of this node's beds from the signal topic, and keeps the view at each
 * letter's marker. Thread-safe.
 */
final class SignalDesk {
  private static final Logger LOG = LoggerFactory.getLogger(SignalDesk.class);

  /** No deadline is longer, and a later letter is not scored. */
  private static final Duration VIEW_LIFE = Duration.ofSeconds(12);

  private record Seen(BedView view, long nanos) {}

  private final Station station;
  private final Histories histories;
  private final Consumer<Item.KeepAlive> keepAlives;
  private final Map<UUID, Seen> views = new ConcurrentHashMap<>();
  private final Set<Integer> rebuilt = ConcurrentHashMap.newKeySet();

  SignalDesk(Station station, Consumer<Item.KeepAlive> keepAlives) {
    this.station = station;
    this.histories = station.plant().bench.histories();
    this.keepAlives = keepAlives;
  }

  void forget(Set<Integer> shards) {
    rebuilt.removeAll(shards);
    histories.forget(slot -> shards.contains(station.shardOf(slot)));
  }

  void rebuilt(int shard) {
    rebuilt.add(shard);
  }

  boolean isRebuilt(int shard) {
    return rebuilt.contains(shard);
  }

  /** The bed as it was when a letter came. Empty until the signal has got that far. */
  Optional<BedView> view(UUID letter) {
    return Optional.ofNullable(views.get(letter)).map(Seen::view);
  }

  void discard(UUID letter) {
    views.remove(letter);
  }

  void expire() {
    views.values().removeIf(seen -> isOld(seen.nanos()));
  }

  void take(long millis, byte[] record) {
    long nanos = station.clock().nanosOf(millis);
    try {
      Signals.read(
          record,
          new Signals.Reader() {
            @Override
            public void signal(Item item, boolean isHl7) {
              Signals.keep(histories, item, isHl7, nanos);
            }

            @Override
            public void keepAlive(Item.KeepAlive keepAlive) {
              keepAlives.accept(keepAlive);
            }

            @Override
            public void marker(UUID letter, Origin origin) {
              // An old one still tells whose the bed was from then on (S8).
              BedView view = histories.viewForNew(origin, nanos);
              if (!isOld(nanos)) {
                views.put(letter, new Seen(view, nanos));
              }
            }

            @Override
            public void turnOver(Bed bed, Patient patient) {
              histories.turnOver(bed, patient);
            }
          });
    } catch (RuntimeException e) {
      LOG.error("Skipping a record of the signal topic: {}", Failures.describe(e));
    }
  }

  private boolean isOld(long nanos) {
    return station.plant().loop.nanos() - nanos > VIEW_LIFE.toNanos();
  }
}
