package org.alarmgate.alarm;

import java.time.Duration;
import java.time.temporal.ChronoUnit;

/**
 * What a message says of itself when it goes out late.
 *
 * @param by how long after it could first have gone; zero if it is not late
 * @param ended whether its alarm is known to have ended since
 */
public record Lateness(Duration by, boolean ended) {
  /** Longer than any retry of a working destination takes. */
  public static final Duration THRESHOLD = Duration.ofSeconds(10);

  public static final Lateness NONE = new Lateness(Duration.ZERO, false);

  public static Lateness of(Duration waited, boolean ended) {
    return waited.compareTo(THRESHOLD) < 0
        ? NONE
        : new Lateness(waited.truncatedTo(ChronoUnit.MILLIS), ended);
  }

  public boolean isLate() {
    return !by.isZero();
  }

  /** Begins the line for a pager, as in {@code Late by 3 min, has ended. }; empty if not late. */
  public String prefix() {
    String span =
        by.toSeconds() < 120
            ? by.toSeconds() + " s"
            : by.toMinutes() < 120 ? by.toMinutes() + " min" : by.toHours() + " h";
    return isLate() ? "Late by " + span + (ended ? ", has ended. " : ", not ended. ") : "";
  }
}
