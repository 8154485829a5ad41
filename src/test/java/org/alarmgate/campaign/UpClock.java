package org.alarmgate.campaign;

import java.util.OptionalLong;

/** A clock that can be stopped while a fault lasts. Thread-safe. */
final class UpClock {
  private long before;
  private OptionalLong since = OptionalLong.empty();

  synchronized void start() {
    since = OptionalLong.of(System.nanoTime());
  }

  synchronized void stop() {
    before = nanos();
    since = OptionalLong.empty();
  }

  synchronized long nanos() {
    return before + (since.isPresent() ? System.nanoTime() - since.getAsLong() : 0);
  }
}
