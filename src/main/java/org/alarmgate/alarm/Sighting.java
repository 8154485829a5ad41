package org.alarmgate.alarm;

import java.time.Duration;

/**
 * Something that was learnt of an alarm, apart from its messages.
 *
 * @param after the alarm's arrival
 * @param assessment as it stood then
 * @param cause for {@link Type#BARRED}, in words; otherwise empty
 */
public record Sighting(Type type, Duration after, Assessment assessment, String cause) {
  /** What was learnt. */
  public enum Type {
    /** The first verdict. */
    JUDGED,
    /** New signal has made the verdict graver. */
    CHANGED,
    /** From now on the alarm may not be held (S2, S4). */
    BARRED,
    /** It has ended, and the bed's data flowed (S6). */
    ENDED;

    @Override
    public String toString() {
      return Words.of(this);
    }
  }
}
