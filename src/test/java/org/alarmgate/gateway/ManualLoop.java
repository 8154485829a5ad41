package org.alarmgate.gateway;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import org.alarmgate.testing.Hl7;

/** A loop, and a wall clock beside it, that move only when a test says so. */
final class ManualLoop implements Loop {
  private record Task(long due, long number, Runnable work) {}

  private final Queue<Task> tasks =
      new PriorityQueue<>(Comparator.comparingLong(Task::due).thenComparingLong(Task::number));
  private long now;
  private long count;

  /** Added to the wall clock alone, as when it is set. */
  Duration wallClockError = Duration.ZERO;

  final Clock clock =
      new Clock() {
        @Override
        public ZoneId getZone() {
          return ZoneOffset.UTC;
        }

        @Override
        public Clock withZone(ZoneId zone) {
          throw new UnsupportedOperationException();
        }

        @Override
        public Instant instant() {
          return Hl7.T0.plusNanos(now).plus(wallClockError);
        }
      };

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

  void advance(Duration time) {
    long until = now + time.toNanos();
    while (!tasks.isEmpty() && tasks.peek().due() <= until) {
      Task task = tasks.remove();
      now = Math.max(now, task.due());
      task.work().run();
    }
    now = until;
  }

  /** As a crash does. */
  void dropTasks() {
    tasks.clear();
  }
}
