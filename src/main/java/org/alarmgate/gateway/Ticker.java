package org.alarmgate.gateway;

import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A thread that repeats a task, which may block, with a pause after each run. */
final class Ticker implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Ticker.class);

  private final ScheduledExecutorService thread;

  Ticker(String job, Duration pause, Runnable task) {
    thread = Executors.newSingleThreadScheduledExecutor(Threads.named(job));
    Runnable guarded =
        () -> {
          try {
            task.run();
          } catch (RuntimeException | LinkageError e) {
            LOG.error("Internal error in {}: {}", job, Failures.describe(e));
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
