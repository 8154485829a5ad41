package org.alarmgate.signal;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;

/**
 * One channel's signal up to a moment of judgement, at the rate that all analysis uses. Times are
 * seconds from that moment, so negative.
 */
public final class Trace {
  public static final double RATE_HZ = 125;

  /** How far short of the moment a channel may stop and still count as reaching it (S3). */
  public static final double REACH_SECONDS = 0.25;

  /** A gap this short hides no beat; monitors mark single clipped samples invalid. */
  private static final int BRIDGED_SAMPLES = 8;

  /** In mV or mmHg. No body or amplifier gives more, and squares of it still fit a float. */
  private static final float IMPOSSIBLE = 1e4f;

  /** In mV, mmHg, or shares of the pleth's range: rounding, and less than any real noise. */
  private static final double CONSTANT = 1e-4;

  private final Channel channel;
  private final float[] samples;
  private final boolean[] missing;

  private Trace(Channel channel, float[] samples, boolean[] missing) {
    this.channel = channel;
    this.samples = samples;
    this.missing = missing;
  }

  /** At most {@code length} of signal, from its first valid sample on. */
  public static Trace before(Waveform waveform, Instant end, Duration length) {
    float[] all = Resampler.before(waveform, end, length, RATE_HZ).samples();
    if (waveform.channel().type() == Channel.Type.PLETH) {
      toUnitSpan(all);
    }
    int first = all.length;
    for (int i = all.length - 1; i >= 0; i--) {
      if (Math.abs(all[i]) < IMPOSSIBLE) {
        first = i;
      } else {
        all[i] = Float.NaN;
      }
    }
    float[] samples = Arrays.copyOfRange(all, first, all.length);
    boolean[] missing = new boolean[samples.length];
    int gap = 0;
    for (int i = 0; i < samples.length; i++) {
      gap = Float.isNaN(samples[i]) ? gap + 1 : 0;
      if (gap > BRIDGED_SAMPLES) {
        Arrays.fill(missing, i - BRIDGED_SAMPLES, i + 1, true);
      }
    }
    return new Trace(waveform.channel(), Samples.bridge(samples), missing);
  }

  private static void toUnitSpan(float[] samples) {
    double span = Samples.span(samples, 0, samples.length);
    double origin = Double.NaN;
    for (int i = 0; i < samples.length; i++) {
      origin = Double.isNaN(origin) ? samples[i] : origin;
      samples[i] = (float) ((samples[i] - origin) / (span > 0 ? span : 1));
    }
  }

  public Channel channel() {
    return channel;
  }

  /** With the gaps bridged. Not to be changed. */
  float[] samples() {
    return samples;
  }

  /** The time of the first sample. */
  public double start() {
    return timeOf(0);
  }

  double timeOf(int index) {
    return (index - samples.length) / RATE_HZ;
  }

  /** The nearest sample, or the array's length for the end. */
  int indexOf(double time) {
    return (int) Math.max(0, Math.min(samples.length, samples.length + Math.round(time * RATE_HZ)));
  }

  /** How many seconds between two times have no signal. */
  public double missingSeconds(double from, double to) {
    int count = 0;
    for (int i = indexOf(from); i < indexOf(to); i++) {
      count += missing[i] ? 1 : 0;
    }
    return count / RATE_HZ + Math.max(0, Math.min(to, start()) - from);
  }

  /** Whether the last second is there, but for {@link #REACH_SECONDS}. */
  public boolean reachesEnd() {
    return missingSeconds(-1, 0) <= REACH_SECONDS;
  }

  /** Highest less lowest sample between two times. */
  public double span(double from, double to) {
    return Samples.span(samples, indexOf(from), indexOf(to));
  }

  /** Whether it holds one value between two times, as a monitor sends for a loose sensor. */
  public boolean isConstant(double from, double to) {
    return span(from, to) <= CONSTANT;
  }
}
