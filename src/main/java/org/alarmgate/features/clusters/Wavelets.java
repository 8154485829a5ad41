package org.alarmgate.features.clusters;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.alarmgate.features.measures.FeatureList;
import org.alarmgate.features.measures.Summary;

/** The wavelet baseline: 20 statistics of the details at each of six levels of Daubechies 8. */
final class Wavelets {
  private static final int LEVELS = 6;

  /** The scaling filter with eight vanishing moments. */
  private static final double[] DB8 = {
    0.05441584224310401, 0.31287159091429995, 0.6756307362972898, 0.5853546836542067,
    -0.015829105256349306, -0.2840155429615469, 0.0004724845739132828, 0.12874742662047847,
    -0.017369301001807547, -0.044088253930794755, 0.013981027917398282, 0.008746094047405777,
    -0.004870352993451574, -0.00039174037337694705, 0.0006754494064505693, -0.00011747678412476953
  };

  private Wavelets() {}

  static void describe(float[] millivolts, FeatureList out) {
    List<double[]> details = details(Summary.widen(millivolts));
    for (int level = 0; level < LEVELS; level++) {
      statistics(details.get(level), out.under("detail" + (level + 1)));
    }
  }

  /** Finest first. Only where the filter lies wholly on the signal, so the ends add nothing. */
  static List<double[]> details(double[] signal) {
    List<double[]> details = new ArrayList<>();
    double[] rest = signal;
    for (int level = 0; level < LEVELS; level++) {
      double[] smooth = new double[Math.max(0, (rest.length - DB8.length + 2) / 2)];
      double[] detail = new double[smooth.length];
      for (int i = 0; i < smooth.length; i++) {
        for (int k = 0; k < DB8.length; k++) {
          smooth[i] += DB8[k] * rest[2 * i + k];
          detail[i] += (k % 2 == 0 ? 1 : -1) * DB8[DB8.length - 1 - k] * rest[2 * i + k];
        }
      }
      details.add(detail);
      rest = smooth;
    }
    return details;
  }

  /** None grows with the length of the signal. */
  private static void statistics(double[] detail, FeatureList out) {
    Summary summary = new Summary(detail);
    out.put("mean", summary.mean());
    out.put("median", summary.median());
    out.put("mode", summary.mode());
    out.put("min", summary.min());
    out.put("max", summary.max());
    out.put("range", summary.range());
    out.put("variance", summary.variance());
    out.put("deviation", summary.deviation());
    out.put("skewness", summary.skewness());
    out.put("kurtosis", summary.kurtosis());
    out.put("quartile1", summary.quantile(0.25));
    out.put("quartile3", summary.quantile(0.75));
    out.put("interquartile", summary.interquartileRange());
    out.put("power", summary.meanSquare());
    double magnitude = 0;
    double shannon = 0;
    double logEnergy = 0;
    double crossings = 0;
    double large = 0;
    for (int i = 0; i < detail.length; i++) {
      double energy = detail[i] * detail[i];
      double log = Math.log(energy + 1e-12);
      magnitude += Math.abs(detail[i]);
      shannon -= energy * log;
      logEnergy += log;
      crossings += i > 0 && detail[i] * detail[i - 1] < 0 ? 1 : 0;
      large += energy > 9 * summary.meanSquare() ? 1 : 0;
    }
    out.put("magnitude", magnitude / detail.length);
    out.put("crossings", crossings / detail.length);
    out.put("outliers", large / detail.length);
    out.put("shannon-entropy", shannon / detail.length);
    out.put("log-energy-entropy", logEnergy / detail.length);
    out.put(
        "histogram-entropy",
        Arrays.stream(summary.histogram(64, summary.min(), summary.max()))
            .filter(share -> share > 0)
            .map(share -> -share * Math.log(share))
            .sum());
  }
}
