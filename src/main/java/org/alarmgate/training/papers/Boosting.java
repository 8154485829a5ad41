package org.alarmgate.training.papers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.alarmgate.training.Example;

/** AdaBoost with small trees. The score is their weighted vote, from -1 (false) to 1 (true). */
enum Boosting implements Classifier.Learner {
  /** Every tree sees every row. */
  ADABOOST,
  /** Every tree sees the rarer label, and as many rows of the other drawn at random. */
  RUSBOOST;

  // The presets of MATLAB's Classification Learner, which the paper used.
  private static final int TREES = 30;
  private static final int MAX_SPLITS = 20;
  private static final double LEARNING_RATE = 0.1;

  /** Keeps the say of a faultless tree finite. */
  private static final double LEAST_ERROR = 1e-3;

  @Override
  public Classifier fit(List<Example> examples, long seed) {
    Columns columns = new Columns(examples);
    int[] features = columns.varying();
    SplittableRandom random = new SplittableRandom(seed);
    TreeGrower grower =
        new TreeGrower(
            columns, features, new TreeGrower.Plan(MAX_SPLITS, features.length, false), random);
    double[] weights = new double[examples.size()];
    Arrays.fill(weights, 1);
    List<Tree> trees = new ArrayList<>();
    double says = 0;
    for (int t = 0; t < TREES; t++) {
      Tree votes =
          grower
              .grow(this == RUSBOOST ? undersample(columns, weights, random) : weights)
              .map(share -> share >= 0.5 ? 1 : -1);
      double[] right =
          examples.stream()
              .mapToDouble(e -> votes.value(e.features()) * (e.trueAlarm() ? 1 : -1))
              .toArray();
      double wrong =
          IntStream.range(0, right.length).mapToDouble(i -> right[i] < 0 ? weights[i] : 0).sum();
      // A tree that is no better than chance gets no say.
      double error = Math.max(LEAST_ERROR, Math.min(0.5, wrong / Arrays.stream(weights).sum()));
      double say = LEARNING_RATE * Math.log((1 - error) / error) / 2;
      says += say;
      trees.add(votes.map(vote -> vote * say));
      Arrays.setAll(weights, i -> weights[i] * Math.exp(-say * right[i]));
    }
    return new TreeSum(trees, says > 0 ? (float) says : 1);
  }

  /** The weights, with 0 for the rows of the commoner label that are left out. */
  static double[] undersample(Columns columns, double[] weights, SplittableRandom random) {
    int trues = (int) IntStream.range(0, weights.length).filter(columns::isTrue).count();
    boolean commoner = 2 * trues > weights.length;
    int wanted = Math.max(1, Math.min(trues, weights.length - trues));
    int left = Math.max(trues, weights.length - trues);
    double[] sample = weights.clone();
    for (int i = 0; i < sample.length; i++) {
      if (columns.isTrue(i) == commoner) {
        if (random.nextInt(left--) < wanted) {
          wanted--;
        } else {
          sample[i] = 0;
        }
      }
    }
    return sample;
  }
}
