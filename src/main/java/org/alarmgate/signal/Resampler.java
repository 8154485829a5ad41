package org.alarmgate.signal;

import java.time.Duration;
import java.time.Instant;

/** Moves a waveform onto another rate with a Lanczos kernel, which also stops aliasing. */
public final class Resampler {
  private static final int LOBES = 3;
  private static final int STEPS_PER_LOBE = 512;
  private static final int MAX_PERIOD = 250;
  private static final float[] KERNEL = kernel();

  private Resampler() {}

  /**
   * The {@code length} of signal before {@code end}, NaN where the source has none. Nothing from
   * {@code end} on is read.
   */
  public static Waveform before(Waveform source, Instant end, Duration length, double rateHz) {
    int count = (int) Math.round(seconds(length) * rateHz);
    Instant start = end.minusNanos(Math.round(count * 1e9 / rateHz));
    Waveform cut = source.slice(start.minusSeconds(1), end);
    double offset = seconds(Duration.between(cut.start(), start)) * cut.rateHz();
    return new Waveform(
        source.channel(), start, rateHz, read(cut.samples(), offset, cut.rateHz() / rateHz, count));
  }

  /** All the samples at another rate, starting at the same time. */
  public static float[] resample(float[] samples, double fromHz, double toHz) {
    return read(samples, 0, fromHz / toHz, (int) Math.round(samples.length * toHz / fromHz));
  }

  public static double seconds(Duration duration) {
    return duration.toSeconds() + duration.toNanosPart() / 1e9;
  }

  private static float[] read(float[] source, double offset, double step, int count) {
    boolean whole = Samples.nextGap(source, 0) == source.length;
    float[] filled = whole ? source : Samples.bridge(source);
    float[] out = new float[count];
    double reach = LOBES * Math.max(1, step);
    // Away from the ends, the weights repeat with this period.
    int period = period(step);
    int first = (int) Math.min(count, Math.max(0, Math.ceil((reach + 1 - offset) / step)));
    int end =
        period == 0
            ? first
            : (int) Math.max(first, Math.min(count, (source.length - 3 - reach - offset) / step));
    for (int phase = 0; phase < period && first + phase < end; phase++) {
      double position = offset + (first + phase) * step;
      int from = (int) Math.ceil(position - reach);
      double[] weights = weights(position, from, (int) (position + reach), reach);
      convolve(
          filled, from, (int) Math.round(period * step), weights, out, first + phase, period, end);
    }
    for (int i = 0; i < count; i++) {
      if (whole && i == first && end > first) {
        i = end - 1;
        continue;
      }
      double position = offset + i * step;
      double own = Math.floor(position + 1e-3);
      if (own < 0 || own >= source.length || !Float.isFinite(source[(int) own])) {
        out[i] = Float.NaN;
      } else if (position >= source.length - 1) {
        out[i] = filled[source.length - 1];
      } else if (i < first || i >= end) {
        int from = (int) Math.max(0, Math.ceil(position - reach));
        convolve(
            filled,
            from,
            0,
            weights(position, from, (int) Math.min(source.length - 1, position + reach), reach),
            out,
            i,
            1,
            i + 1);
      }
    }
    return out;
  }

  /** After how many outputs a whole number of samples has passed; 0 if that takes too many. */
  private static int period(double step) {
    for (int period = 1; period <= MAX_PERIOD; period++) {
      if (Math.abs(period * step - Math.rint(period * step)) < 1e-9) {
        return period;
      }
    }
    return 0;
  }

  /** Of the samples {@code from} to {@code last}. They add up to 1. */
  private static double[] weights(double position, int from, int last, double reach) {
    double stepsPerSample = LOBES * STEPS_PER_LOBE / reach;
    double[] weights = new double[last - from + 1];
    double sum = 0;
    for (int j = 0; j < weights.length; j++) {
      weights[j] = KERNEL[(int) (Math.abs(from + j - position) * stepsPerSample + 0.5)];
      sum += weights[j];
    }
    for (int j = 0; j < weights.length; j++) {
      weights[j] /= sum;
    }
    return weights;
  }

  /**
   * Fills every {@code period}th output from {@code first} to {@code end}, moving on by {@code
   * stride} samples for each.
   */
  private static void convolve(
      float[] samples,
      int from,
      int stride,
      double[] weights,
      float[] out,
      int first,
      int period,
      int end) {
    int i = first;
    int at = from;
    // Four sums at once, since each addition has to wait for the one before.
    for (; i + 3 * period < end; i += 4 * period, at += 4 * stride) {
      double a = 0;
      double b = 0;
      double c = 0;
      double d = 0;
      for (int j = 0; j < weights.length; j++) {
        double weight = weights[j];
        a += weight * samples[at + j];
        b += weight * samples[at + stride + j];
        c += weight * samples[at + 2 * stride + j];
        d += weight * samples[at + 3 * stride + j];
      }
      out[i] = (float) a;
      out[i + period] = (float) b;
      out[i + 2 * period] = (float) c;
      out[i + 3 * period] = (float) d;
    }
    for (; i < end; i += period, at += stride) {
      double sum = 0;
      for (int j = 0; j < weights.length; j++) {
        sum += weights[j] * samples[at + j];
      }
      out[i] = (float) sum;
    }
  }

  private static float[] kernel() {
    float[] kernel = new float[LOBES * STEPS_PER_LOBE + 2];
    kernel[0] = 1;
    for (int i = 1; i < LOBES * STEPS_PER_LOBE; i++) {
      double x = Math.PI * i / STEPS_PER_LOBE;
      kernel[i] = (float) (LOBES * Math.sin(x) * Math.sin(x / LOBES) / (x * x));
    }
    return kernel;
  }
}
