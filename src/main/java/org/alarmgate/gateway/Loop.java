package org.alarmgate.gateway;

import java.time.Duration;
import java.util.concurrent.Executor;

/** The one thread that owns the alarms' state, and the monotonic clock that times it (S4). */
interface Loop extends Executor {
  long nanos();

  /** Runs a task on this thread once {@link #nanos} reaches {@code dueNanos}. */
  void at(long dueNanos, Runnable task);

  default void after(Duration delay, Runnable task) {
    at(nanos() + delay.toNanos(), task);
  }

  default void every(Duration period, Runnable task) {
    after(
        period,
        () -> {
          every(period, task);
          task.run();
        });
  }
}
