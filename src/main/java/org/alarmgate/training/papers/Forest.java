package org.alarmgate.training.papers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;

/** Fully grown trees that vote, each node choosing from the square root of the features. */
enum Forest {
  /** Each tree sees a bootstrap sample, and cuts where it is best. */
  RANDOM,
  /** Each tree sees every row, and cuts at random. */
  EXTRA;

  private static final int TREES = 300;

  /** The score is the share of the trees that call the alarm true. */
  TreeSum fit(Columns columns, int[] features, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int tries = (int) Math.ceil(Math.sqrt(features.length));
    TreeGrower grower =
        new TreeGrower(
            columns,
            features,
            new TreeGrower.Plan(Integer.MAX_VALUE, tries, this == EXTRA),
            random);
    List<Tree> trees = new ArrayList<>();
    for (int t = 0; t < TREES; t++) {
      double[] weights = new double[columns.rows()];
      for (int i = 0; i < weights.length; i++) {
        weights[this == EXTRA ? i : random.nextInt(weights.length)]++;
      }
      trees.add(grower.grow(weights));
    }
    return new TreeSum(trees, TREES);
  }

  /** Learns from the {@code count} most important features. */
  Classifier.Learner onBest(int count) {
    return (examples, seed) -> {
      Columns columns = new Columns(examples);
      return fit(columns, mostImportant(columns, count, seed), seed);
    };
  }

  /** Drops the constant features, and ranks the rest by their importance in a random forest. */
  static int[] mostImportant(Columns columns, int count, long seed) {
    int[] varying = columns.varying();
    double[] importances = RANDOM.fit(columns, varying, seed).importances(columns.width());
    return Arrays.stream(varying)
        .boxed()
        .sorted(Comparator.comparingDouble(feature -> -importances[feature]))
        .limit(count)
        .mapToInt(Integer::intValue)
        .toArray();
  }
}
