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
    for (int gap = Samples.nextGap(samples, 0); gap < samples.length; ) {
      int next = gap;
      while (next < samples.length && Float.isNaN(samples[next])) {
        next++;
      }
      if (next - gap > BRIDGED_SAMPLES) {
        Arrays.fill(missing, gap, next, true);
      }
      gap = Samples.nextGap(samples, next);
    }
    return new Trace(waveform.channel(), Samples.bridge(samples), missing);
  }

  private static void toUnitSpan(float[] samples) {
    double span = Samples.span(samples, 0, samples.length);
    int first = 0;
    while (first < samples.length && Float.isNaN(samples[first])) {
      first++;
    }
    double origin = first < samples.length ? samples[first] : 0;
    double scale = span > 0 ? 1 / span : 1;
    for (int i = first; i < samples.length; i++) {
      samples[i] = (float) ((samples[i] - origin) * scale);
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
    int end = indexOf(to);
    for (int i = indexOf(from); i < end; i++) {
      count += missing[i] ? 1 : 0;
    }
    return count / RATE_HZ + Math.max(0, Math.min(to, start()) - from);
  }

  /** Whether the last second is there, but for {@link #REACH_SECONDS}. */
  public boolean reachesEnd() {
    return reaches(0);
  }

  /** Likewise, the second before a time. */
  public boolean reaches(double time) {
    return missingSeconds(time - 1, time) <= REACH_SECONDS;
  }

  /** Highest less lowest sample between two times. */
  public double span(double from, double to) {
    return Samples.span(samples, indexOf(from), indexOf(to));
  }

  /** Whether it holds one value between two times, as a monitor sends for a loose sensor. */
  public boolean isConstant(double from, double to) {
    return Samples.span(samples, indexOf(from), indexOf(to), CONSTANT) <= CONSTANT;
  }
}
