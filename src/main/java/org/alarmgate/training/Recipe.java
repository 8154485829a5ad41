package org.alarmgate.training;

import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import org.alarmgate.features.FeatureSet;
import org.alarmgate.signal.Evidence;

/** A way to make a model: features, a learner, and the export of what it learns. */
public interface Recipe {
  /** As {@code --recipe} and the manifest name it. */
  String name();

  /** Must be listed in {@link org.alarmgate.model.FeatureSets}, or the model cannot be served. */
  FeatureSet features();

  /**
   * More views of a training alarm, such as shifted windows or fewer channels. They stay in their
   * alarm's fold and are never scored. The evidence ends at the alarm.
   */
  default List<Evidence> variants(Evidence evidence, Random random) {
    return List.of();
  }

  /** The same examples and seed give the same model. Called from several threads at once. */
  Fitted fit(List<Example> examples, long seed);

  /** The network that its features and the guard read the leads with. */
  default EcgFile network() {
    return EcgFile.FIRST;
  }

  /** The share of true alarms, out of fold, that the safe threshold has to keep. */
  default double safeSensitivity() {
    return 0.995;
  }

  /**
   * The highest that the safe threshold may be, however well the true alarms were kept. If empty,
   * that too is chosen from the training alarms.
   */
  default OptionalDouble safeCeiling() {
    return OptionalDouble.of(0.15);
  }
}
