package org.alarmgate.support;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes the gateway's background threads. */
public final class Threads {
  private static final Logger LOG = LoggerFactory.getLogger(Threads.class);

  /** For code that runs in no Camel context. */
  public static final Threads PLAIN = new Threads((name, task) -> new Thread(task, name));

  private final BiFunction<String, Runnable, Thread> source;

  /** {@code source} makes a thread with a name, and does not start it. */
  public Threads(BiFunction<String, Runnable, Thread> source) {
    this.source = source;
  }

  /** Daemons, since a model that hangs must not keep the process from ending. */
  public ThreadFactory named(String job) {
    return task -> {
      Thread thread = source.apply("alarmgate-" + job, task);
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
