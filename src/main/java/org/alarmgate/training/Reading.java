package org.alarmgate.training;

import java.util.List;
import java.util.Optional;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Kind;
import org.alarmgate.features.DetectedArrhythmia;
import org.alarmgate.features.FeatureSet;
import org.alarmgate.features.SignalAnalysis;
import org.alarmgate.features.Thresholds;
import org.alarmgate.features.VerdictGuard;
import org.alarmgate.signal.Evidence;

/** An alarm's signal, read once so that the models of many folds can judge it. */
sealed interface Reading {
  Assessment assess(Fitted model, Thresholds thresholds);

  /**
   * The steps of {@link org.alarmgate.model.OnnxScorer#assess} up to the model, for each scoring of
   * one alarm.
   */
  static Reading of(FeatureSet set, Kind kind, List<Evidence> scorings) {
    SignalAnalysis analysis = SignalAnalysis.of(kind, scorings.get(0));
    Optional<String> obstacle = analysis.unusable().or(() -> set.lacks(analysis));
    if (obstacle.isPresent()) {
      return new Unusable(obstacle.get());
    }
    VerdictGuard guard = VerdictGuard.of(analysis, scorings.get(0));
    for (Evidence later : scorings.subList(1, scorings.size())) {
      VerdictGuard next = VerdictGuard.of(analysis, later);
      guard = strength(next) > strength(guard) ? next : guard;
    }
    return new Usable(set.extract(analysis), guard);
  }

  private static double strength(VerdictGuard guard) {
    return guard.unasked().map(DetectedArrhythmia::strength).orElse(0.0);
  }

  record Unusable(String reason) implements Reading {
    @Override
    public Assessment assess(Fitted model, Thresholds thresholds) {
      return Assessment.unscored(reason, "");
    }
  }

  @SuppressWarnings("ArrayRecordComponent") // Shared with the examples, and never changed.
  record Usable(float[] features, VerdictGuard guard) implements Reading {
    @Override
    public Assessment assess(Fitted model, Thresholds thresholds) {
      return guard.assess(model.probability(features), thresholds, "");
    }
  }
}
