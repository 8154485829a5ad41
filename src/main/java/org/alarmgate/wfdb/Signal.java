package org.alarmgate.wfdb;

import java.time.Instant;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Waveform;

/**
 * One signal of a record. A count is {@code sample * gain + baseline}.
 *
 * @param gain counts per unit of the channel: per millivolt for ECG, per mmHg for pressure
 * @param baseline the count that stands for zero
 * @param samples in the channel's unit, NaN where invalid; never changed
 */
@SuppressWarnings("ArrayRecordComponent") // Minutes of signal are too large to copy or box.
public record Signal(Channel channel, double rateHz, double gain, int baseline, float[] samples) {
  public Waveform startingAt(Instant start) {
    return new Waveform(channel, start, rateHz, samples);
  }
}
