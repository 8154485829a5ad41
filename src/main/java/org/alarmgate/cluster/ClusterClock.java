package org.alarmgate.cluster;

import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * The time that the nodes agree on, which is the database's, and how long this process has really
 * run. Thread-safe.
 */
final class ClusterClock {
  /** A longer gap between two ticks means that the process was paused. */
  private static final long PAUSE_MILLIS = 1000;

  /** For this long after a pause, a message may have lain in its socket all through it. */
  private static final long AFTERMATH_MILLIS = 10_000;

  private final LongSupplier nanos;
  private long offset;
  private long ticked;
  private long awake;
  private long pauseBegan;
  private long pauseEnded;

  /** It begins at {@code wallMillis}, until the database can be asked. */
  ClusterClock(LongSupplier nanos, long wallMillis) {
    this.nanos = nanos;
    ticked = uptime();
    offset = wallMillis - ticked;
    pauseEnded = ticked - AFTERMATH_MILLIS;
  }

  /** Milliseconds since 1970. */
  synchronized long millis() {
    return uptime() + offset;
  }

  /** A time of the cluster on this process's monotonic clock; never one to come (S4). */
  long nanosOf(long millis) {
    return nanos.getAsLong() - TimeUnit.MILLISECONDS.toNanos(Math.max(0, millis() - millis));
  }

  /** Moves no further than the answer proves it must, so a slow answer does no harm. */
  void follow(LongSupplier database) {
    long before = uptime();
    long theirs = database.getAsLong();
    synchronized (this) {
      offset = Math.max(theirs - uptime() - 1, Math.min(offset, theirs - before + 1));
    }
  }

  /**
   * Milliseconds that leave pauses out, for timeouts: a pause says nothing of the others. To be
   * called several times a second.
   */
  synchronized long awake() {
    long now = uptime();
    if (now - ticked > PAUSE_MILLIS) {
      pauseBegan = ticked - pauseEnded < AFTERMATH_MILLIS ? Math.min(pauseBegan, ticked) : ticked;
      pauseEnded = now;
    } else {
      awake += now - ticked;
    }
    ticked = now;
    return awake;
  }

  /** When a message that is read now may have been sent. */
  synchronized long earliest() {
    var unused = awake();
    return offset + (ticked - pauseEnded < AFTERMATH_MILLIS ? pauseBegan : ticked);
  }

  private long uptime() {
    return Math.floorDiv(nanos.getAsLong(), 1_000_000);
  }
}
