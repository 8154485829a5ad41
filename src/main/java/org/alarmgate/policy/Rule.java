package org.alarmgate.policy;

import java.time.Duration;
import org.alarmgate.alarm.Kind;

/**
 * One line of a policy.
 *
 * @param hold how long after its arrival a matching alarm may wait; zero forwards it at once
 */
public record Rule(String name, Condition when, Duration hold) {
  /** No setting can raise this (S4). */
  public static final Duration MAX_HOLD = Duration.ofSeconds(60);

  public Rule {
    if (hold.isNegative() || hold.compareTo(MAX_HOLD) > 0) {
      throw new IllegalArgumentException("a hold is from 0 to 60 s, not " + hold);
    }
  }

  /** A delay that a limit alarm must outlast, whatever its verdict or lack of one. */
  public boolean isSustain() {
    return when.verdicts().isEmpty()
        && !when.selector().kinds().isEmpty()
        && when.selector().kinds().stream().allMatch(Kind::isLimit);
  }
}
