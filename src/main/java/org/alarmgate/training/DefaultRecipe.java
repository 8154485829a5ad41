package org.alarmgate.training;

import java.util.List;
import java.util.Random;
import org.alarmgate.features.EvidenceFeatures;
import org.alarmgate.features.FeatureSet;
import org.alarmgate.signal.Evidence;

/** The shipped model: each channel's testimony, weighed by a monotone logistic regression. */
final class DefaultRecipe implements Recipe {
  private static final double POOLING = 0.5;

  /** Together, an alarm's variants count this much beside the alarm as recorded. */
  private static final double VARIANTS_COUNT = 0.5;

  private static final List<Condition> VARIANTS =
      List.of(Condition.ECG_ONLY, Condition.PULSE_ONLY, Condition.FIRST_LEAD, Condition.HISTORY_16);

  private final EvidenceFeatures features = new EvidenceFeatures();

  @Override
  public String name() {
    return "default";
  }

  @Override
  public FeatureSet features() {
    return features;
  }

  @Override
  public List<Evidence> variants(Evidence evidence, Random random) {
    return VARIANTS.stream().map(condition -> condition.apply(evidence)).toList();
  }

  @Override
  public double safeSensitivity() {
    return 0.99;
  }

  @Override
  public Fitted fit(List<Example> examples, long seed) {
    double[] counts =
        examples.stream()
            .mapToDouble(example -> example.variant() ? VARIANTS_COUNT / VARIANTS.size() : 1)
            .toArray();
    return MonotoneLogistic.fit(
        examples, counts, EvidenceFeatures.KINDS.size(), features.directions(), POOLING);
  }
}
