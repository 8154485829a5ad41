package org.alarmgate.console;

import org.alarmgate.alarm.Words;

/** What someone may do. */
public enum Role {
  /** Sees the board, which names no patient, and stays signed in. */
  DISPLAY,
  /** Reads the audit trail, and sees no alarm. */
  AUDITOR,
  /** Sees alarms and reports. */
  VIEWER,
  /** Also releases holds and marks alarms. */
  REVIEWER,
  /** Also runs the interfaces, tries policies, exports records and reads the audit trail. */
  ENGINEER;

  boolean covers(Role needed) {
    return this == needed
        || this == ENGINEER
        || (this != AUDITOR && needed != AUDITOR && compareTo(needed) > 0);
  }

  @Override
  public String toString() {
    return Words.of(this);
  }
}
