package org.alarmgate.alarm;

/** Whether the alarm condition is present. */
public enum AlarmState {
  ACTIVE,
  INACTIVE,
  /** The condition has gone but the monitor still shows it. */
  LATCHED;

  @Override
  public String toString() {
    return Words.of(this);
  }
}
