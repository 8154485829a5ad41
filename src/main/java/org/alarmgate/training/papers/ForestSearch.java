package org.alarmgate.training.papers;

import java.util.List;
import org.alarmgate.training.Example;

/**
 * Fits a Bayesian forest for each kind of alarm. The paper gives no prior for a tree's constants,
 * so its spread is the one whose shorter run has the best likelihood in inner folds.
 */
final class ForestSearch implements Classifier.Learner {
  private static final List<Double> SPREADS = List.of(0.35, 0.7, 1.4);
  private static final int FOLDS = 3;
  private static final int TRIAL_CHAINS = 2;

  // 64 forests of 100 trees; the paper has 320 of 500.
  private static final int CHAINS = 8;
  private static final int KEPT = 8;
  private static final int TREES = 100;
  private static final int STEPS = 8_000;

  @Override
  public Classifier fit(List<Example> examples, long seed) {
    List<Split> splits = Split.of(examples, FOLDS, seed);
    double best = SPREADS.get(0);
    double lowest = Double.POSITIVE_INFINITY;
    for (double spread : SPREADS) {
      double loss = 0;
      for (Split split : splits) {
        Classifier trial = sampler(TRIAL_CHAINS, spread).fit(split.training(), seed);
        for (Example example : split.heldOut()) {
          double probability = trial.score(example.features());
          loss -= Math.log(example.trueAlarm() ? probability : 1 - probability);
        }
      }
      if (loss < lowest) {
        lowest = loss;
        best = spread;
      }
    }
    return sampler(CHAINS, best).fit(examples, seed);
  }

  private static Classifier.Learner sampler(int chains, double spread) {
    return ByKind.of(new ForestSampler(chains, STEPS, KEPT, TREES, spread));
  }
}
