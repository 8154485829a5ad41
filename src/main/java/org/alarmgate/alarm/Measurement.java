package org.alarmgate.alarm;

import java.util.OptionalDouble;

/**
 * One numeric reading, or the source of an alarm.
 *
 * @param value empty when the monitor has none, or marks it invalid
 * @param low the lower alarm limit
 * @param high the upper alarm limit
 */
public record Measurement(
    Code code, OptionalDouble value, Code unit, OptionalDouble low, OptionalDouble high) {
  public static final Measurement NONE = of(Code.NONE);

  /** A source that has no value, such as a subsystem. */
  public static Measurement of(Code code) {
    return new Measurement(
        code, OptionalDouble.empty(), Code.NONE, OptionalDouble.empty(), OptionalDouble.empty());
  }
}
