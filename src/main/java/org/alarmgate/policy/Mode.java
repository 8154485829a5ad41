package org.alarmgate.policy;

import org.alarmgate.alarm.Words;

/** How much the gateway may change of what nurse call gets. */
public enum Mode {
  /** The original bytes at once; verdicts are only recorded. */
  SHADOW,
  /** The alarm with its verdict, within the scoring deadline. */
  ANNOTATE,
  /** As annotate, and the policy may hold it. */
  DELAY;

  @Override
  public String toString() {
    return Words.of(this);
  }
}
