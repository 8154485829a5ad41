package org.alarmgate.signal;

import java.util.Arrays;

/** Arithmetic on runs of samples. No method changes its arguments. */
public final class Samples {
  private Samples() {}

  /** Draws a straight line across every gap, and holds the nearest value at the ends. */
  public static float[] bridge(float[] samples) {
    float[] out = samples.clone();
    int last = -1;
    for (int i = 0; i < out.length; i++) {
      if (Float.isFinite(out[i])) {
        for (int j = last + 1; j < i; j++) {
          out[j] = last < 0 ? out[i] : out[last] + (out[i] - out[last]) * (j - last) / (i - last);
        }
        last = i;
      }
    }
    Arrays.fill(out, last + 1, out.length, last < 0 ? 0 : out[last]);
    return out;
  }

  /** The mean of the {@code width} samples around each sample; of fewer at the ends. */
  public static float[] movingMean(float[] samples, int width) {
    double[] sums = new double[samples.length + 1];
    for (int i = 0; i < samples.length; i++) {
      sums[i + 1] = sums[i] + samples[i];
    }
    float[] out = new float[samples.length];
    for (int i = 0; i < out.length; i++) {
      int from = Math.max(0, i - width / 2);
      int to = Math.min(out.length, i + width / 2 + 1);
      out[i] = (float) ((sums[to] - sums[from]) / (to - from));
    }
    return out;
  }

  /** The root mean square of the {@code width} samples around each sample. */
  public static float[] envelope(float[] samples, int width) {
    float[] squares = new float[samples.length];
    for (int i = 0; i < squares.length; i++) {
      squares[i] = samples[i] * samples[i];
    }
    float[] out = movingMean(squares, width);
    for (int i = 0; i < out.length; i++) {
      out[i] = (float) Math.sqrt(Math.max(0, out[i]));
    }
    return out;
  }

  /** Highest less lowest valid sample in a range, which may overhang the ends; 0 if none. */
  public static double span(float[] samples, int from, int to) {
    float low = Float.POSITIVE_INFINITY;
    float high = Float.NEGATIVE_INFINITY;
    for (int i = Math.max(0, from); i < Math.min(samples.length, to); i++) {
      if (samples[i] < low) {
        low = samples[i];
      }
      if (samples[i] > high) {
        high = samples[i];
      }
    }
    return high > low ? (double) high - low : 0;
  }

  /** The root mean square of a range, which may overhang the ends; 0 if it is empty. */
  public static double rms(float[] samples, int from, int to) {
    double sum = 0;
    int count = 0;
    for (int i = Math.max(0, from); i < Math.min(samples.length, to); i++) {
      sum += samples[i] * samples[i];
      count++;
    }
    return count == 0 ? 0 : Math.sqrt(sum / count);
  }

  /**
   * Pearson's correlation of {@code length} samples of each array, over the part where both have
   * samples; 0 where either is flat.
   */
  public static double correlation(float[] a, int fromA, float[] b, int fromB, int length) {
    int first = Math.max(0, Math.max(-fromA, -fromB));
    int last = Math.min(length, Math.min(a.length - fromA, b.length - fromB));
    double sumA = 0;
    double sumB = 0;
    double squaresA = 0;
    double squaresB = 0;
    double products = 0;
    for (int i = first; i < last; i++) {
      double x = a[fromA + i];
      double y = b[fromB + i];
      sumA += x;
      sumB += y;
      squaresA += x * x;
      squaresB += y * y;
      products += x * y;
    }
    int n = last - first;
    double spread = (n * squaresA - sumA * sumA) * (n * squaresB - sumB * sumB);
    return n < 3 || spread <= 0 ? 0 : (n * products - sumA * sumB) / Math.sqrt(spread);
  }

  /** The value below which {@code share} of the values lie, interpolated; 0 if there are none. */
  public static double quantile(double[] values, double share) {
    if (values.length == 0) {
      return 0;
    }
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    double position = share * (sorted.length - 1);
    int below = (int) position;
    int above = Math.min(sorted.length - 1, below + 1);
    return sorted[below] + (position - below) * (sorted[above] - sorted[below]);
  }

  public static double median(double[] values) {
    return quantile(values, 0.5);
  }

  /** 0 at {@code zero}, 1 at {@code one}, straight between and level beyond: a soft threshold. */
  public static double ramp(double value, double zero, double one) {
    return Math.max(0, Math.min(1, (value - zero) / (one - zero)));
  }
}
