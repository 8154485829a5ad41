package org.alarmgate.cli.common;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Turns Ctrl-C or SIGTERM into an interrupt of the thread that made this, which then ends as usual.
 * A shutdown hook could give exit code 0 only by halting, which leaves temporary files behind.
 */
public final class StopSignal implements AutoCloseable {
  private static final Duration GRACE = Duration.ofSeconds(45);

  private final Thread worker = Thread.currentThread();
  private final Map<String, Object> earlier = new HashMap<>();
  private boolean interruptible;
  private boolean raised;

  public StopSignal() {
    Object handler =
        MethodHandleProxies.asInterfaceInstance(type("SignalHandler"), raiser(this::stop));
    for (String name : List.of("INT", "TERM")) {
      earlier.put(name, handle(name, handler));
    }
  }

  /** Work that ends early when it is interrupted. */
  public interface Work {
    void run() throws InterruptedException;
  }

  /** Runs until the work is done or the signal comes. Nothing else is ever interrupted. */
  public void runUntilRaised(Work work) {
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
    CompletableFuture.delayedExecutor(GRACE.toSeconds(), TimeUnit.SECONDS)
        .execute(() -> System.exit(Exit.CHECK_FAILED));
  }

  @Override
  public void close() {
    earlier.forEach(StopSignal::handle);
  }

  /**
   * By reflection, because javac's warning about sun.misc cannot be suppressed. JEP 260 keeps it
   * available.
   */
  private static Object handle(String name, Object handler) {
    try {
      Class<?> signal = type("Signal");
      return signal
          .getMethod("handle", signal, type("SignalHandler"))
          .invoke(null, signal.getConstructor(String.class).newInstance(name), handler);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot handle SIG" + name, e);
    }
  }

  private static MethodHandle raiser(Runnable task) {
    try {
      return MethodHandles.dropArguments(
          MethodHandles.publicLookup()
              .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
              .bindTo(task),
          0,
          Object.class);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Runnable has no run", e);
    }
  }

  private static Class<?> type(String name) {
    try {
      return Class.forName("sun.misc." + name);
    } catch (ClassNotFoundException e) {
      throw new LinkageError("this Java runtime lacks the module jdk.unsupported", e);
    }
  }
}
