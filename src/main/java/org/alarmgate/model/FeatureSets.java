package org.alarmgate.model;

import java.util.List;
import org.alarmgate.features.EvidenceFeatures;
import org.alarmgate.features.FeatureSet;
import org.alarmgate.features.clusters.LeadFeatures;
import org.alarmgate.features.fusion.FusionFeatures;
import org.alarmgate.features.pressure.PressureFeatures;

/** The feature sets that a manifest may name, each version after the one before. */
public final class FeatureSets {
  public static final List<FeatureSet> ALL =
      List.of(
          EvidenceFeatures.FIRST,
          EvidenceFeatures.SECOND,
          new FusionFeatures(),
          LeadFeatures.CITYBLOCK,
          LeadFeatures.EUCLIDEAN,
          LeadFeatures.WAVELET,
          LeadFeatures.LOW_LEVEL,
          LeadFeatures.COMBINED,
          new PressureFeatures());

  private FeatureSets() {}
}
