package org.alarmgate.features;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.alarmgate.alarm.Kind;

/**
 * The features of the default model. Each runs from 0 to 1, means the same for every kind of alarm,
 * and takes the best of the channels, so that any subset of them will do.
 */
public final class EvidenceFeatures implements FeatureSet {
  /** The kinds whose indicators are the first features, in this order. */
  public static final List<Kind> KINDS =
      Arrays.stream(Kind.values()).filter(Kind::isArrhythmia).toList();

  private record Feature(String name, int direction, ToDoubleFunction<Findings> value) {}

  private static final List<Feature> FEATURES =
      List.of(
          new Feature("any.against", -1, f -> best(f.testimonies().stream(), Testimony::against)),
          new Feature("ecg.against", -1, f -> best(leads(f), Testimony::against)),
          new Feature("pulse.against", -1, f -> best(pulses(f), Testimony::against)),
          new Feature("any.steady", -1, f -> best(f.testimonies().stream(), Testimony::steady)),
          new Feature("ecg.support", 1, f -> best(leads(f), Testimony::support)),
          new Feature(
              "ecg.support.mean",
              1,
              f -> leads(f).mapToDouble(Testimony::support).average().orElse(0)),
          new Feature("pulse.support", 1, f -> best(pulses(f), Testimony::support)),
          new Feature("ecg.noise", -1, f -> best(leads(f), t -> t.rhythm().noise(-10, 0))),
          new Feature("ecg.absent", 1, f -> leads(f).findAny().isEmpty() ? 1 : 0));

  @Override
  public String name() {
    return "evidence";
  }

  @Override
  public List<String> names() {
    return Stream.concat(
            KINDS.stream().map(kind -> "kind." + kind), FEATURES.stream().map(Feature::name))
        .toList();
  }

  /** For each feature after the kinds: 1 if it can only speak for the alarm, -1 if only against. */
  public int[] directions() {
    return FEATURES.stream().mapToInt(Feature::direction).toArray();
  }

  @Override
  public float[] extract(Findings findings) {
    float[] values = new float[KINDS.size() + FEATURES.size()];
    values[KINDS.indexOf(findings.kind())] = 1;
    for (int i = 0; i < FEATURES.size(); i++) {
      values[KINDS.size() + i] = (float) FEATURES.get(i).value().applyAsDouble(findings);
    }
    return values;
  }

  private static Stream<Testimony> leads(Findings findings) {
    return findings.testimonies().stream().filter(t -> t.rhythm().isEcg());
  }

  private static Stream<Testimony> pulses(Findings findings) {
    return findings.testimonies().stream().filter(t -> !t.rhythm().isEcg());
  }

  private static double best(Stream<Testimony> channels, ToDoubleFunction<Testimony> measure) {
    return channels.mapToDouble(measure).max().orElse(0);
  }
}
