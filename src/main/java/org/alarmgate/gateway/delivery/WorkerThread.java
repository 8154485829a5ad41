package org.alarmgate.gateway.delivery;

import java.time.Duration;
import org.alarmgate.alarm.Priority;
import org.alarmgate.gateway.runtime.LocalProblems;
import org.alarmgate.gateway.runtime.PeriodicTask;
import org.alarmgate.support.Threads;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs an {@link OutboxWorker}. Each has a thread of its own, so that none delays another (S7). */
public final class WorkerThread implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(WorkerThread.class);
  private static final Duration IDLE = Duration.ofMillis(250);

  /** How long the retry of an unanswered message may keep a new alarm waiting. */
  private static final Duration YIELD_AFTER = Duration.ofMillis(500);

  /** For the message on the wire when the worker is closed, which would otherwise be repeated. */
  private static final Duration GRACE = Duration.ofSeconds(1);

  private final OutboxWorker worker;
  private final LocalProblems problems;
  private final String name;
  private final Threads threads;
  private final PeriodicTask supervisor;
  private volatile Thread thread;
  private volatile boolean closed;

  /** Begins to deliver at once. */
  public WorkerThread(OutboxWorker worker, LocalProblems problems, Threads threads) {
    this.threads = threads;
    this.worker = worker;
    this.problems = problems;
    this.name = worker.state().name();
    this.thread = threads.named(name).newThread(this::run);
    thread.start();
    this.supervisor =
        new PeriodicTask(threads, name + "-supervisor", Duration.ofMillis(100), this::supervise);
  }

  /** Waits, for no longer than {@code timeout}, until all that can be delivered now has been. */
  public void drain(Duration timeout) {
    try {
      worker.state().outbox().awaitDrained(timeout);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** What is left stays in the ledger. */
  @Override
  public void close() {
    closed = true;
    supervisor.close();
    try {
      if (worker.state().outbox().isInFlight()) {
        thread.join(GRACE.toMillis());
      }
      thread.interrupt();
      thread.join(GRACE.multipliedBy(2).toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void run() {
    var unused = worker.writer();
    while (!closed) {
      try {
        worker.step(IDLE);
      } catch (InterruptedException e) {
        LOG.debug("{}: interrupted", name);
      }
    }
  }

  private void supervise() {
    worker.yieldToNewAlarm(YIELD_AFTER);
    if (!thread.isAlive() && !closed) {
      problems.report(
          "worker/" + name,
          Priority.MEDIUM,
          "the thread that sends to " + name + " died, and was started again");
      thread = threads.named(name).newThread(this::run);
      thread.start();
    }
  }
}
