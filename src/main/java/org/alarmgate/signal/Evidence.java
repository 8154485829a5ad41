package org.alarmgate.signal;

import java.time.Duration;
import java.time.Instant;
import java.util.List;

/**
 * The signal that an alarm is judged on: at most one waveform a channel, each at its own rate and
 * with its own start and end. A scorer reads nothing before {@link #HISTORY} ahead of the alarm,
 * and nothing from {@code until} on.
 *
 * @param until the alarm's time for a real-time verdict; later when signal has come since
 */
public record Evidence(Instant alarmAt, Instant until, List<Waveform> waveforms) {
  public static final Duration HISTORY = Duration.ofMinutes(5);

  /** S3: signal that ends no more than this before an alarm is judged where it ends. */
  public static final Duration MAX_SHORTFALL = Duration.ofSeconds(1);

  /** Signal that ends earlier, up to this, can still show that an alarm is true. */
  public static final Duration MAX_SHORTFALL_IF_TRUE = Duration.ofSeconds(10);

  public Evidence {
    waveforms = List.copyOf(waveforms);
  }

  public static Evidence at(Instant alarmAt, List<Waveform> waveforms) {
    return new Evidence(alarmAt, alarmAt, waveforms);
  }
}
