package org.alarmgate.training;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import org.alarmgate.alarm.Kind;
import org.alarmgate.features.EvidenceFeatures;
import org.alarmgate.features.FeatureSet;
import org.alarmgate.signal.Evidence;

/** The shipped model: each channel's evidence, weighed by a monotone logistic regression. */
public final class DefaultRecipe implements Recipe {
  private static final double POOLING = 0.5;

  /** Together, an alarm's variants count this much beside the alarm as recorded. */
  private static final double VARIANTS_COUNT = 0.5;

  /**
   * The prior, as imagined alarms of each kind: this many that every lead shows plainly, and this
   * many that a clean pulse rules out. A small training set then cannot unlearn the obvious.
   */
  private static final int TEXTBOOK_CASES = 8;

  private static final List<Condition> VARIANTS =
      List.of(
          Condition.ECG_ONLY,
          Condition.PULSE_ONLY,
          Condition.FIRST_LEAD,
          Condition.SECOND_LEAD,
          Condition.HISTORY_16,
          Condition.ALL_STALE,
          Condition.PULSES_BEHIND_5);

  private final EvidenceFeatures features = EvidenceFeatures.SECOND;
  private final EcgFile network;

  public DefaultRecipe() {
    this(EcgFile.FIRST);
  }

  public DefaultRecipe(EcgFile network) {
    this.network = network;
  }

  @Override
  public EcgFile network() {
    return network;
  }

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
  public OptionalDouble safeCeiling() {
    return OptionalDouble.empty();
  }

  @Override
  public Fitted fit(List<Example> examples, long seed) {
    List<Example> rows = new ArrayList<>(examples);
    for (Kind kind : EvidenceFeatures.KINDS) {
      Example seen =
          textbook(
              kind,
              true,
              kind == Kind.ASYSTOLE
                  ? List.of("ecg.support", "ecg.support.mean")
                  : List.of("ecg.support", "ecg.support.mean", "ecg.shown"));
      rows.addAll(Collections.nCopies(TEXTBOOK_CASES, seen));
      rows.addAll(
          Collections.nCopies(
              TEXTBOOK_CASES, textbook(kind, false, List.of("any.against", "pulse.against"))));
    }
    double[] counts =
        rows.stream()
            .mapToDouble(row -> row.variant() ? VARIANTS_COUNT / VARIANTS.size() : 1)
            .toArray();
    return MonotoneLogistic.fit(
        rows, counts, EvidenceFeatures.KINDS.size(), features.directions(), POOLING);
  }

  private Example textbook(Kind kind, boolean trueAlarm, List<String> present) {
    List<String> names = features.names();
    float[] values = new float[names.size()];
    values[EvidenceFeatures.KINDS.indexOf(kind)] = 1;
    present.forEach(name -> values[names.indexOf(name)] = 1);
    return new Example(-1, false, kind, trueAlarm, values);
  }
}
