package org.alarmgate.camel;

import org.alarmgate.alarm.Words;

/** How much Alarmgate may change of what nurse call gets. */
public enum AlarmgateMode {
  /** The original message at once; verdicts are only recorded. */
  SHADOW,
  /** The alarm with its verdict, within the scoring deadline. */
  ANNOTATE,
  /** The same, and the policy may hold it. */
  DELAY;

  @Override
  public String toString() {
    return Words.of(this);
  }
}
