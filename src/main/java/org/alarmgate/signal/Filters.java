package org.alarmgate.signal;

/**
 * Second-order Butterworth filters, run forwards and backwards so that they shift nothing in time.
 * They read the whole array: cut the signal at the alarm first. Gaps are bridged.
 */
public final class Filters {
  private Filters() {}

  public static float[] bandPass(float[] samples, double rateHz, double lowHz, double highHz) {
    return lowPassInPlace(highPass(samples, rateHz, lowHz), rateHz, highHz);
  }

  /** A corner too near half the sampling rate leaves the signal as it is. */
  public static float[] lowPass(float[] samples, double rateHz, double cornerHz) {
    return lowPassInPlace(Samples.bridge(samples), rateHz, cornerHz);
  }

  private static float[] lowPassInPlace(float[] samples, double rateHz, double cornerHz) {
    if (cornerHz > 0.45 * rateHz) {
      return samples;
    }
    double k = Math.tan(Math.PI * cornerHz / rateHz);
    return bothWays(samples, k, k * k, 2 * k * k);
  }

  public static float[] highPass(float[] samples, double rateHz, double cornerHz) {
    return bothWays(
        Samples.bridge(samples), Math.tan(Math.PI * Math.min(0.45, cornerHz / rateHz)), 1, -2);
  }

  /**
   * The bilinear transform's biquad, with the numerator {@code outer, middle, outer}. It works in
   * place.
   */
  private static float[] bothWays(float[] out, double k, double outer, double middle) {
    double scale = 1 / (1 + Math.sqrt(2) * k + k * k);
    Biquad filter =
        new Biquad(
            outer * scale,
            middle * scale,
            2 * (k * k - 1) * scale,
            (1 - Math.sqrt(2) * k + k * k) * scale);
    if (out.length > 0) {
      // As if the first value had always been there, so that an offset rings nothing.
      boolean isHighPass = middle < 0;
      oneWay(out, filter, 1, out[0], isHighPass ? 0 : out[0]);
      double last = isHighPass ? 0 : out[out.length - 1];
      oneWay(out, filter, -1, last, last);
    }
    return out;
  }

  /** Two samples a step, since each step has to wait for the one before. */
  private static void oneWay(float[] out, Biquad filter, int step, double rest, double base) {
    double b0 = filter.b0;
    double b1 = filter.b1;
    double a1 = filter.a1;
    double a2 = filter.a2;
    double x1 = 0;
    double x2 = 0;
    double y1 = 0;
    double y2 = 0;
    int i = step > 0 ? 0 : out.length - 1;
    for (int pair = 0; pair < out.length / 2; pair++, i += 2 * step) {
      double x = out[i] - rest;
      double next = out[i + step] - rest;
      double fed = b0 * (x + x2) + b1 * x1;
      double y = fed - a2 * y2 - a1 * y1;
      y1 = b0 * (next + x1) + b1 * x - a1 * fed + a1 * a2 * y2 + (a1 * a1 - a2) * y1;
      y2 = y;
      x2 = x;
      x1 = next;
      out[i] = (float) (y2 + base);
      out[i + step] = (float) (y1 + base);
    }
    if (out.length % 2 == 1) {
      out[i] = (float) (b0 * (out[i] - rest + x2) + b1 * x1 - a2 * y2 - a1 * y1 + base);
    }
  }

  private record Biquad(double b0, double b1, double a1, double a2) {}
}
