package org.alarmgate.features.fusion;

import java.util.Arrays;
import java.util.List;
import org.alarmgate.features.measures.FeatureList;
import org.alarmgate.features.measures.Summary;
import org.alarmgate.signal.Samples;

/**
 * Four quality indices of each pulse: its correlation with a running template as it is, stretched
 * evenly, and stretched by dynamic time warping; and how little of it is clipped.
 */
final class TemplateQuality {
  /** A pulse this like the template moves it by {@link #LEARNING}. */
  private static final double GOOD = 0.8;

  private static final float LEARNING = 0.125f;

  /** How far, as a share of the beat, warping may move a sample. */
  private static final double BAND = 0.15;

  /** Samples within this share of the beat's height from its top or bottom count as clipped. */
  private static final double RAIL = 0.005;

  private TemplateQuality() {}

  static void describe(List<Pulse> pulses, FeatureList out) {
    int length =
        (int) Samples.median(pulses.stream().mapToDouble(p -> p.samples().length).toArray());
    List<float[]> stretched =
        pulses.stream().map(p -> standardise(stretch(p.samples(), length))).toList();
    float[] template = new float[length];
    for (int i = 0; i < length; i++) {
      int at = i;
      template[i] = (float) Samples.median(stretched.stream().mapToDouble(s -> s[at]).toArray());
    }
    Trend direct = new Trend();
    Trend linear = new Trend();
    Trend warped = new Trend();
    Trend unclipped = new Trend();
    for (int p = 0; p < pulses.size(); p++) {
      Pulse pulse = pulses.get(p);
      float[] even = stretched.get(p);
      double likeness = likeness(template, even);
      direct.add(pulse.time(), likeness(template, pulse.samples()));
      linear.add(pulse.time(), likeness);
      warped.add(pulse.time(), likeness(template, warp(even, template)));
      unclipped.add(pulse.time(), unclipped(pulse));
      for (int i = 0; likeness >= GOOD && i < length; i++) {
        template[i] += LEARNING * (even[i] - template[i]);
      }
    }
    direct.describe(out.under("direct"));
    linear.describe(out.under("linear"));
    warped.describe(out.under("warped"));
    unclipped.describe(out.under("unclipped"));
  }

  /** The beat on the template's time axis, along the cheapest path. Both have one length. */
  static float[] warp(float[] beat, float[] template) {
    int n = template.length;
    int band = (int) Math.ceil(BAND * n);
    float[][] cost = new float[n + 1][n + 1];
    Arrays.stream(cost).forEach(row -> Arrays.fill(row, Float.POSITIVE_INFINITY));
    cost[0][0] = 0;
    for (int t = 1; t <= n; t++) {
      for (int b = Math.max(1, t - band); b <= Math.min(n, t + band); b++) {
        float miss = template[t - 1] - beat[b - 1];
        cost[t][b] =
            miss * miss + Math.min(cost[t - 1][b - 1], Math.min(cost[t - 1][b], cost[t][b - 1]));
      }
    }
    float[] warped = new float[n];
    int[] counts = new int[n];
    for (int t = n, b = n; t > 0 && b > 0; ) {
      warped[t - 1] += (beat[b - 1] - warped[t - 1]) / ++counts[t - 1];
      if (cost[t - 1][b - 1] <= Math.min(cost[t - 1][b], cost[t][b - 1])) {
        t--;
        b--;
      } else if (cost[t - 1][b] <= cost[t][b - 1]) {
        t--;
      } else {
        b--;
      }
    }
    return warped;
  }

  private static double likeness(float[] template, float[] beat) {
    return Math.max(0, Samples.correlation(template, 0, beat, 0, template.length));
  }

  private static double unclipped(Pulse pulse) {
    Summary levels = pulse.levels();
    return Arrays.stream(Summary.widen(pulse.samples()))
            .filter(v -> Math.min(v - levels.min(), levels.max() - v) > RAIL * levels.range())
            .count()
        / (double) pulse.samples().length;
  }

  private static float[] stretch(float[] samples, int length) {
    float[] out = new float[length];
    for (int i = 0; i < length; i++) {
      double position = i * (samples.length - 1.0) / (length - 1);
      int below = Math.min(samples.length - 2, (int) position);
      out[i] =
          (float) (samples[below] + (position - below) * (samples[below + 1] - samples[below]));
    }
    return out;
  }

  private static float[] standardise(float[] samples) {
    Summary summary = Summary.of(samples);
    float[] out = new float[samples.length];
    for (int i = 0; i < out.length; i++) {
      out[i] = (float) ((samples[i] - summary.mean()) / Math.max(1e-9, summary.deviation()));
    }
    return out;
  }
}
