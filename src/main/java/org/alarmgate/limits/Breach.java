package org.alarmgate.limits;

import java.time.Instant;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalDouble;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Mdc;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Units;

/**
 * What a limit alarm claims, in the parameter's own unit.
 *
 * @param code the source's MDC number; 0 if it has none
 * @param value NaN when the alarm gives none, so that every comparison with it fails
 * @param limit the one that was crossed; NaN likewise
 * @param factor from the monitor's unit to the parameter's
 * @param isUnitKnown false when the alarm names no unit and {@code factor} is a guess
 */
record Breach(
    Parameter parameter,
    int code,
    boolean isHigh,
    double value,
    double limit,
    double factor,
    boolean isUnitKnown) {
  /** Nobody sets a blood pressure limit this low in mmHg, or this high in kPa. */
  private static final double KILOPASCAL_BELOW = 30;

  private static final double MMHG_PER_KILOPASCAL = 7.50062;

  /** Empty for an alarm that is not about a limit. */
  static Optional<Breach> of(Alarm alarm) {
    if (alarm.kind() != Kind.LIMIT_HIGH && alarm.kind() != Kind.LIMIT_LOW) {
      return Optional.empty();
    }
    boolean high = alarm.kind() == Kind.LIMIT_HIGH;
    Measurement source = alarm.source();
    double limit = finite(high ? source.high() : source.low());
    Parameter parameter = Parameter.of(alarm);
    double factor = 1;
    if (parameter.isBloodPressure() && source.unit().isEmpty()) {
      factor = limit > 0 && limit < KILOPASCAL_BELOW ? MMHG_PER_KILOPASCAL : 1;
    } else if (parameter.isBloodPressure() || parameter.isIntracranial()) {
      OptionalDouble toMmHg = Units.factor(Channel.Type.ABP, source.unit());
      factor = toMmHg.orElse(1);
      parameter = toMmHg.isPresent() ? parameter : Parameter.OTHER;
    }
    return Optional.of(
        new Breach(
            parameter,
            Mdc.number(source.code()),
            high,
            factor * finite(source.value()),
            factor * limit,
            factor,
            !source.unit().isEmpty()));
  }

  private static double finite(OptionalDouble number) {
    return Double.isFinite(number.orElse(Double.NaN)) ? number.orElseThrow() : Double.NaN;
  }

  Breach withValue(double other) {
    return new Breach(parameter, code, isHigh, other, limit, factor, isUnitKnown);
  }

  /** The claim with a later reading. Without a limit, the alarm's own value is the mark. */
  Breach later(double reading) {
    double mark = Double.isNaN(limit) ? value : limit;
    return new Breach(parameter, code, isHigh, reading, mark, factor, isUnitKnown);
  }

  /** How much further than {@code mark} a level lies in the alarm's direction. */
  double beyond(double level, double mark) {
    return isHigh ? level - mark : mark - level;
  }

  /** Whether a level is past the limit, or else the alarm's value, give or take a tolerance. */
  boolean isShownBy(double level, double tolerance) {
    return beyond(level, Double.isNaN(limit) ? value : limit) >= -tolerance;
  }

  /** Whether a level is inside the limit by a margin. Never without a limit. */
  boolean isClearedBy(double level, double margin) {
    return beyond(level, limit) <= -margin;
  }

  /** The parameter's numerics, in the monitor's unit: the source's own where there are any. */
  NavigableMap<Instant, Double> series(Readings readings) {
    NavigableMap<Instant, Double> own = readings.first(List.of(code));
    return code == 0 || own.isEmpty() ? readings.first(parameter.codes()) : own;
  }
}
