package org.alarmgate.gateway.runtime;

import java.time.Duration;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Supplier;

/** A {@link EventLoop} on the caller's thread, whose time moves only when it is told to. */
public class VirtualEventLoop implements EventLoop {
  private record Task(long due, long number, Runnable work) {}

  private final Queue<Task> tasks =
      new PriorityQueue<>(Comparator.comparingLong(Task::due).thenComparingLong(Task::number));
  private long now;
  private long count;

  @Override
  public long nanos() {
    return now;
  }

  @Override
  public void at(long dueNanos, Runnable task) {
    tasks.add(new Task(dueNanos, count++, task));
  }

  @Override
  public void execute(Runnable task) {
    at(now, task);
  }

  @Override
  public <T> T call(Supplier<T> work) {
    return work.get();
  }

  /** Runs each task that falls due, at its own time. */
  public void advance(Duration time) {
    long until = now + time.toNanos();
    while (!tasks.isEmpty() && tasks.element().due() <= until) {
      Task task = tasks.remove();
      now = Math.max(now, task.due());
      task.work().run();
    }
    now = until;
  }

  public void dropTasks() {
    tasks.clear();
  }
}
