package org.alarmgate.training;

import java.util.List;
import java.util.Optional;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.features.DetectedArrhythmia;
import org.alarmgate.features.FeatureSet;
import org.alarmgate.features.LookBack;
import org.alarmgate.features.SignalAnalysis;
import org.alarmgate.features.Thresholds;
import org.alarmgate.features.VerdictGuard;
import org.alarmgate.signal.EcgNetwork;
import org.alarmgate.signal.Evidence;

/** An alarm's signal, read once so that the models of many folds can judge it. */
sealed interface Reading {
  Assessment assess(Fitted model, Thresholds thresholds);

  /**
   * The steps of {@link org.alarmgate.model.OnnxScorer#assess} up to the model, for each scoring of
   * one alarm.
   */
  static Reading of(FeatureSet set, EcgNetwork network, Kind kind, List<Evidence> scorings) {
    SignalAnalysis analysis = SignalAnalysis.of(kind, scorings.get(0), network);
    Optional<String> obstacle = analysis.unusable().or(() -> set.lacks(analysis));
    if (obstacle.isPresent()) {
      return new Unusable(obstacle.get());
    }
    VerdictGuard guard = VerdictGuard.of(analysis, scorings.get(0));
    for (Evidence later : scorings.subList(1, scorings.size())) {
      VerdictGuard next = VerdictGuard.of(analysis, later);
      guard = strength(next) > strength(guard) ? next : guard;
    }
    return new Usable(
        set.extract(analysis),
        guard,
        LookBack.of(
                analysis,
                then -> set.readsOnlyRhythms() ? Optional.of(set.extract(then)) : Optional.empty())
            .detached(),
        analysis.shortfall(scorings.get(0)));
  }

  /** Only what is learned from; empty if the signal cannot give it. */
  static Optional<float[]> features(
      FeatureSet set, EcgNetwork network, Kind kind, Evidence evidence) {
    SignalAnalysis analysis = SignalAnalysis.of(kind, evidence, network);
    return analysis.unusable().or(() -> set.lacks(analysis)).isPresent()
        ? Optional.empty()
        : Optional.of(set.extract(analysis));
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
  record Usable(float[] features, VerdictGuard guard, LookBack lookBack, Optional<String> shortfall)
      implements Reading {
    @Override
    public Assessment assess(Fitted model, Thresholds thresholds) {
      Assessment assessment =
          lookBack.raise(
              guard.assess(model.probability(features), thresholds, ""),
              model::probability,
              thresholds);
      return shortfall.isEmpty() || assessment.verdict() == Verdict.LIKELY_TRUE
          ? assessment
          : Assessment.unscored(shortfall.get(), "");
    }
  }
}
