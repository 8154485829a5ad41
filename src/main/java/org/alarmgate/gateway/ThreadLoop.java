package org.alarmgate.gateway;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The real {@link Loop}. Tasks given to it after it has closed are dropped. */
final class ThreadLoop implements Loop, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ThreadLoop.class);
  private static final long PATIENCE_SECONDS = 20;

  private final ScheduledThreadPoolExecutor thread =
      new ScheduledThreadPoolExecutor(
          1, Threads.named("alarms"), new ThreadPoolExecutor.DiscardPolicy());

  ThreadLoop() {
    thread.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
  }

  @Override
  public long nanos() {
    return System.nanoTime();
  }

  @Override
  public void execute(Runnable task) {
    thread.execute(guarded(task));
  }

  @Override
  public void at(long dueNanos, Runnable task) {
    var unused = thread.schedule(guarded(task), dueNanos - nanos(), TimeUnit.NANOSECONDS);
  }

  /** Waits for work done on the loop, and throws what that throws. */
  <T> T ask(Supplier<T> work) {
    try {
      return CompletableFuture.supplyAsync(work, this)
          .orTimeout(PATIENCE_SECONDS, TimeUnit.SECONDS)
          .join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  /** Finishes the tasks that are due. */
  @Override
  public void close() {
    Threads.finish(thread);
  }

  private static Runnable guarded(Runnable task) {
    return () -> {
      try {
        task.run();
      } catch (RuntimeException e) {
        LOG.error("Internal error: {}", Failures.describe(e));
      }
    };
  }
}
