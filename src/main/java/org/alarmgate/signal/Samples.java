package org.alarmgate.signal;

import java.util.Arrays;

/** Arithmetic on runs of samples. No method changes its arguments. */
public final class Samples {
  private Samples() {}

  /** Draws a straight line across every gap, and holds the nearest value at the ends. */
  public static float[] bridge(float[] samples) {
    float[] out = samples.clone();
    for (int gap = nextGap(out, 0); gap < out.length; gap = nextGap(out, gap)) {
      int last = gap - 1;
      int next = gap;
      while (next < out.length && !Float.isFinite(out[next])) {
        next++;
      }
      for (; gap < next; gap++) {
        if (next == out.length) {
          out[gap] = last < 0 ? 0 : out[last];
        } else {
          out[gap] =
              last < 0
                  ? out[next]
                  : out[last] + (out[next] - out[last]) * (gap - last) / (next - last);
        }
      }
    }
    return out;
  }

  /** The first sample from {@code from} on that is not finite, or else the length. */
  static int nextGap(float[] samples, int from) {
    for (int i = from; i < samples.length; i++) {
      if (!Float.isFinite(samples[i])) {
        return i;
      }
    }
    return samples.length;
  }

  /** The mean of the {@code width} samples around each sample; of fewer at the ends. */
  public static float[] movingMean(float[] samples, int width) {
    int half = width / 2;
    float[] out = new float[samples.length];
    double sum = 0;
    for (int i = 0; i < Math.min(half, samples.length); i++) {
      sum += samples[i];
    }
    double share = 1.0 / (2 * half + 1);
    for (int i = 0; i < out.length; i++) {
      if (i > half && i + half < out.length) {
        sum += (double) samples[i + half] - samples[i - half - 1];
        out[i] = (float) (sum * share);
      } else {
        sum +=
            (i + half < out.length ? (double) samples[i + half] : 0)
                - (i > half ? samples[i - half - 1] : 0);
        out[i] = (float) (sum / (Math.min(out.length, i + half + 1) - Math.max(0, i - half)));
      }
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
      out[i] = (float) Math.sqrt(Math.abs(out[i]));
    }
    return out;
  }

  /** Highest less lowest valid sample in a range, which may overhang the ends; 0 if none. */
  public static double span(float[] samples, int from, int to) {
    return span(samples, from, to, Float.POSITIVE_INFINITY);
  }

  /** Likewise, but it stops looking once the span is above {@code enough}. */
  static double span(float[] samples, int from, int to, double enough) {
    float low = Float.POSITIVE_INFINITY;
    float high = Float.NEGATIVE_INFINITY;
    int end = Math.min(samples.length, to);
    for (int i = Math.max(0, from); i < end; i++) {
      float sample = samples[i];
      if (sample < low || sample > high) {
        low = sample < low ? sample : low;
        high = sample > high ? sample : high;
        if ((double) high - low > enough) {
          break;
        }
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
