package org.alarmgate.feed;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Motion;
import org.alarmgate.signal.MotionLevels;

/**
 * The last two minutes of camera motion at each bed: three numbers a second, never a frame (S11).
 * Thread-safe.
 */
public final class Motions {
  /** The levels in the bed, to its left and to its right, as numerics. */
  public static final List<Code> CODES =
      List.of(
          new Code("ALG_MOTION_BED", "Motion in the bed", "99ALG"),
          new Code("ALG_MOTION_LEFT", "Motion left of the bed", "99ALG"),
          new Code("ALG_MOTION_RIGHT", "Motion right of the bed", "99ALG"));

  /** The sender of levels that are stamped by the gateway's own clock, and not the monitor's. */
  public static final String OWN_CAMERA = "ALARMGATE_CAMERA";

  private static final int SECONDS = 120;
  private static final int MAX_BEDS = 20_000;

  private static final class Log {
    private final NavigableMap<Long, double[]> seconds = new TreeMap<>();
    private boolean ownClock;
    private long heardNanos;
  }

  private final Map<Bed, Log> beds = new HashMap<>();

  public static boolean isMotion(Code code) {
    return region(code) >= 0;
  }

  /** Takes one of the three levels of a second. */
  public synchronized void add(Item.Numeric numeric, long nowNanos) {
    Bed bed = numeric.origin().bed();
    double level = numeric.measurement().value().orElse(Double.NaN);
    if (!bed.isKnown()
        || numeric.time().isEmpty()
        || !(level >= 0 && Double.isFinite(level))
        || (beds.size() >= MAX_BEDS && !beds.containsKey(bed))) {
      return;
    }
    Log log = beds.computeIfAbsent(bed, key -> new Log());
    long second = numeric.time().get().toEpochSecond();
    log.ownClock = numeric.origin().sender().equals(OWN_CAMERA);
    log.heardNanos = nowNanos;
    log.seconds
            .computeIfAbsent(second, key -> new double[] {Double.NaN, Double.NaN, Double.NaN})[
            region(numeric.measurement().code())] =
        level;
    log.seconds.headMap(second - SECONDS).clear();
    log.seconds.tailMap(second + SECONDS).clear();
  }

  /** The class of an alarm, by its time on the monitor's clock or its arrival on the gateway's. */
  public synchronized Optional<Motion> at(Alarm alarm, Instant arrival) {
    Bed bed = alarm.origin().bed();
    Log log = beds.getOrDefault(bed, beds.get(new Bed(bed.unit(), bed.room(), bed.bed(), "")));
    if (log == null || (!log.ownClock && alarm.time().isEmpty())) {
      return Optional.empty();
    }
    long last =
        log.ownClock ? arrival.getEpochSecond() : alarm.time().orElseThrow().toEpochSecond();
    return MotionLevels.classify(
        LongStream.rangeClosed(last - MotionLevels.WINDOW_SECONDS + 1, last)
            .mapToObj(
                second ->
                    Optional.ofNullable(log.seconds.get(second))
                        .filter(levels -> !Double.isNaN(levels[0] + levels[1] + levels[2]))
                        .map(levels -> new MotionLevels(levels[0], levels[1], levels[2])))
            .toList());
  }

  synchronized void expire(long nowNanos) {
    beds.values().removeIf(log -> nowNanos - log.heardNanos > TimeUnit.SECONDS.toNanos(SECONDS));
  }

  private static int region(Code code) {
    for (int i = 0; i < CODES.size(); i++) {
      if (CODES.get(i).id().equalsIgnoreCase(code.id())) {
        return i;
      }
    }
    return -1;
  }
}
