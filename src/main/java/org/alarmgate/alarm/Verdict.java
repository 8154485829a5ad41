package org.alarmgate.alarm;

/** What the evidence says of an alarm. */
public enum Verdict {
  LIKELY_FALSE,
  UNCERTAIN,
  LIKELY_TRUE,
  UNSCORED;

  @Override
  public String toString() {
    return Words.of(this);
  }
}
