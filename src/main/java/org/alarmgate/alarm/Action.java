package org.alarmgate.alarm;

/** What the gateway did with an alarm on its way to nurse call. */
public enum Action {
  FORWARDED,
  DELAYED,
  /** It ended during its hold and paged nobody (S6). */
  SUPPRESSED;

  @Override
  public String toString() {
    return Words.of(this);
  }
}
