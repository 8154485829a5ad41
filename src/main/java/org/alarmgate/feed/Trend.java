package org.alarmgate.feed;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.TreeMap;
import org.alarmgate.signal.Evidence;

/** Five minutes of one numeric, a value for each second of the monitor's time. */
final class Trend {
  private static final int SECONDS = (int) Evidence.HISTORY.toSeconds();

  static final int BYTES = 4 * SECONDS + 100;

  private final float[] values = new float[SECONDS];
  private long newest = Long.MIN_VALUE / 2;

  void add(Instant time, double value) {
    long second = time.getEpochSecond();
    if (Math.abs(second - newest) >= SECONDS) {
      Arrays.fill(values, Float.NaN);
      newest = second;
    }
    while (newest < second) {
      values[Math.floorMod(++newest, SECONDS)] = Float.NaN;
    }
    values[Math.floorMod(second, SECONDS)] = (float) value;
  }

  NavigableMap<Instant, Double> last(Duration span) {
    NavigableMap<Instant, Double> series = new TreeMap<>();
    for (long second = newest - Math.min(span.toSeconds(), SECONDS) + 1;
        second <= newest;
        second++) {
      float value = values[Math.floorMod(second, SECONDS)];
      if (!Float.isNaN(value)) {
        series.put(Instant.ofEpochSecond(second), Math.round(value * 1000.0) / 1000.0);
      }
    }
    return series;
  }

  /** The last value at or before {@code time}, if it is no older than {@code maxAge}. */
  OptionalDouble at(Instant time, Duration maxAge) {
    long oldest = Math.max(time.minus(maxAge).getEpochSecond(), newest - SECONDS + 1);
    for (long second = Math.min(time.getEpochSecond(), newest); second >= oldest; second--) {
      float value = values[Math.floorMod(second, SECONDS)];
      if (!Float.isNaN(value)) {
        // By way of its digits, so that 36.6 does not become 36.599998.
        return OptionalDouble.of(Double.parseDouble(Float.toString(value)));
      }
    }
    return OptionalDouble.empty();
  }
}
