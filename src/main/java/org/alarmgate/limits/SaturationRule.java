package org.alarmgate.limits;

import static org.alarmgate.limits.Finding.Grade.ARTIFACT;
import static org.alarmgate.limits.Finding.Grade.BLIND;
import static org.alarmgate.limits.Finding.Grade.CONFIRMED;
import static org.alarmgate.limits.Finding.Grade.DOUBTFUL;
import static org.alarmgate.limits.Finding.Grade.HANDLING;
import static org.alarmgate.limits.Finding.Grade.NORMAL;
import static org.alarmgate.signal.Channel.Type.ABP;
import static org.alarmgate.signal.Channel.Type.ECG;
import static org.alarmgate.signal.Channel.Type.PLETH;

import java.time.Duration;
import java.time.Instant;
import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import org.alarmgate.signal.Resampler;

/**
 * SpO2 alarms. No other channel measures saturation, so a bad pleth shows only that the number is
 * unsure. It takes a fall that came with the disturbance, and too fast, to call the alarm false.
 */
final class SaturationRule {
  /** Points a second: faster than an adult's blood loses oxygen. */
  private static final double IMPOSSIBLE_FALL = 3;

  /** Points a second: possible, but not likely while the heart takes no notice. */
  private static final double SUDDEN_FALL = 1.5;

  /** A smaller fall is within what rounding and a late reading make of a slope. */
  private static final double LEAST_FALL = 8;

  /** How long ago the pleth must have been clean, and the saturation well. */
  private static final Duration BEFORE = Duration.ofSeconds(20);

  private static final double WELL_INSIDE = 3;
  private static final double LEVEL_WITHIN = 2;
  private static final double FADED = 0.3;
  private static final double SWAMPED = 1.3;

  private SaturationRule() {}

  static Finding judge(Breach breach, BedChannels bed, Readings readings) {
    Optional<Beats> found = bed.first(any -> true, PLETH);
    if (found.isEmpty()) {
      return BLIND.because("no pleth covers the alarm");
    }
    Beats pleth = found.get();
    if (pleth.swing(3) < FADED) {
      return DOUBTFUL.because("pleth has faded: the probe is off, or perfusion is poor");
    }
    if (pleth.isUsable()) {
      return clean(breach, bed, pleth);
    }
    Optional<Beats> heart = bed.first(other -> other.isSteady() && isCalm(other.rate()), ABP, ECG);
    if (heart.isEmpty()) {
      return DOUBTFUL.because("pleth is disturbed, and no channel shows a calm, steady heart");
    }
    // A weak or irregular pulse spoils a pleth too, but does not make it swing wider.
    boolean swamped = pleth.swing(6) >= SWAMPED && pleth.trustedShare() < 0.7;
    double fall = breach.isHigh() ? 0 : fall(breach, bed.moment(), readings);
    if (swamped
        && fall >= SUDDEN_FALL
        && bed.earlier(BEFORE).first(Beats::isUsable, PLETH).isPresent()) {
      return (fall >= IMPOSSIBLE_FALL ? ARTIFACT : HANDLING)
          .because("saturation fell abruptly as pleth turned to noise; %s", heart.get().words());
    }
    return DOUBTFUL.because("pleth is disturbed, so the saturation is unsure");
  }

  /** A heart that is slow or racing may be short of oxygen. */
  private static boolean isCalm(double rate) {
    return rate >= 50 && rate <= 120;
  }

  private static Finding clean(Breach breach, BedChannels bed, Beats pleth) {
    if (breach.isClearedBy(breach.value(), 0)) {
      return NORMAL.because("pleth is clean, and the saturation is %s", breach.value());
    }
    Optional<Beats> agreeing =
        bed.first(
            other -> other.isUsable() && RateRule.agree(pleth.rate(), other.rate()), ABP, ECG);
    if (agreeing.isPresent()) {
      return CONFIRMED.because(
          "pleth is clean, and its pulse of %s matches %s", pleth.rate(), agreeing.get().name());
    }
    return bed.first(Beats::isUsable, ABP, ECG)
        .map(other -> DOUBTFUL.because("%s, but %s", pleth.words(), other.words()))
        .orElseGet(() -> CONFIRMED.because("pleth is clean, with a pulse of %s", pleth.rate()));
  }

  /** Points a second since the saturation left a level well inside its limit; 0 if it had none. */
  private static double fall(Breach breach, Instant moment, Readings readings) {
    NavigableMap<Instant, Double> series = breach.series(readings);
    Instant then = moment.minus(BEFORE);
    DoubleSummaryStatistics level =
        series.subMap(then.minus(BEFORE), true, then, true).values().stream()
            .mapToDouble(Double::doubleValue)
            .summaryStatistics();
    if (level.getCount() < 3
        || !breach.isClearedBy(level.getMin(), WELL_INSIDE)
        || level.getMax() - level.getMin() > 2 * LEVEL_WITHIN) {
      return 0;
    }
    Instant fallen = moment;
    for (Map.Entry<Instant, Double> reading :
        series.subMap(then, true, moment, false).descendingMap().entrySet()) {
      if (reading.getValue() <= breach.value() + LEVEL_WITHIN) {
        fallen = reading.getKey();
      } else if (reading.getValue() >= level.getAverage() - LEVEL_WITHIN) {
        double points = reading.getValue() - breach.value();
        double seconds = Resampler.seconds(Duration.between(reading.getKey(), fallen));
        return points >= LEAST_FALL ? points / Math.max(1, seconds) : 0;
      }
    }
    return 0;
  }
}
