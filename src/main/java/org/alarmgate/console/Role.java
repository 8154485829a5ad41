package org.alarmgate.console;

import org.alarmgate.alarm.Words;

/** What someone may do. Each role has the rights of those before it. */
public enum Role {
  /** Sees alarms and reports. */
  VIEWER,
  /** Also releases holds and marks alarms. */
  REVIEWER,
  /** Also runs the interfaces, tries policies, exports records and reads the audit trail. */
  ENGINEER;

  boolean covers(Role needed) {
    return compareTo(needed) >= 0;
  }

  @Override
  public String toString() {
    return Words.of(this);
  }
}
