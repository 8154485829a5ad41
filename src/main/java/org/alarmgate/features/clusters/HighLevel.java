package org.alarmgate.features.clusters;

import java.util.Arrays;
import java.util.List;
import org.alarmgate.features.measures.FeatureList;
import org.alarmgate.features.measures.Summary;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Resampler;

/** The high-level features: the rate, and the sizes, centres and spacing of five beat clusters. */
final class HighLevel {
  static final int CLUSTERS = 5;

  /** The paper gives no span for its heart rate; an alarm is about the last few beats. */
  private static final int RATE_BEATS = 7;

  private HighLevel() {}

  /** {@code seconds} is the length of the signal that the segments came from. */
  static void describe(double[][] segments, double seconds, Distance distance, FeatureList out) {
    int interval = Segments.NAMES.indexOf("r-next.x");
    out.put(
        "rate",
        60
            / Arrays.stream(segments)
                .skip(Math.max(0, segments.length - RATE_BEATS))
                .mapToDouble(segment -> segment[interval])
                .average()
                .orElse(Double.NaN));

    // Counted as if over five minutes, so that a shorter history stays on the model's scale.
    double scale = Resampler.seconds(Evidence.HISTORY) / seconds;
    List<KMeans.Cluster> clusters = KMeans.cluster(segments, CLUSTERS, distance);
    double[] sizes = new double[CLUSTERS];
    double[][] centres = new double[CLUSTERS][Segments.NAMES.size()];
    for (int c = 0; c < clusters.size(); c++) {
      int place = CLUSTERS - clusters.size() + c;
      sizes[place] = scale * clusters.get(c).members().length;
      centres[place] = toUnitRange(clusters.get(c).centre());
    }
    for (int c = 0; c < CLUSTERS; c++) {
      FeatureList cluster = out.under("cluster" + (c + 1));
      double sum = Arrays.stream(centres[c]).sum();
      cluster.put("size", sizes[c]);
      cluster.put("sum-per-member", sum / sizes[c]);
      cluster.put("sum-per-beat", sum / (scale * segments.length));
      for (int other = c + 1; other < CLUSTERS; other++) {
        cluster.put("distance" + (other + 1), distance.between(centres[c], centres[other]));
      }
    }
  }

  private static double[] toUnitRange(double[] centre) {
    Summary summary = new Summary(centre);
    return Arrays.stream(centre).map(value -> (value - summary.min()) / summary.range()).toArray();
  }
}
