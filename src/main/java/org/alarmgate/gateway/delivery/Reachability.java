package org.alarmgate.gateway.delivery;

import java.time.Duration;
import java.util.Optional;
import java.util.function.LongSupplier;

/** Whether a destination answers, as far as its last delivery or probe could tell. Thread-safe. */
public final class Reachability {
  private final LongSupplier nanos;
  private boolean tried;
  private String problem = "";
  private long unreachableNanos;

  public Reachability(LongSupplier nanos) {
    this.nanos = nanos;
  }

  public synchronized void markReachable() {
    tried = true;
    problem = "";
  }

  public synchronized void markUnreachable(String why) {
    unreachableNanos = problem.isEmpty() ? nanos.getAsLong() : unreachableNanos;
    tried = true;
    problem = why;
  }

  synchronized boolean isTried() {
    return tried;
  }

  public synchronized Optional<String> problem() {
    return problem.isEmpty() ? Optional.empty() : Optional.of(problem);
  }

  /** Zero while it answers. */
  synchronized Duration unreachableFor() {
    return problem.isEmpty()
        ? Duration.ZERO
        : Duration.ofNanos(nanos.getAsLong() - unreachableNanos);
  }
}
