package org.alarmgate.console;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Slows the guessing of passwords: five tries for a name, then one a minute. Thread-safe. */
final class Throttle {
  static final int FREE_TRIES = 5;
  static final Duration PAUSE = Duration.ofMinutes(1);
  private static final Duration MEMORY = Duration.ofMinutes(15);

  private record Tries(int count, Instant last) {}

  private final Clock clock;
  private final Map<String, Tries> byName = new HashMap<>();

  Throttle(Clock clock) {
    this.clock = clock;
  }

  /** Counts a try as failed until it is forgiven, so that tries made at once all count. */
  synchronized boolean allows(String name) {
    Instant now = clock.instant();
    byName.values().removeIf(tries -> now.isAfter(tries.last().plus(MEMORY)));
    Tries tries = byName.getOrDefault(Secrets.digest(name), new Tries(0, now));
    if (tries.count() >= FREE_TRIES && now.isBefore(tries.last().plus(PAUSE))) {
      return false;
    }
    byName.put(Secrets.digest(name), new Tries(tries.count() + 1, now));
    return true;
  }

  /** Whether a name has used up its free tries. */
  synchronized boolean isLocked(String name) {
    return Optional.ofNullable(byName.get(Secrets.digest(name)))
        .filter(tries -> tries.count() >= FREE_TRIES)
        .isPresent();
  }

  synchronized void forgive(String name) {
    byName.remove(Secrets.digest(name));
  }
}
