package org.alarmgate.gateway;

import java.time.Duration;
import java.util.Optional;
import java.util.function.LongSupplier;

/** Whether a destination answers, as far as its last delivery or probe could tell. Thread-safe. */
final class Contact {
  private final LongSupplier nanos;
  private boolean tried;
  private String problem = "";
  private long lostNanos;

  Contact(LongSupplier nanos) {
    this.nanos = nanos;
  }

  synchronized void answered() {
    tried = true;
    problem = "";
  }

  synchronized void lost(String why) {
    lostNanos = problem.isEmpty() ? nanos.getAsLong() : lostNanos;
    tried = true;
    problem = why;
  }

  synchronized boolean isTried() {
    return tried;
  }

  synchronized Optional<String> problem() {
    return problem.isEmpty() ? Optional.empty() : Optional.of(problem);
  }

  /** Zero while it answers. */
  synchronized Duration lostFor() {
    return problem.isEmpty() ? Duration.ZERO : Duration.ofNanos(nanos.getAsLong() - lostNanos);
  }
}
