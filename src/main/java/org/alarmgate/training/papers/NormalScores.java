package org.alarmgate.training.papers;

import java.util.List;
import java.util.stream.IntStream;
import org.alarmgate.features.measures.FeatureList;
import org.alarmgate.features.measures.Summary;
import org.alarmgate.training.Example;
import org.apache.commons.math3.distribution.NormalDistribution;

/**
 * Maps features onto a standard normal distribution by their quantiles in the training set,
 * straight between them and level beyond. An absent feature maps to 0.
 */
final class NormalScores {
  private static final int STEPS = 12;
  private static final float LIMIT = 2.4f;
  private static final float RISE = 2 * LIMIT / STEPS;

  /** The share of a normal distribution below each knot. */
  private static final double[] SHARES =
      IntStream.rangeClosed(0, STEPS)
          .mapToDouble(
              k -> new NormalDistribution(null, 0, 1).cumulativeProbability(k * RISE - LIMIT))
          .toArray();

  private final int[] features;

  /** For each feature and step: where it starts, and one over its width. */
  private final float[] starts;

  private final float[] slopes;

  /** The score of each feature's lowest value. */
  private final float[] floors;

  NormalScores(List<Example> examples, int[] features) {
    this.features = features.clone();
    starts = new float[features.length * STEPS];
    slopes = new float[starts.length];
    floors = new float[features.length];
    for (int f = 0; f < features.length; f++) {
      int feature = features[f];
      Summary values =
          new Summary(
              examples.stream()
                  .mapToDouble(e -> e.features()[feature])
                  .filter(v -> v > FeatureList.ABSENT)
                  .toArray());
      int flat = 0;
      for (int k = 0; k < STEPS; k++) {
        float from = (float) values.quantile(SHARES[k]);
        double width = (float) values.quantile(SHARES[k + 1]) - (double) from;
        starts[f * STEPS + k] = from;
        // Tied quantiles make no step, so the map stays continuous.
        slopes[f * STEPS + k] = width > 1e-20 ? (float) (1 / width) : 0;
        flat += width > 1e-20 ? 0 : 1;
      }
      floors[f] = -RISE * (STEPS - flat) / 2;
    }
  }

  double[] apply(float[] row) {
    double[] scores = new double[features.length];
    for (int f = 0; f < scores.length; f++) {
      double value = row[features[f]];
      double steps = 0;
      for (int k = f * STEPS; k < (f + 1) * STEPS; k++) {
        steps += Math.max(0, Math.min(1, (value - starts[k]) * slopes[k]));
      }
      scores[f] = value > FeatureList.ABSENT ? floors[f] + RISE * steps : 0;
    }
    return scores;
  }

  /** Doubles {@code [alarms, features]}. */
  String addTo(Nodes nodes) {
    String values = nodes.columns(features);
    String past =
        nodes.op(
            "Sub",
            nodes.reshape(values, features.length, 1),
            nodes.constant(starts, features.length, STEPS));
    String share = nodes.op("Mul", past, nodes.constant(slopes, features.length, STEPS));
    String steps =
        nodes.sumLast(
            nodes.op("Max", nodes.op("Min", share, nodes.constant(1)), nodes.constant(0)));
    String scores =
        nodes.op(
            "Add",
            nodes.op("Mul", steps, nodes.constant(RISE)),
            nodes.constant(floors, features.length));
    return nodes.op("Mul", scores, nodes.greater(values, nodes.constant(FeatureList.ABSENT)));
  }
}
