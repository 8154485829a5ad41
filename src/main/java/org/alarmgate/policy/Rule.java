package org.alarmgate.policy;

import java.time.Duration;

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
}
