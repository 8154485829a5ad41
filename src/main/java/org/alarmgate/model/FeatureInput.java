package org.alarmgate.model;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.alarmgate.features.FeatureSet;
import org.alarmgate.features.SignalAnalysis;
import org.alarmgate.input.ConfigNode;

/** Features of one set, picked by name and in the model's own order: shape {@code [1, names]}. */
public final class FeatureInput implements Input {
  private final String tensor;
  private final FeatureSet set;
  private final List<String> names;
  private final int[] places;

  public FeatureInput(String tensor, FeatureSet set, List<String> names) {
    this.tensor = tensor;
    this.set = set;
    this.names = List.copyOf(names);
    this.places = names.stream().mapToInt(set.names()::indexOf).toArray();
  }

  static FeatureInput read(ConfigNode json, int format) {
    ConfigNode.Fields input =
        format == 1
            ? json.fields("tensor", "feature-set", "features")
            : json.fields("tensor", "feature-set", "feature-set-version", "features");
    String setName =
        input
            .required("feature-set")
            .value()
            .choice(
                FeatureSets.ALL.stream().map(FeatureSet::name).distinct().toList(),
                Function.identity());
    List<FeatureSet> versions =
        FeatureSets.ALL.stream().filter(each -> each.name().equals(setName)).toList();
    FeatureSet set =
        format == 1
            ? versions.get(0)
            : input
                .required("feature-set-version")
                .value()
                .choice(versions, each -> Integer.toString(each.version()));
    return new FeatureInput(
        input.required("tensor").value().matching(".+", "the name of the model's input"),
        set,
        input.requiredValues("features").stream()
            .map(name -> name.choice(set.names(), Function.identity()))
            .toList());
  }

  @Override
  public String tensor() {
    return tensor;
  }

  @Override
  public long[] shape() {
    return new long[] {1, names.size()};
  }

  @Override
  public Optional<String> lacks(SignalAnalysis analysis) {
    return set.lacks(analysis);
  }

  @Override
  public float[] values(SignalAnalysis analysis) {
    float[] all = set.extract(analysis);
    float[] picked = new float[places.length];
    for (int i = 0; i < picked.length; i++) {
      picked[i] = all[places[i]];
    }
    return picked;
  }

  @Override
  public boolean readsOnlyRhythms() {
    return set.readsOnlyRhythms();
  }

  @Override
  public void write(ObjectNode json) {
    json.put("tensor", tensor)
        .put("feature-set", set.name())
        .put("feature-set-version", set.version());
    names.forEach(json.putArray("features")::add);
  }
}
