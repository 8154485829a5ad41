package org.alarmgate.gateway;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;

/** The gateway's background threads. */
final class Threads {
  private Threads() {}

  /** Daemons, since a model that hangs must not keep the process from ending. */
  static ThreadFactory named(String job) {
    return task -> {
      Thread thread = new Thread(task, "alarmgate-" + job);
      thread.setDaemon(true);
      return thread;
    };
  }

  static void finish(ExecutorService threads) {
    threads.shutdown();
    try {
      var unused = threads.awaitTermination(3, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
