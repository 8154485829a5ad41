package org.alarmgate.gateway;

import java.time.Duration;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;

/** A {@link Loop} on the caller's thread, whose time moves only when it is told to. */
class VirtualLoop implements Loop {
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

  /** Runs each task that falls due, at its own time. */
  void advance(Duration time) {
    long until = now + time.toNanos();
    while (!tasks.isEmpty() && tasks.element().due() <= until) {
      Task task = tasks.remove();
      now = Math.max(now, task.due());
      task.work().run();
    }
    now = until;
  }

  void dropTasks() {
    tasks.clear();
  }
}
