package org.alarmgate.support;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The gateway's background threads. */
public final class Threads {
  private static final Logger LOG = LoggerFactory.getLogger(Threads.class);

  private Threads() {}

  /** Daemons, since a model that hangs must not keep the process from ending. */
  public static ThreadFactory named(String job) {
    return task -> {
      Thread thread = new Thread(task, "alarmgate-" + job);
      thread.setDaemon(true);
      thread.setUncaughtExceptionHandler(
          (ended, failure) -> LOG.error("Internal error in {}", job, Failures.redacted(failure)));
      return thread;
    };
  }

  public static void finish(ExecutorService threads) {
    threads.shutdown();
    try {
      var unused = threads.awaitTermination(3, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
