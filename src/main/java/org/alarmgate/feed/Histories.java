package org.alarmgate.feed;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Origin;
import org.alarmgate.signal.Channel;

/** Every bed's history, in memory. Thread-safe. Times in nanoseconds are on the monotonic clock. */
public final class Histories {
  /** Alarms of further beds go on unscored. */
  private static final int MAX_BEDS = 20_000;

  private final Map<BedKey, BedHistory> beds = new ConcurrentHashMap<>();

  public void add(Item.Wave wave, long nowNanos) {
    if (wave.block().channel().type() != Channel.Type.OTHER) {
      open(wave.origin(), nowNanos)
          .ifPresent(bed -> bed.add(wave.origin(), wave.block(), nowNanos));
    }
  }

  public void add(Item.Numeric numeric, long nowNanos) {
    open(numeric.origin(), nowNanos).ifPresent(bed -> bed.add(numeric, nowNanos));
  }

  /** The view for an alarm that has just come. Its patient is taken to be the bed's from now on. */
  public BedView viewForNew(Origin alarm, long nowNanos) {
    BedHistory bed = beds.get(BedKey.of(alarm));
    if (bed != null && bed.meet(alarm.patient())) {
      return BedView.doubtful("the patient on this bed has changed", 0);
    }
    return view(alarm, nowNanos);
  }

  public BedView view(Origin alarm, long nowNanos) {
    if (!alarm.bed().isKnown()) {
      return BedView.doubtful("the message names no bed", 0);
    }
    BedHistory bed = beds.get(BedKey.of(alarm));
    return bed == null ? BedView.EMPTY : bed.view(alarm, nowNanos);
  }

  /** A numeric's last value at or before {@code time}, if it is no older than {@code maxAge}. */
  public OptionalDouble numeric(Origin alarm, Code code, Instant time, Duration maxAge) {
    BedHistory bed = beds.get(BedKey.of(alarm));
    return bed == null ? OptionalDouble.empty() : bed.numeric(alarm.patient(), code, time, maxAge);
  }

  /** Forgets the beds that have been silent for five minutes. */
  public void expire(long nowNanos) {
    beds.values().removeIf(bed -> bed.expire(nowNanos));
  }

  public int size() {
    return beds.size();
  }

  private Optional<BedHistory> open(Origin origin, long nowNanos) {
    if (!origin.bed().isKnown()) {
      return Optional.empty();
    }
    BedKey key = BedKey.of(origin);
    BedHistory bed = beds.get(key);
    if (bed == null && beds.size() < MAX_BEDS) {
      bed = beds.computeIfAbsent(key, k -> new BedHistory(nowNanos));
    }
    return Optional.ofNullable(bed);
  }
}
