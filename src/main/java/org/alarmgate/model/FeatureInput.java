package org.alarmgate.model;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.alarmgate.features.FeatureSet;
import org.alarmgate.features.FeatureSets;
import org.alarmgate.features.Findings;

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

  static FeatureInput read(Section input) {
    input.allow("tensor", "feature-set", "features");
    FeatureSet set = input.choice("feature-set", FeatureSets.ALL, FeatureSet::name);
    return new FeatureInput(
        input.text("tensor", ".+", "the name of the model's input"),
        set,
        input.choices("features", set.names(), Function.identity()));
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
  public Optional<String> lacks(Findings findings) {
    return set.lacks(findings);
  }

  @Override
  public float[] values(Findings findings) {
    float[] all = set.extract(findings);
    float[] picked = new float[places.length];
    for (int i = 0; i < picked.length; i++) {
      picked[i] = all[places[i]];
    }
    return picked;
  }

  @Override
  public void write(ObjectNode json) {
    json.put("tensor", tensor).put("feature-set", set.name());
    names.forEach(json.putArray("features")::add);
  }
}
