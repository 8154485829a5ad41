package org.alarmgate.limits;

import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmId;
import org.alarmgate.alarm.AlarmState;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Mdc;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Priority;
import org.alarmgate.model.OnnxEcgNetwork;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Units;

/** Limit alarms and numerics for tests. NaN stands for a part that the monitor leaves out. */
final class Alarms {
  static final int HEART_RATE = 147842;
  static final int PULSE = 149530;
  static final int SPO2 = 150456;
  static final int SYSTOLIC = 150037;
  static final int DIASTOLIC = 150038;
  static final int MEAN = 150039;
  static final int ICP = 153611;
  static final double NONE = Double.NaN;

  private Alarms() {}

  static Alarm high(int code, double value, double limit) {
    return of(Kind.LIMIT_HIGH, code, value, limit);
  }

  static Alarm low(int code, double value, double limit) {
    return of(Kind.LIMIT_LOW, code, value, limit);
  }

  static Alarm of(Kind kind, int code, double value, double limit) {
    boolean pressure = Set.of(SYSTOLIC, DIASTOLIC, MEAN, ICP).contains(code);
    return of(kind, code, value, limit, pressure ? Units.MMHG : Code.NONE);
  }

  static Alarm of(Kind kind, int code, double value, double limit, Code unit) {
    Measurement source =
        new Measurement(
            code == 0 ? Code.NONE : Code.mdc(code, ""),
            optional(value),
            unit,
            optional(kind == Kind.LIMIT_LOW ? limit : NONE),
            optional(kind == Kind.LIMIT_HIGH ? limit : NONE));
    return of(kind, Mdc.event(kind), "", source, Optional.empty());
  }

  static Alarm of(Kind kind, Code event, String text, Measurement source, Optional<Instant> time) {
    return new Alarm(
        new Origin("", "", Bed.NONE, Patient.UNKNOWN),
        new AlarmId("1", false, ""),
        kind,
        event,
        text,
        source,
        Priority.MEDIUM,
        Phase.START,
        AlarmState.ACTIVE,
        time.map(instant -> instant.atOffset(ZoneOffset.UTC)));
  }

  static Alarm at(Instant time, Alarm alarm) {
    return of(alarm.kind(), alarm.event(), alarm.text(), alarm.source(), Optional.of(time));
  }

  /** A reading a second up to {@code end}: a minute at the first value, then the rest. */
  static Readings readings(int code, Instant end, double... values) {
    NavigableMap<Instant, Double> series = new TreeMap<>();
    for (int i = -60; i < values.length; i++) {
      series.put(end.minusSeconds(values.length - 1L - i), values[Math.max(0, i)]);
    }
    return new Readings(Map.of(code, series));
  }

  static Assessment assess(Alarm alarm, Evidence evidence) {
    return LimitRules.assess(
        new LimitCase(alarm, evidence, Readings.NONE, Optional.empty()), OnnxEcgNetwork.first());
  }

  static Instant second(double second) {
    return Instant.EPOCH.plusMillis(Math.round(1000 * second));
  }

  private static OptionalDouble optional(double number) {
    return Double.isNaN(number) ? OptionalDouble.empty() : OptionalDouble.of(number);
  }
}
