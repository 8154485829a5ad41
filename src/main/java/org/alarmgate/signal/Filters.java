package org.alarmgate.signal;

/**
 * Second-order Butterworth filters, run forwards and backwards so that they shift nothing in time.
 * They read the whole array: cut the signal at the alarm first. Gaps are bridged.
 */
public final class Filters {
  private Filters() {}

  public static float[] bandPass(float[] samples, double rateHz, double lowHz, double highHz) {
    return lowPass(highPass(samples, rateHz, lowHz), rateHz, highHz);
  }

  /** A corner too near half the sampling rate leaves the signal as it is. */
  public static float[] lowPass(float[] samples, double rateHz, double cornerHz) {
    if (cornerHz > 0.45 * rateHz) {
      return Samples.bridge(samples);
    }
    double k = Math.tan(Math.PI * cornerHz / rateHz);
    return bothWays(samples, k, k * k, 2 * k * k);
  }

  public static float[] highPass(float[] samples, double rateHz, double cornerHz) {
    return bothWays(samples, Math.tan(Math.PI * Math.min(0.45, cornerHz / rateHz)), 1, -2);
  }

  /** The bilinear transform's biquad, with the numerator {@code outer, middle, outer}. */
  private static float[] bothWays(float[] samples, double k, double outer, double middle) {
    float[] out = Samples.bridge(samples);
    double scale = 1 / (1 + Math.sqrt(2) * k + k * k);
    double b0 = outer * scale;
    double b1 = middle * scale;
    double a1 = 2 * (k * k - 1) * scale;
    double a2 = (1 - Math.sqrt(2) * k + k * k) * scale;
    double gainAtRest = middle < 0 ? 0 : 1;
    for (int step = 1; step >= -1 && out.length > 0; step -= 2) {
      int first = step > 0 ? 0 : out.length - 1;
      // As if the first value had always been there, so that an offset rings nothing.
      double rest = step < 0 && gainAtRest == 0 ? 0 : out[first];
      double s1 = 0;
      double s2 = 0;
      for (int i = first; i >= 0 && i < out.length; i += step) {
        double x = out[i] - rest;
        double y = b0 * x + s1;
        s1 = b1 * x - a1 * y + s2;
        s2 = b0 * x - a2 * y;
        out[i] = (float) (y + gainAtRest * rest);
      }
    }
    return out;
  }
}
