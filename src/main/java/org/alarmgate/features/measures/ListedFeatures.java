package org.alarmgate.features.measures;

import java.time.Instant;
import java.util.List;
import org.alarmgate.alarm.Kind;
import org.alarmgate.features.FeatureSet;
import org.alarmgate.features.SignalAnalysis;
import org.alarmgate.signal.Evidence;
import org.jspecify.annotations.Nullable;

/** A feature set that names its features as it computes them. */
public abstract class ListedFeatures implements FeatureSet {
  private volatile @Nullable List<String> names;

  /** Puts the same names in the same order for any findings, even ones without a waveform. */
  protected abstract void describe(SignalAnalysis analysis, FeatureList out);

  @Override
  public final List<String> names() {
    List<String> known = names;
    if (known == null) {
      known =
          list(SignalAnalysis.of(
                  Kind.ASYSTOLE, Evidence.at(Instant.EPOCH, List.of()), leads -> List.of()))
              .names();
      names = known;
    }
    return known;
  }

  @Override
  public final float[] extract(SignalAnalysis analysis) {
    return list(analysis).values();
  }

  private FeatureList list(SignalAnalysis analysis) {
    FeatureList out = new FeatureList();
    describe(analysis, out);
    return out;
  }
}
