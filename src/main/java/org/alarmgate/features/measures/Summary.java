package org.alarmgate.features.measures;

import java.util.Arrays;

/** Order statistics and moments of some values. Those of no values are 0 or NaN. */
public final class Summary {
  private static final int MODE_BINS = 64;

  private final double[] sorted;
  private final double mean;
  private final double[] moments = new double[5];

  public Summary(double[] values) {
    sorted = values.clone();
    Arrays.sort(sorted);
    double sum = 0;
    for (double value : sorted) {
      sum += value;
    }
    // Rounding in the sum must not give a flat line a shape.
    mean = range() == 0 ? min() : sum / sorted.length;
    for (double value : sorted) {
      double d = value - mean;
      moments[2] += d * d / sorted.length;
      moments[3] += d * d * d / sorted.length;
      moments[4] += d * d * d * d / sorted.length;
    }
  }

  public static Summary of(float[] samples) {
    return new Summary(widen(samples));
  }

  public static double[] widen(float[] samples) {
    double[] values = new double[samples.length];
    Arrays.setAll(values, i -> samples[i]);
    return values;
  }

  public double quantile(double share) {
    if (sorted.length == 0) {
      return 0;
    }
    double position = share * (sorted.length - 1);
    int below = (int) position;
    int above = Math.min(sorted.length - 1, below + 1);
    return sorted[below] + (position - below) * (sorted[above] - sorted[below]);
  }

  public double min() {
    return quantile(0);
  }

  public double max() {
    return quantile(1);
  }

  public double range() {
    return max() - min();
  }

  public double median() {
    return quantile(0.5);
  }

  public double interquartileRange() {
    return quantile(0.75) - quantile(0.25);
  }

  public double mean() {
    return mean;
  }

  public double variance() {
    return moments[2];
  }

  public double deviation() {
    return Math.sqrt(moments[2]);
  }

  public double skewness() {
    return moments[3] / Math.pow(moments[2], 1.5);
  }

  /** 3 for a normal distribution. */
  public double kurtosis() {
    return moments[4] / (moments[2] * moments[2]);
  }

  public double meanSquare() {
    return moments[2] + mean * mean;
  }

  /** The middle of the fullest of 64 bins: measured values seldom repeat exactly. */
  public double mode() {
    double[] shares = histogram(MODE_BINS, min(), max());
    int fullest = 0;
    for (int bin = 1; bin < MODE_BINS; bin++) {
      fullest = shares[bin] > shares[fullest] ? bin : fullest;
    }
    return min() + (fullest + 0.5) * range() / MODE_BINS;
  }

  /** The share of the values in each of equal bins; the outer bins take what lies beyond. */
  public double[] histogram(int bins, double low, double high) {
    double[] shares = new double[bins];
    double perUnit = high > low ? bins / (high - low) : 0;
    for (double value : sorted) {
      shares[Math.max(0, Math.min(bins - 1, (int) ((value - low) * perUnit)))]++;
    }
    Arrays.setAll(shares, bin -> shares[bin] / sorted.length);
    return shares;
  }
}
