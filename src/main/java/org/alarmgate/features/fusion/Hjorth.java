package org.alarmgate.features.fusion;

/** Hjorth's descriptors of a spectrum, from the power of a signal and its first two differences. */
final class Hjorth {
  private final double rateHz;
  private final double[] moments = new double[3];

  /** {@code shape} has no baseline. */
  Hjorth(float[] shape, double rateHz) {
    this.rateHz = rateHz;
    for (int i = 2; i < shape.length; i++) {
      double slope = shape[i] - shape[i - 1];
      double bend = slope - (shape[i - 1] - shape[i - 2]);
      moments[0] += shape[i] * shape[i];
      moments[1] += slope * slope;
      moments[2] += bend * bend;
    }
  }

  /** The first parameter. */
  double dominantHz() {
    return toHz(moments[1] / moments[0]);
  }

  /** The second parameter. */
  double halfBandwidthHz() {
    return toHz(Math.max(0, moments[2] / moments[1] - moments[1] / moments[0]));
  }

  /** 1 for a sine wave, towards 0 for a broad spectrum. */
  double purity() {
    return moments[1] * moments[1] / (moments[0] * moments[2]);
  }

  private double toHz(double squaredRadians) {
    return Math.sqrt(squaredRadians) * rateHz / (2 * Math.PI);
  }
}
