package org.alarmgate.cli;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Turns Ctrl-C into an interrupt of the thread that made this, and keeps the JVM alive until that
 * thread has tidied up and closed it.
 */
final class StopSignal implements AutoCloseable {
  private static final Duration GRACE = Duration.ofSeconds(45);

  private final CountDownLatch closed = new CountDownLatch(1);
  private final Thread worker = Thread.currentThread();
  private final Thread hook = new Thread(this::stop, "alarmgate-stop");
  private boolean interruptible;
  private boolean raised;

  StopSignal() {
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /** Work that ends early when it is interrupted. */
  interface Work {
    void run() throws InterruptedException;
  }

  /** Runs until the work is done or the signal comes. Nothing else is ever interrupted. */
  void runUntilRaised(Work work) {
    try {
      if (allowInterrupt(true)) {
        work.run();
      }
    } catch (InterruptedException e) {
      // This is the stop that was asked for.
    } finally {
      allowInterrupt(false);
      Thread.interrupted();
    }
  }

  private synchronized boolean allowInterrupt(boolean allowed) {
    interruptible = allowed;
    return !raised;
  }

  private void stop() {
    synchronized (this) {
      raised = true;
      if (interruptible) {
        worker.interrupt();
      }
    }
    try {
      if (closed.await(GRACE.toSeconds(), TimeUnit.SECONDS)) {
        // The JVM would report the signal, 130 or 143, for what is the normal way to end.
        Runtime.getRuntime().halt(Main.OK);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    closed.countDown();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException e) {
      // The hook is already running, and ends the JVM.
    }
  }
}
