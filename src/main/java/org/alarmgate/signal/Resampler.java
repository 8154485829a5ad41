package org.alarmgate.signal;

import java.time.Duration;
import java.time.Instant;

/** Moves a waveform onto another rate with a Lanczos kernel, which also stops aliasing. */
public final class Resampler {
  private static final int LOBES = 3;
  private static final int STEPS_PER_LOBE = 512;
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
    float[] filled = Samples.bridge(source);
    float[] out = new float[count];
    double reach = LOBES * Math.max(1, step);
    double stepsPerSample = LOBES * STEPS_PER_LOBE / reach;
    for (int i = 0; i < count; i++) {
      double position = offset + i * step;
      double own = Math.floor(position + 1e-3);
      if (own < 0 || own >= source.length || !Float.isFinite(source[(int) own])) {
        out[i] = Float.NaN;
        continue;
      }
      double sum = 0;
      double weights = 0;
      int last = (int) Math.min(source.length - 1, position + reach);
      for (int j = (int) Math.max(0, Math.ceil(position - reach)); j <= last; j++) {
        double weight = KERNEL[(int) (Math.abs(j - position) * stepsPerSample + 0.5)];
        sum += weight * filled[j];
        weights += weight;
      }
      out[i] = position >= source.length - 1 ? filled[source.length - 1] : (float) (sum / weights);
    }
    return out;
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
