package org.alarmgate.training.papers;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import libsvm.svm;
import libsvm.svm_model;
import libsvm.svm_node;
import libsvm.svm_parameter;
import libsvm.svm_problem;
import org.alarmgate.training.Example;

/**
 * Fits an {@link RbfMachine} with LIBSVM on the {@code count} most important features. A grid
 * search picks cost and gamma; each of its folds selects its own features.
 */
record SvmSearch(int count) implements Classifier.Learner {
  private static final int FOLDS = 3;

  /** Gamma is per feature. The first setting is LIBSVM's default, and wins a tie. */
  private static final List<Setting> GRID =
      Stream.of(1.0, 0.25, 4.0)
          .flatMap(gamma -> Stream.of(1.0, 0.125, 8.0, 64.0).map(cost -> new Setting(cost, gamma)))
          .toList();

  static {
    // LIBSVM reports on standard output, which is for results.
    svm.svm_set_print_string_function(text -> {});
  }

  private record Setting(double cost, double gamma) {}

  @Override
  public Classifier fit(List<Example> examples, long seed) {
    List<List<Calibrated.Trial>> trials =
        GRID.stream().<List<Calibrated.Trial>>map(setting -> new ArrayList<>()).toList();
    for (Split split : Split.of(examples, FOLDS, seed)) {
      if (Split.hasBothLabels(split.training())) {
        Problem problem = new Problem(split.training(), count, seed);
        for (int g = 0; g < GRID.size(); g++) {
          trials.get(g).addAll(Calibrated.trials(problem.solve(GRID.get(g)), split.heldOut()));
        }
      }
    }
    Classifier unused = new Classifier.Constant(0);
    double[] losses =
        trials.stream().mapToDouble(own -> Calibrated.of(unused, own).loss(own)).toArray();
    int best =
        IntStream.range(0, losses.length)
            .reduce((a, b) -> losses[b] < losses[a] ? b : a)
            .orElseThrow();
    return Calibrated.of(
        new Problem(examples, count, seed).solve(GRID.get(best)), trials.get(best));
  }

  /** One training set, selected and scaled once for every setting. */
  private static final class Problem {
    private final NormalScores scores;
    private final float[][] points;
    private final svm_problem problem = new svm_problem();

    Problem(List<Example> examples, int count, long seed) {
      int[] best = Forest.mostImportant(new Columns(examples), count, seed);
      int[] features = best.length > 0 ? best : new int[] {0};
      scores = new NormalScores(examples, features);
      points = new float[examples.size()][features.length];
      problem.l = examples.size();
      problem.y = examples.stream().mapToDouble(e -> e.trueAlarm() ? 1 : -1).toArray();
      problem.x = new svm_node[examples.size()][features.length];
      for (int i = 0; i < points.length; i++) {
        double[] point = scores.apply(examples.get(i).features());
        for (int f = 0; f < point.length; f++) {
          points[i][f] = (float) point[f];
          problem.x[i][f] = new svm_node();
          problem.x[i][f].index = f + 1;
          problem.x[i][f].value = points[i][f];
        }
      }
    }

    /** LIBSVM draws random numbers only for its own probabilities, which are not asked for. */
    RbfMachine solve(Setting setting) {
      float gamma = (float) (setting.gamma / points[0].length);
      svm_parameter parameter = new svm_parameter();
      parameter.svm_type = svm_parameter.C_SVC;
      parameter.kernel_type = svm_parameter.RBF;
      parameter.gamma = gamma;
      parameter.C = setting.cost;
      parameter.eps = 1e-3;
      parameter.cache_size = 40;
      svm_model model = svm.svm_train(problem, parameter);
      // Its margin is positive for the label that it lists first.
      int sign = model.label[0];
      float[][] vectors = new float[model.l][];
      float[] weights = new float[model.l];
      for (int v = 0; v < model.l; v++) {
        vectors[v] = points[model.sv_indices[v] - 1];
        weights[v] = (float) (sign * model.sv_coef[0][v]);
      }
      return new RbfMachine(scores, gamma, vectors, weights, (float) (-sign * model.rho[0]));
    }
  }
}
