package org.alarmgate.signal;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;

/**
 * Evenly spaced samples of one channel, in the unit of its type. NaN is a missing or invalid
 * sample.
 *
 * @param start time of the first sample, on the monitor's clock
 * @param samples never changed once they are in a waveform
 */
@SuppressWarnings("ArrayRecordComponent") // Minutes of signal are too large to copy or box.
public record Waveform(Channel channel, Instant start, double rateHz, float[] samples) {
  /** The open end: one period after the last sample. */
  public Instant end() {
    return timeOf(samples.length);
  }

  /** Likewise, of the last sample that is valid; the start if there is none. */
  public Instant validEnd() {
    int count = samples.length;
    while (count > 0 && !Float.isFinite(samples[count - 1])) {
      count--;
    }
    return timeOf(count);
  }

  public Instant timeOf(int index) {
    return start.plusNanos(Math.round(index * 1e9 / rateHz));
  }

  /** The samples from {@code from} up to but not including {@code to}; possibly none. */
  public Waveform slice(Instant from, Instant to) {
    int first = firstAtOrAfter(from);
    int last = Math.max(first, firstAtOrAfter(to));
    return last - first == samples.length && first == 0
        ? this
        : new Waveform(channel, timeOf(first), rateHz, Arrays.copyOfRange(samples, first, last));
  }

  private int firstAtOrAfter(Instant time) {
    Duration offset = Duration.between(start, time);
    double position = (offset.toSeconds() + offset.toNanosPart() / 1e9) * rateHz;
    // The slack absorbs the rounding of times to nanoseconds.
    return (int) Math.max(0, Math.min(samples.length, Math.ceil(position - 1e-4)));
  }
}
