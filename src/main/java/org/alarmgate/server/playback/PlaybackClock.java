package org.alarmgate.server.playback;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongSupplier;

/** A wall clock that runs with a virtual event loop, and is set by each captured message. */
final class PlaybackClock extends Clock {
  private final LongSupplier nanos;
  private final ZoneId zone;

  /** The time at which {@link #nanos} was zero. Shared with the copies for other zones. */
  private final AtomicReference<Instant> origin;

  PlaybackClock(LongSupplier nanos, ZoneId zone) {
    this(nanos, zone, new AtomicReference<>(Instant.EPOCH));
  }

  private PlaybackClock(LongSupplier nanos, ZoneId zone, AtomicReference<Instant> origin) {
    this.nanos = nanos;
    this.zone = zone;
    this.origin = origin;
  }

  void set(Instant now) {
    origin.set(now.minusNanos(nanos.getAsLong()));
  }

  @Override
  public ZoneId getZone() {
    return zone;
  }

  @Override
  public Clock withZone(ZoneId other) {
    return new PlaybackClock(nanos, other, origin);
  }

  @Override
  public Instant instant() {
    return requireNonNull(origin.get()).plusNanos(nanos.getAsLong());
  }
}
