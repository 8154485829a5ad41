package org.alarmgate.conformance;

import org.alarmgate.alarm.Words;

/** An error fails a run; a warning does not. */
public enum Severity {
  ERROR,
  WARNING;

  @Override
  public String toString() {
    return Words.of(this);
  }
}
