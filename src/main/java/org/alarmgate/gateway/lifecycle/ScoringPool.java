package org.alarmgate.gateway.lifecycle;

import java.util.Comparator;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.alarmgate.support.Threads;

/** A thread for each core, serving the most urgent job first and then the oldest. */
public final class ScoringPool implements ScoringService.Pool, AutoCloseable {
  private record Job(int urgency, long number, Runnable work) implements Runnable {
    @Override
    public void run() {
      work.run();
    }
  }

  private static final Comparator<Runnable> ORDER =
      Comparator.<Runnable>comparingInt(job -> -((Job) job).urgency)
          .thenComparingLong(job -> ((Job) job).number);

  private final AtomicLong jobs = new AtomicLong();
  private final ThreadPoolExecutor threads;

  public ScoringPool(Threads source) {
    int size = Math.max(2, Runtime.getRuntime().availableProcessors());
    this.threads =
        new ThreadPoolExecutor(
            size,
            size,
            0,
            TimeUnit.SECONDS,
            new PriorityBlockingQueue<>(64, ORDER),
            source.named("scoring"),
            new ThreadPoolExecutor.DiscardPolicy());
  }

  @Override
  public void submit(int urgency, Runnable job) {
    threads.execute(new Job(urgency, jobs.incrementAndGet(), job));
  }

  @Override
  public void close() {
    threads.getQueue().clear();
    Threads.finish(threads);
  }
}
