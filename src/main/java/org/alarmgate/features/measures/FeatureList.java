package org.alarmgate.features.measures;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.alarmgate.alarm.Kind;
import org.alarmgate.features.EvidenceFeatures;

/** Collects named values, so that a feature's name is written beside its formula. */
public final class FeatureList {
  /** The value of a feature whose channel is absent. No measured value is as low. */
  public static final float ABSENT = -0x1p44f;

  private static final double LARGEST = 1e12;

  private final Map<String, Float> values;
  private final String prefix;
  private final boolean present;

  public FeatureList() {
    this(new LinkedHashMap<>(), "", true);
  }

  private FeatureList(Map<String, Float> values, String prefix, boolean present) {
    this.values = values;
    this.prefix = prefix;
    this.present = present;
  }

  /** A view whose names start with {@code group} and a dot. */
  public FeatureList under(String group) {
    return new FeatureList(values, prefix + group + ".", present);
  }

  /** A view that records {@link #ABSENT} unless the channel is there. */
  public FeatureList given(boolean channelPresent) {
    return new FeatureList(values, prefix, present && channelPresent);
  }

  /** A value that the signal does not define, such as the skewness of a flat line, becomes 0. */
  public void put(String name, double value) {
    double bounded = Double.isFinite(value) ? Math.max(-LARGEST, Math.min(LARGEST, value)) : 0;
    if (values.put(prefix + name, present ? (float) bounded : ABSENT) != null) {
      throw new IllegalStateException("two features are named " + prefix + name);
    }
  }

  /** One indicator for each of {@link EvidenceFeatures#KINDS}. */
  public void putKind(Kind kind) {
    EvidenceFeatures.KINDS.forEach(known -> put("kind." + known, known == kind ? 1 : 0));
  }

  public float get(String name) {
    return requireNonNull(values.get(prefix + name), name);
  }

  List<String> names() {
    return List.copyOf(values.keySet());
  }

  float[] values() {
    float[] out = new float[values.size()];
    int i = 0;
    for (float value : values.values()) {
      out[i++] = value;
    }
    return out;
  }
}
