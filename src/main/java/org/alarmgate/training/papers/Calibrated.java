package org.alarmgate.training.papers;

import java.util.ArrayList;
import java.util.List;
import org.alarmgate.training.Example;

/** Turns a margin into a probability with Platt's sigmoid, fitted on margins out of fold. */
record Calibrated(Classifier margin, float slope, float intercept) implements Classifier {
  private static final int FOLDS = 3;
  private static final int STEPS = 200;
  private static final double RIDGE = 0.01;

  /** The margin that a classifier gave an alarm it had not seen. */
  record Trial(double margin, boolean trueAlarm) {}

  static Learner of(Learner learner) {
    return (examples, seed) -> {
      List<Trial> trials = new ArrayList<>();
      for (Split split : Split.of(examples, FOLDS, seed)) {
        if (Split.hasBothLabels(split.training())) {
          trials.addAll(trials(learner.fit(split.training(), seed), split.heldOut()));
        }
      }
      return of(learner.fit(examples, seed), trials);
    };
  }

  static List<Trial> trials(Classifier classifier, List<Example> heldOut) {
    return heldOut.stream()
        .map(e -> new Trial(classifier.score(e.features()), e.trueAlarm()))
        .toList();
  }

  /**
   * By coordinate steps under the logistic loss's greatest curvature, which cannot overshoot. The
   * slope is never negative: a few unlucky folds must not turn the classifier round.
   */
  static Calibrated of(Classifier margin, List<Trial> trials) {
    double trues = trials.stream().filter(Trial::trueAlarm).count();
    // Platt's targets stop short of 0 and 1, so that a small clean sample claims no certainty.
    double high = (trues + 1) / (trues + 2);
    double low = 1 / (trials.size() - trues + 2);
    double centre = trials.stream().mapToDouble(Trial::margin).average().orElse(0);
    double squares = trials.stream().mapToDouble(t -> Math.pow(t.margin - centre, 2)).sum();
    double slope = 0;
    double level = 0;
    for (int step = 0; step < STEPS; step++) {
      double towardsSlope = -RIDGE * slope;
      double towardsLevel = 0;
      for (Trial trial : trials) {
        double x = trial.margin - centre;
        double miss = (trial.trueAlarm ? high : low) - sigmoid(slope * x + level);
        towardsSlope += miss * x;
        towardsLevel += miss;
      }
      slope = Math.max(0, slope + towardsSlope / (squares / 4 + RIDGE));
      level += towardsLevel / (trials.size() / 4.0 + RIDGE);
    }
    return new Calibrated(margin, (float) slope, (float) (level - slope * centre));
  }

  static double sigmoid(double logOdds) {
    return 1 / (1 + Math.exp(-logOdds));
  }

  /** The negative log-likelihood of some trials. */
  double loss(List<Trial> trials) {
    return trials.stream()
        .mapToDouble(
            t -> -Math.log(sigmoid((t.trueAlarm ? 1 : -1) * (slope * t.margin + intercept))))
        .sum();
  }

  @Override
  public double score(float[] features) {
    return sigmoid(slope * margin.score(features) + intercept);
  }

  @Override
  public String addTo(Nodes nodes) {
    String scaled = nodes.op("Mul", margin.addTo(nodes), nodes.constant(slope));
    return nodes.op("Sigmoid", nodes.op("Add", scaled, nodes.constant(intercept)));
  }
}
