package org.alarmgate.features;

import java.util.List;

/** The feature sets that a manifest may name. */
public final class FeatureSets {
  public static final List<FeatureSet> ALL = List.of(new EvidenceFeatures());

  private FeatureSets() {}
}
