package org.alarmgate.signal;

import java.util.Arrays;
import java.util.List;

/**
 * A network that reads ECG leads, each by itself, and marks them every 32 ms. Safe for several
 * threads.
 */
@FunctionalInterface
public interface EcgNetwork {
  /** Samples at {@link Trace#RATE_HZ} to one frame of marks. */
  int STRIDE = 4;

  /** A lead smaller than this is not magnified further, or ripple would look like beats. */
  double MIN_SCALE_MV = 0.2;

  /** What the network gives a probability of, in the order of its outputs. */
  enum Mark {
    /** The middle of a QRS complex. */
    BEAT,
    /** That the beat here starts in the ventricles. */
    VENTRICULAR,
    /** Ventricular tachycardia, flutter or fibrillation. */
    RUN,
    /** Flutter or fibrillation. */
    FIBRILLATION,
    /** Artifact of about the size of a beat. */
    NOISE
  }

  /**
   * For each lead, the log-odds of each mark in each frame.
   *
   * @param leads each made by {@link #input}, and a whole number of frames long
   */
  List<float[][]> logits(List<float[]> leads);

  /** The band of a lead, at {@link Trace#RATE_HZ}, that every monitor passes. */
  static float[] band(float[] millivolts) {
    return Filters.bandPass(millivolts, Trace.RATE_HZ, 0.8, 32);
  }

  /** The height of a typical beat in a lead's {@link #band}. */
  static double scale(float[] band) {
    int block = (int) (2 * Trace.RATE_HZ);
    double[] spans = new double[Math.max(1, band.length / block)];
    Arrays.setAll(
        spans, i -> Samples.span(band, band.length - (i + 1) * block, band.length - i * block));
    return Math.max(MIN_SCALE_MV, Samples.quantile(spans, 0.4));
  }

  /** The network's input: beats about 2 high, and far larger swings pressed down to 6. */
  static float[] input(float[] band, double scale) {
    float[] input = new float[band.length];
    for (int i = 0; i < input.length; i++) {
      double x = 3 * band[i] / scale;
      input[i] = (float) (x / (1 + Math.abs(x) / 6));
    }
    return input;
  }
}
