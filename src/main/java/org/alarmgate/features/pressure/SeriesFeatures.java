package org.alarmgate.features.pressure;

import java.util.List;
import org.alarmgate.features.measures.FeatureList;
import org.alarmgate.features.measures.Summary;

/** The statistics that are taken of every series, whatever it holds. */
final class SeriesFeatures {
  private static final List<Integer> PERCENTILES =
      List.of(5, 10, 20, 25, 30, 40, 50, 60, 70, 75, 80, 90, 95);

  private SeriesFeatures() {}

  /** With a histogram over the series' own range. */
  static void describe(double[] series, FeatureList out) {
    Summary summary = new Summary(series);
    describe(series, summary, summary.min(), summary.max(), out);
  }

  /** With a histogram over a fixed range, so that a bin means the same for every patient. */
  static void describe(double[] series, double low, double high, FeatureList out) {
    describe(series, new Summary(series), low, high, out);
  }

  private static void describe(
      double[] series, Summary summary, double low, double high, FeatureList out) {
    basics(series, summary, out);
    fits(series, summary.mean(), out);
    // Sturges' rule.
    int bins = (int) Math.ceil(Math.log(series.length) / Math.log(2) + 1);
    double[] shares = summary.histogram(bins, low, high);
    for (int bin = 0; bin < bins; bin++) {
      out.put("bin" + (bin + 1), shares[bin]);
    }
    PERCENTILES.forEach(percent -> out.put("p" + percent, summary.quantile(percent / 100.0)));
    out.put("interquartile", summary.interquartileRange());
    out.put("amplitude", summary.quantile(0.99) - summary.quantile(0.01));
    Correlations correlations = new Correlations(series);
    for (int lag = 1; lag <= Math.min(128, series.length / 4); lag *= 2) {
      FeatureList lagged = out.under("lag" + lag);
      double products = 0;
      for (int i = lag; i < series.length; i++) {
        products += series[i] * series[i - lag];
      }
      lagged.put("classical", products / (series.length - lag));
      correlations.describe(correlations, lag, lagged);
    }
  }

  private static void basics(double[] series, Summary summary, FeatureList out) {
    out.put("min", summary.min());
    out.put("max", summary.max());
    out.put("range", summary.range());
    out.put("mean", summary.mean());
    // These two means are defined for positive values only: they take the magnitudes, less zeros.
    double inverses = 0;
    double logs = 0;
    int count = 0;
    for (double value : series) {
      if (value != 0) {
        inverses += 1 / Math.abs(value);
        logs += Math.log(Math.abs(value));
        count++;
      }
    }
    out.put("harmonic-mean", count / inverses);
    out.put("geometric-mean", Math.exp(logs / count));
    out.put("deviation", summary.deviation());
    out.put("variance", summary.variance());
    out.put("skewness", summary.skewness());
    out.put("kurtosis", summary.kurtosis());
    out.put("snr", summary.mean() / summary.deviation());
    out.put("energy", summary.meanSquare() * series.length);
    out.put("power", summary.meanSquare());
    out.put("mode", summary.mode());
  }

  /** Least squares over a time from -1 to 1, in which the odd and even terms are independent. */
  private static void fits(double[] series, double mean, FeatureList out) {
    int n = series.length;
    double meanSquare = (n + 1.0) / (3.0 * (n - 1));
    double linear = 0;
    double quadratic = 0;
    double quadraticNorm = 0;
    for (int i = 0; i < n; i++) {
      double time = 2.0 * i / (n - 1) - 1;
      double bend = time * time - meanSquare;
      linear += time * (series[i] - mean);
      quadratic += bend * (series[i] - mean);
      quadraticNorm += bend * bend;
    }
    double slope = linear / (n * meanSquare);
    double curvature = quadratic / quadraticNorm;
    out.put("line.slope", slope);
    out.put("line.start", mean - slope);
    out.put("parabola.curvature", curvature);
    out.put("parabola.slope", slope - 2 * curvature);
    out.put("parabola.start", mean - slope + curvature * (1 - meanSquare));
  }
}
