package org.alarmgate.gateway;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.alarmgate.testing.Hl7;

/** A loop, and a wall clock beside it, that move only when a test says so. */
final class ManualLoop extends VirtualLoop {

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
          return Hl7.T0.plusNanos(nanos()).plus(wallClockError);
        }
      };
}
