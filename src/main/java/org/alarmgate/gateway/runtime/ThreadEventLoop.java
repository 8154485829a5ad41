package org.alarmgate.gateway.runtime;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.alarmgate.support.Failures;
import org.alarmgate.support.Threads;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The real {@link EventLoop}. Tasks given to it after it has closed are dropped. */
public final class ThreadEventLoop implements EventLoop, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ThreadEventLoop.class);
  private static final long TIMEOUT_SECONDS = 20;

  private final ScheduledThreadPoolExecutor thread;

  public ThreadEventLoop(Threads threads) {
    thread =
        new ScheduledThreadPoolExecutor(
            1, threads.named("alarms"), new ThreadPoolExecutor.DiscardPolicy());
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

  @Override
  public <T> T call(Supplier<T> work) {
    try {
      return CompletableFuture.supplyAsync(work, this)
          .orTimeout(TIMEOUT_SECONDS, TimeUnit.SECONDS)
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
      } catch (RuntimeException | Error e) {
        // The executor would swallow it.
        LOG.error("Internal error", Failures.redacted(e));
      }
    };
  }
}
