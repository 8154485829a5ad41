package org.alarmgate.testing;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.alarmgate.gateway.runtime.VirtualEventLoop;

/** A loop, and a wall clock beside it, that move only when a test says so. */
public final class ManualLoop extends VirtualEventLoop {

  /** Added to the wall clock alone, as when it is set. */
  public Duration wallClockError = Duration.ZERO;

  public final Clock clock =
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
          return Hl7.T0.plusNanos(nanos()).plus(wallClockError);
        }
      };
}
