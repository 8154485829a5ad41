package org.alarmgate.alarm;

/** What a camera sees at a bed, in the classes of Muroi et al. (2020). */
public enum Motion {
  /** The patient does not move. */
  RED,
  /** Only the patient moves. */
  ORANGE,
  /** There is motion in the bed and beside it, as when staff handle the patient. */
  GREEN;

  @Override
  public String toString() {
    return Words.of(this);
  }
}
