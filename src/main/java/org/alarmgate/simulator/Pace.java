package org.alarmgate.simulator;

import java.time.Clock;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.TimeUnit;

/**
 * When each moment of a stay is played, and what the monitor's clock says then. The two agree at
 * the alarm, so that the alarm carries about the time at which it is sent.
 */
public final class Pace {
  private final double speed;
  private final Duration alarmAt;
  private final long alarmNanos;
  private final OffsetDateTime start;

  private Pace(Clock clock, double speed, Duration alarmAt, Duration alarmIn) {
    this.speed = speed;
    this.alarmAt = alarmAt;
    this.alarmNanos = System.nanoTime() + alarmIn.toNanos();
    // HL7 times are written to the millisecond, and rounding must not move a sample.
    this.start =
        OffsetDateTime.now(clock).plus(alarmIn).minus(alarmAt).truncatedTo(ChronoUnit.MILLIS);
  }

  /** From the first sample on, at a multiple of real time; infinity for as fast as possible. */
  public static Pace fromStart(Clock clock, Stay stay, double speed) {
    Duration alarmAt = stay.cue().at();
    return new Pace(clock, speed, alarmAt, Duration.ofNanos((long) (alarmAt.toNanos() / speed)));
  }

  /** In real time with the alarm due soon; what lies in the past is played as fast as possible. */
  public static Pace alarmingIn(Clock clock, Stay stay, Duration alarmIn) {
    return new Pace(clock, 1, stay.cue().at(), alarmIn);
  }

  /** The monitor's time at the first sample. */
  OffsetDateTime start() {
    return start;
  }

  /** Returns once the moment, counted from the first sample, is due. */
  void await(Duration moment) throws InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    long due = alarmNanos + (long) (moment.minus(alarmAt).toNanos() / speed);
    TimeUnit.NANOSECONDS.sleep(due - System.nanoTime());
  }
}
