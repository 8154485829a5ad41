package org.alarmgate.features;

import java.util.List;
import java.util.Optional;

/** A way to turn the signal before an alarm into named numbers. Safe for several threads. */
public interface FeatureSet {
  /** As a manifest names it. */
  String name();

  /** It changes whenever the same signal would give other values. */
  default int version() {
    return 1;
  }

  /**
   * Whether it reads only {@link SignalAnalysis#rhythms}, and so can cheaply be taken at earlier
   * moments too.
   */
  default boolean readsOnlyRhythms() {
    return false;
  }

  /** The features, in the order of their values. */
  List<String> names();

  /** Why these findings cannot give the features, in words for a nurse; empty if they can. */
  default Optional<String> lacks(SignalAnalysis analysis) {
    return Optional.empty();
  }

  /** One finite value for each name. Called only where nothing is lacking. */
  float[] extract(SignalAnalysis analysis);
}
