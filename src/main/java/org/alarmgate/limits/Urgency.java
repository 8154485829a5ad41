package org.alarmgate.limits;

import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import org.alarmgate.alarm.Alarm;

/** Says why a limit alarm must not wait out its sustain delay. Reads no waveform; thread-safe. */
public final class Urgency {
  /**
   * Shares of the limit hold in any unit; the levels are in the parameter's own.
   *
   * @param far the share of the limit by which a value is far past it
   * @param worse the share of the limit by which a value that is past it has gone on
   * @param least the smallest limit that shares are taken of, for limits that may be near zero
   */
  private record Bounds(double far, double worse, double least, double low, double high) {}

  private static final double NONE = Double.NaN;

  /** A reading older than this at the alarm says nothing of the present. */
  private static final Duration STALE = Duration.ofSeconds(10);

  private Urgency() {}

  private static Bounds bounds(Breach breach) {
    return switch (breach.parameter()) {
      case HEART_RATE, PULSE_RATE -> new Bounds(0.2, 0.08, 0, 40, 150);
      case SATURATION -> new Bounds(0.08, 0.03, 0, 80, NONE);
      case SYSTOLIC, CUFF_SYSTOLIC -> new Bounds(0.15, 0.07, 0, 70, 200);
      case MEAN, CUFF_MEAN -> new Bounds(0.15, 0.07, 0, 50, 140);
      case DIASTOLIC, CUFF_DIASTOLIC -> new Bounds(0.2, 0.1, 0, 30, 120);
      case ICP, ICP_DIASTOLIC -> new Bounds(0.25, 0.15, 15, NONE, 30);
      case ICP_SYSTOLIC -> new Bounds(0.25, 0.15, 15, NONE, 40);
      case BREATHING -> new Bounds(0.3, 0.15, 10, 5, 40);
      // No body is at 60 degrees Celsius, or alive at 60 Fahrenheit.
      case TEMPERATURE ->
          breach.limit() > 60 || breach.value() > 60
              ? new Bounds(0.02, 0.008, 0, 93.2, 104)
              : new Bounds(0.03, 0.012, 0, 34, 40);
      case OTHER -> new Bounds(0.2, 0.1, 0, NONE, NONE);
    };
  }

  /** A lower-case phrase; empty when the alarm may wait, or is not a limit alarm. */
  public static Optional<String> of(Alarm alarm, Readings readings) {
    return Breach.of(alarm)
        .flatMap(breach -> of(breach, alarm.time().map(OffsetDateTime::toInstant), readings));
  }

  private static Optional<String> of(Breach breach, Optional<Instant> time, Readings readings) {
    NavigableMap<Instant, Double> series = breach.series(readings);
    Optional<String> own = level(breach, breach.value());
    if (own.isPresent() || series.isEmpty()) {
      return own;
    }
    Instant newest = series.lastKey();
    Instant alarmAt = time.orElse(newest);
    if (newest.isBefore(alarmAt.minus(STALE))) {
      return Optional.empty();
    }
    double read = breach.factor() * series.lastEntry().getValue();
    boolean ownIsNewer = newest.isBefore(alarmAt) && !Double.isNaN(breach.value());
    double now = ownIsNewer || !Double.isFinite(read) ? breach.value() : read;
    return level(breach, now).or(() -> trend(breach, now, start(breach, series, alarmAt)));
  }

  private static Optional<String> level(Breach breach, double value) {
    Bounds bounds = bounds(breach);
    String said = breach.parameter().words() + " of " + shown(breach, value);
    if (breach.beyond(value, breach.isHigh() ? bounds.high : bounds.low) >= 0) {
      return Optional.of(said + " is dangerously " + (breach.isHigh() ? "high" : "low"));
    }
    double past = breach.beyond(value, breach.limit());
    if (past > 0 && past >= bounds.far * Math.max(bounds.least, Math.abs(breach.limit()))) {
      return Optional.of(said + " is far past its limit of " + shown(breach, breach.limit()));
    }
    return Optional.empty();
  }

  /**
   * The value that a trend is counted from: the first of the readings that have been past the limit
   * without a break, or the alarm's own if that is milder. So the step across the limit is no
   * trend.
   */
  private static double start(
      Breach breach, NavigableMap<Instant, Double> series, Instant alarmAt) {
    double first = Double.NaN;
    for (Map.Entry<Instant, Double> reading : series.descendingMap().entrySet()) {
      double value = breach.factor() * reading.getValue();
      if (!Double.isFinite(value)) {
        continue;
      }
      boolean past =
          Double.isNaN(breach.limit())
              ? !reading.getKey().isBefore(alarmAt)
              : breach.beyond(value, breach.limit()) > 0;
      if (!past) {
        break;
      }
      first = value;
    }
    return Double.isNaN(first) || breach.beyond(first, breach.value()) > 0 ? breach.value() : first;
  }

  private static Optional<String> trend(Breach breach, double now, double start) {
    Bounds bounds = bounds(breach);
    double scale = Math.abs(Double.isNaN(breach.limit()) ? start : breach.limit());
    double gone = breach.beyond(now, start);
    if (gone > 0 && gone >= bounds.worse * Math.max(bounds.least, scale)) {
      return Optional.of(
          "%s goes on %s, from %s to %s"
              .formatted(
                  breach.parameter().words(),
                  breach.isHigh() ? "rising" : "falling",
                  shown(breach, start),
                  shown(breach, now)));
    }
    return Optional.empty();
  }

  /** As the monitor displays it: in its unit, and without needless decimals. */
  private static String shown(Breach breach, double value) {
    long hundredths = Math.round(100 * value / breach.factor());
    return hundredths % 100 == 0 ? Long.toString(hundredths / 100) : "" + hundredths / 100.0;
  }
}
