package org.alarmgate.gateway.runtime;

import java.time.Duration;
import java.util.function.LongSupplier;

/**
 * A monotonic clock that stands still while the process is paused. Timeouts on others use it, since
 * a pause says nothing about them. It must be read several times a second. Thread-safe.
 */
public final class AwakeClock {
  /** A longer gap between two readings means that the process was paused. */
  private static final long PAUSE_NANOS = Duration.ofSeconds(1).toNanos();

  private final LongSupplier uptime;
  private long read;
  private long awake;

  public AwakeClock(LongSupplier uptime) {
    this.uptime = uptime;
    this.read = uptime.getAsLong();
  }

  public synchronized long nanos() {
    long now = uptime.getAsLong();
    awake += now - read > PAUSE_NANOS ? 0 : now - read;
    read = now;
    return awake;
  }
}
