package org.alarmgate.features.fusion;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.alarmgate.features.measures.FeatureList;
import org.alarmgate.features.measures.Spectrum;
import org.alarmgate.features.measures.Summary;
import org.alarmgate.signal.Filters;

/** Thirteen measures of how much an ECG looks like a sine wave, and how little like spikes. */
final class FibrillationMetrics {
  private FibrillationMetrics() {}

  static void describe(float[] millivolts, double rateHz, FeatureList out) {
    double[] ecg = Summary.widen(Filters.bandPass(millivolts, rateHz, 1, 30));
    Summary summary = new Summary(ecg);
    boolean[] high = new boolean[ecg.length];
    double threshold = 0.2 * (summary.max() > -summary.min() ? summary.max() : summary.min());
    for (int i = 0; i < high.length; i++) {
      high[i] = threshold > 0 ? ecg[i] > threshold : ecg[i] < threshold;
    }
    out.put("complexity", complexity(high));
    out.put("leakage", leakage(ecg));
    spectral(new Spectrum(ecg, rateHz), out);
    out.put("time-delay", phaseSpace(ecg, summary, (int) (0.5 * rateHz)));
    counts(Filters.bandPass(millivolts, rateHz, 13, 16.5), (int) rateHz, out);
    double ones =
        IntStream.range(0, high.length).filter(i -> high[i]).count() / (double) high.length;
    long changes = IntStream.range(1, high.length).filter(i -> high[i] != high[i - 1]).count();
    out.put("binary-variance", ones * (1 - ones));
    out.put("binary-frequency", changes * rateHz / high.length);
    out.put("kurtosis", summary.kurtosis());
  }

  /** Lempel and Ziv's count of new phrases, over what random bits would give. */
  static double complexity(boolean[] bits) {
    int phrases = 0;
    for (int start = 0; start < bits.length; phrases++) {
      int longest = 0;
      for (int earlier = 0; earlier < start; earlier++) {
        int same = 0;
        while (start + same < bits.length && bits[earlier + same] == bits[start + same]) {
          same++;
        }
        longest = Math.max(longest, same);
      }
      start += longest + 1;
    }
    return phrases * Math.log(bits.length) / Math.log(2) / bits.length;
  }

  /** What is left when the signal is added to itself half a mean period later: 0 for a sine. */
  private static double leakage(double[] ecg) {
    double size = Arrays.stream(ecg).map(Math::abs).sum();
    double travel =
        IntStream.range(1, ecg.length).mapToDouble(i -> Math.abs(ecg[i] - ecg[i - 1])).sum();
    int half = (int) Math.min(ecg.length, Math.round(Math.PI * size / travel));
    double left = 0;
    double all = 0;
    for (int i = half; i < ecg.length; i++) {
      left += Math.abs(ecg[i] + ecg[i - half]);
      all += Math.abs(ecg[i]) + Math.abs(ecg[i - half]);
    }
    return left / all;
  }

  /** Where the spectrum lies about its peak: below it, on it, and on its harmonics. */
  private static void spectral(Spectrum spectrum, FeatureList out) {
    double peak = spectrum.peakHz(0.5, 9);
    double top = Math.min(20 * peak, 100);
    double all = spectrum.amplitude(0.5, top);
    out.put("spectral-moment", spectrum.centroidHz(0.5, top) / peak);
    out.put("below-peak", spectrum.amplitude(0.5, peak / 2) / all);
    out.put("at-peak", spectrum.amplitude(0.7 * peak, 1.4 * peak) / all);
    out.put(
        "harmonics",
        IntStream.rangeClosed(2, 8)
                .mapToDouble(k -> spectrum.amplitude(k * peak - 0.3, k * peak + 0.3))
                .sum()
            / all);
  }

  /** The share of a 40 by 40 grid that the signal visits, plotted against its own past. */
  private static double phaseSpace(double[] ecg, Summary summary, int delay) {
    int side = 40;
    int[] cells =
        Arrays.stream(ecg)
            .mapToInt(v -> Math.min(side - 1, (int) (side * (v - summary.min()) / summary.range())))
            .toArray();
    return IntStream.range(delay, cells.length)
            .map(i -> side * cells[i] + cells[i - delay])
            .distinct()
            .count()
        / (double) (side * side);
  }

  /** Shares of the samples that are large, above the mean, and near the mean of their second. */
  private static void counts(float[] band, int second, FeatureList out) {
    double[] counts = new double[3];
    for (int from = 0; from + second <= band.length; from += second) {
      double[] sizes =
          IntStream.range(from, from + second).mapToDouble(i -> Math.abs(band[i])).toArray();
      double max = Arrays.stream(sizes).max().orElseThrow();
      double mean = Arrays.stream(sizes).sum() / second;
      double spread = Arrays.stream(sizes).map(size -> Math.abs(size - mean)).sum() / second;
      for (double size : sizes) {
        counts[0] += size > max / 2 ? 1 : 0;
        counts[1] += size > mean ? 1 : 0;
        counts[2] += Math.abs(size - mean) < spread ? 1 : 0;
      }
    }
    for (int c = 0; c < counts.length; c++) {
      out.put("count" + (c + 1), counts[c] / band.length);
    }
  }
}
