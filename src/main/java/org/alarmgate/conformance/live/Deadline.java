package org.alarmgate.conformance.live;

import java.time.Duration;
import java.util.Locale;

/** A moment on the monotonic clock. */
record Deadline(long nanos) {

  static Deadline in(Duration wait) {
    return new Deadline(System.nanoTime() + wait.toNanos());
  }

  Deadline plus(Duration more) {
    return new Deadline(nanos + more.toNanos());
  }

  Deadline orSooner(Duration wait) {
    return nanosLeft() < wait.toNanos() ? this : in(wait);
  }

  long nanosLeft() {
    return Math.max(0, nanos - System.nanoTime());
  }

  boolean isOver() {
    return nanosLeft() == 0;
  }

  /** A span for a report. */
  static String words(Duration span) {
    return String.format(Locale.ROOT, "%.1f s", span.toMillis() / 1e3).replace(".0 ", " ");
  }
}
