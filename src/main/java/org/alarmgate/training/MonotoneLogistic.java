package org.alarmgate.training;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A logistic regression for each kind of alarm. No weight may have the sign that physiology
 * forbids, and each is drawn towards its mean over the kinds, so a kind with four true alarms
 * borrows from the others. A row starts with one indicator a kind; the features follow.
 */
final class MonotoneLogistic implements Fitted {
  private static final int MAX_SWEEPS = 400;
  private static final double SETTLED = 1e-4;

  /** Prior precisions: of a kind's intercept, and of a weight's mean over the kinds. */
  private static final double INTERCEPT_PULL = 0.1;

  private static final double MEAN_PULL = 0.15;

  /** For each kind: the intercept, then a weight for each feature. */
  private final double[][] weights;

  private MonotoneLogistic(double[][] weights) {
    this.weights = weights;
  }

  /**
   * Coordinate descent on the penalised likelihood.
   *
   * @param counts how much each example counts
   * @param directions the sign allowed to each feature's weight
   * @param pooling prior precision of a kind's weight around the mean over the kinds
   */
  static MonotoneLogistic fit(
      List<Example> examples, double[] counts, int kinds, int[] directions, double pooling) {
    List<Rows> byKind =
        IntStream.range(0, kinds)
            .mapToObj(kind -> new Rows(examples, counts, kind, kinds))
            .toList();
    double[][] weights = new double[kinds][directions.length + 1];
    double moved = 1;
    for (int sweep = 0; sweep < MAX_SWEEPS && moved > SETTLED; sweep++) {
      moved = 0;
      for (int j = 0; j <= directions.length; j++) {
        double sum = 0;
        for (double[] kind : weights) {
          sum += kind[j];
        }
        double mean = j == 0 ? 0 : pooling * sum / (pooling * kinds + MEAN_PULL);
        for (int kind = 0; kind < kinds; kind++) {
          double old = weights[kind][j];
          double next =
              old + byKind.get(kind).step(j, old - mean, j == 0 ? INTERCEPT_PULL : pooling);
          weights[kind][j] = j > 0 && next * directions[j - 1] < 0 ? 0 : next;
          byKind.get(kind).move(j, weights[kind][j] - old);
          moved = Math.max(moved, Math.abs(weights[kind][j] - old));
        }
      }
    }
    return new MonotoneLogistic(weights);
  }

  @Override
  public double probability(float[] features) {
    double logit = 0;
    for (int kind = 0; kind < weights.length; kind++) {
      double sum = weights[kind][0];
      for (int j = 1; j < weights[kind].length; j++) {
        sum += weights[kind][j] * features[weights.length + j - 1];
      }
      logit += features[kind] * sum;
    }
    return 1 / (1 + Math.exp(-logit));
  }

  @Override
  public byte[] toOnnx() {
    int kinds = weights.length;
    int width = kinds + weights[0].length - 1;
    double[] slopes = new double[width * kinds];
    double[] indicators = new double[width * kinds];
    for (int kind = 0; kind < kinds; kind++) {
      indicators[kind * kinds + kind] = 1;
      slopes[kind * kinds + kind] = weights[kind][0];
      for (int row = kinds; row < width; row++) {
        slopes[row * kinds + kind] = weights[kind][row - kinds + 1];
      }
    }
    OnnxGraph graph = new OnnxGraph(width);
    String logits = graph.node("MatMul", OnnxGraph.INPUT, graph.constant(slopes, width, kinds));
    String own = graph.node("MatMul", OnnxGraph.INPUT, graph.constant(indicators, width, kinds));
    String logit = graph.node("ReduceSum", graph.node("Mul", logits, own), graph.indices(1));
    return graph.build(graph.node("Sigmoid", logit));
  }

  /** The examples of one kind, with the model's current answer to each. */
  private static final class Rows {
    private final List<Example> examples = new ArrayList<>();
    private final double[] counts;
    private final double[] odds;
    private final int kinds;

    Rows(List<Example> all, double[] allCounts, int kind, int kinds) {
      int[] own =
          IntStream.range(0, all.size()).filter(i -> all.get(i).features()[kind] > 0).toArray();
      Arrays.stream(own).mapToObj(all::get).forEach(examples::add);
      this.counts = Arrays.stream(own).mapToDouble(i -> allCounts[i]).toArray();
      this.odds = new double[own.length];
      this.kinds = kinds;
      Arrays.fill(odds, 1);
    }

    /** Newton's step for one weight, kept short so that it cannot overshoot far. */
    double step(int column, double fromPrior, double precision) {
      double slope = -precision * fromPrior;
      double curvature = precision;
      for (int i = 0; i < odds.length; i++) {
        double x = value(i, column);
        double p = odds[i] / (1 + odds[i]);
        slope += counts[i] * x * ((examples.get(i).trueAlarm() ? 1 : 0) - p);
        curvature += counts[i] * x * x * p * (1 - p);
      }
      return Math.max(-0.5, Math.min(0.5, slope / curvature));
    }

    void move(int column, double change) {
      for (int i = 0; change != 0 && i < odds.length; i++) {
        double x = value(i, column);
        if (x != 0) {
          odds[i] *= StrictMath.exp(change * x);
        }
      }
    }

    private double value(int row, int column) {
      return column == 0 ? 1 : examples.get(row).features()[kinds + column - 1];
    }
  }
}
