package org.alarmgate.training;

import java.util.List;
import java.util.Optional;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Kind;
import org.alarmgate.features.FeatureSet;
import org.alarmgate.features.Findings;
import org.alarmgate.features.Grounds;
import org.alarmgate.features.Sighting;
import org.alarmgate.features.Thresholds;
import org.alarmgate.signal.Evidence;

/** An alarm's signal, read once so that the models of many folds can judge it. */
sealed interface Reading {
  Assessment assess(Fitted model, Thresholds thresholds);

  /** The steps of {@link OnnxScorer#assess} up to the model, for each scoring of one alarm. */
  static Reading of(FeatureSet set, Kind kind, List<Evidence> scorings) {
    Findings findings = Findings.of(kind, scorings.get(0));
    Optional<String> obstacle = findings.unusable().or(() -> set.lacks(findings));
    if (obstacle.isPresent()) {
      return new Unusable(obstacle.get());
    }
    Grounds grounds = Grounds.of(findings, scorings.get(0));
    for (Evidence later : scorings.subList(1, scorings.size())) {
      Grounds next = Grounds.of(findings, later);
      grounds = strength(next) > strength(grounds) ? next : grounds;
    }
    return new Usable(set.extract(findings), grounds);
  }

  private static double strength(Grounds grounds) {
    return grounds.unasked().map(Sighting::strength).orElse(0.0);
  }

  record Unusable(String reason) implements Reading {
    @Override
    public Assessment assess(Fitted model, Thresholds thresholds) {
      return Assessment.unscored(reason, "");
    }
  }

  @SuppressWarnings("ArrayRecordComponent") // Shared with the examples, and never changed.
  record Usable(float[] features, Grounds grounds) implements Reading {
    @Override
    public Assessment assess(Fitted model, Thresholds thresholds) {
      return grounds.assess(model.probability(features), thresholds, "");
    }
  }
}
