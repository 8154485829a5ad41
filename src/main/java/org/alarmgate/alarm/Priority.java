package org.alarmgate.alarm;

/** IEC 60601-1-8 alarm priority, in rising order. */
public enum Priority {
  NONE,
  LOW,
  MEDIUM,
  HIGH;

  public boolean isAbove(Priority other) {
    return compareTo(other) > 0;
  }

  @Override
  public String toString() {
    return Words.of(this);
  }
}
