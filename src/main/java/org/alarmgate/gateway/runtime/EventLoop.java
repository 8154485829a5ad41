package org.alarmgate.gateway.runtime;

import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/** The one thread that owns the alarms' state, and the monotonic clock that times it (S4). */
public interface EventLoop extends Executor {
  long nanos();

  /** Runs a task on this thread once {@link #nanos} reaches {@code dueNanos}. */
  void at(long dueNanos, Runnable task);

  /** Waits for work done on this thread, and throws what that throws. */
  <T> T call(Supplier<T> work);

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
