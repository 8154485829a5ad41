package org.alarmgate.gateway.runtime;

import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.alarmgate.support.Failures;
import org.alarmgate.support.Threads;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A thread that repeats a task, which may block, with a pause after each run. */
public final class PeriodicTask implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(PeriodicTask.class);

  private final ScheduledExecutorService thread;

  public PeriodicTask(Threads threads, String job, Duration pause, Runnable task) {
    thread = Executors.newSingleThreadScheduledExecutor(threads.named(job));
    Runnable guarded =
        () -> {
          try {
            task.run();
          } catch (RuntimeException | Error e) {
            // The executor would never run the task again, and say nothing.
            LOG.error("Internal error in {}", job, Failures.redacted(e));
          }
        };
    var unused =
        thread.scheduleWithFixedDelay(
            guarded, pause.toNanos(), pause.toNanos(), TimeUnit.NANOSECONDS);
  }

  @Override
  public void close() {
    thread.shutdownNow();
    Threads.finish(thread);
  }
}
