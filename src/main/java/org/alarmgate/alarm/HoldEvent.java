package org.alarmgate.alarm;

import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;

/**
 * Something that bears on whether an alarm may be held, apart from its messages.
 *
 * @param after the alarm's arrival
 * @param assessment as it stood then
 * @param cause for {@link Type#HOLD_FORBIDDEN}, in words; otherwise empty
 */
public record HoldEvent(Type type, Duration after, Assessment assessment, String cause) {
  /** The cause with which a user ends a hold. It is stored, so it cannot change. */
  public static final String BY_HAND = "it was released by hand";

  /** What happened. */
  public enum Type {
    /** The first verdict. */
    SCORED("judged"),
    /** New signal has made the verdict graver. */
    VERDICT_CHANGED("changed"),
    /** From now on the alarm may not be held (S2, S4). */
    HOLD_FORBIDDEN("barred"),
    /** It has ended, and the bed's data flowed (S6). */
    ENDED("ended");

    private final String word;

    Type(String word) {
      this.word = word;
    }

    public static Optional<Type> parse(String word) {
      return Arrays.stream(values()).filter(type -> type.word.equals(word)).findFirst();
    }

    /** As the ledger and the API spell it. */
    @Override
    public String toString() {
      return word;
    }
  }
}
