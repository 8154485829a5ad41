package org.alarmgate.features.clusters;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.alarmgate.alarm.Kind;
import org.alarmgate.features.FeatureSet;
import org.alarmgate.features.SignalAnalysis;
import org.alarmgate.features.measures.FeatureList;
import org.alarmgate.features.measures.ListedFeatures;
import org.alarmgate.features.measures.Strip;
import org.alarmgate.signal.Channel;

/** The feature sets of the beat-clusters paper. Each reads up to five minutes of one lead. */
public final class LeadFeatures extends ListedFeatures {
  private static final double RATE_HZ = 250;
  private static final Strip LEAD = new Strip(Channel.Type.ECG, Duration.ofSeconds(10), RATE_HZ);

  /** About ten seconds' worth. */
  private static final int LAST_BEATS = 7;

  /** The 31 high-level features, from clusters by cityblock distance. */
  public static final FeatureSet CITYBLOCK =
      new LeadFeatures("beat-clusters", clusters(Distance.CITYBLOCK));

  /** The same from clusters by squared Euclidean distance. */
  public static final FeatureSet EUCLIDEAN =
      new LeadFeatures("beat-clusters-euclidean", clusters(Distance.SQUARED_EUCLIDEAN));

  /** 120 statistics of the wavelet transform. */
  public static final FeatureSet WAVELET =
      new LeadFeatures("beat-clusters-wavelet", LeadFeatures::wavelets);

  /** The 588 low-level features of the last seven beats. */
  public static final FeatureSet LOW_LEVEL =
      new LeadFeatures("beat-clusters-low-level", LeadFeatures::lastBeats);

  /** {@link #CITYBLOCK} and {@link #WAVELET} together. */
  public static final FeatureSet COMBINED =
      new LeadFeatures(
          "beat-clusters-combined", clusters(Distance.CITYBLOCK), LeadFeatures::wavelets);

  private final String name;
  private final List<Part> parts;

  private interface Part {
    void describe(Kind kind, float[] lead, FeatureList out);
  }

  private LeadFeatures(String name, Part... parts) {
    this.name = name;
    this.parts = List.of(parts);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Optional<String> lacks(SignalAnalysis analysis) {
    return LEAD.lacks(analysis);
  }

  @Override
  protected void describe(SignalAnalysis analysis, FeatureList out) {
    float[] lead = LEAD.readHistory(analysis);
    parts.forEach(part -> part.describe(analysis.kind(), lead, out));
  }

  private static Part clusters(Distance distance) {
    return (kind, lead, out) -> {
      out.putKind(kind);
      HighLevel.describe(Segments.of(lead, RATE_HZ), lead.length / RATE_HZ, distance, out);
    };
  }

  private static void wavelets(Kind unused, float[] lead, FeatureList out) {
    Wavelets.describe(lead, out);
  }

  /** Counted back from the alarm; zeros where there are too few beats. */
  private static void lastBeats(Kind unused, float[] lead, FeatureList out) {
    double[][] segments = Segments.of(lead, RATE_HZ);
    for (int back = 1; back <= LAST_BEATS; back++) {
      FeatureList beat = out.under("beat" + back);
      for (int f = 0; f < Segments.NAMES.size(); f++) {
        beat.put(
            Segments.NAMES.get(f),
            back <= segments.length ? segments[segments.length - back][f] : 0);
      }
    }
  }
}
