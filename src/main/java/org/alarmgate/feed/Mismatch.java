package org.alarmgate.feed;

/** Why a bed's signal may not be that of an alarm's patient (S8). */
public enum Mismatch {
  OTHER_PATIENT("the bed's signal is another patient's"),
  TWO_MONITORS("two monitors are sending for this bed"),
  OTHER_MONITOR("the signal is another monitor's and no patient id links them"),
  PATIENT_CHANGED("the patient on this bed has changed"),
  NO_BED("the message names no bed"),
  NOT_ADMITTED("the monitor's patient is not the one admitted to this bed");

  private final String reason;

  Mismatch(String reason) {
    this.reason = reason;
  }

  /** For the alarm's assessment. */
  public String reason() {
    return reason;
  }
}
