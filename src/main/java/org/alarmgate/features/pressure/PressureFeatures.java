package org.alarmgate.features.pressure;

import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.alarmgate.features.SignalAnalysis;
import org.alarmgate.features.measures.FeatureList;
import org.alarmgate.features.measures.ListedFeatures;
import org.alarmgate.features.measures.Spectrum;
import org.alarmgate.features.measures.Strip;
import org.alarmgate.features.measures.Summary;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.PulseDetector;

/** Derives series from the pressure and from its heartbeats, and takes statistics of each. */
public final class PressureFeatures extends ListedFeatures {
  private static final double RATE_HZ = 125;
  private static final Strip PRESSURE =
      new Strip(Channel.Type.ABP, Duration.ofSeconds(17), RATE_HZ);

  /** The top of the histograms. */
  private static final double HIGH_MMHG = 260;

  /** A pressure wave has no power above this. */
  private static final double BAND_HZ = 20;

  private static final int STRONGEST = 32;

  @Override
  public String name() {
    return "pressure";
  }

  @Override
  public Optional<String> lacks(SignalAnalysis analysis) {
    return PRESSURE.lacks(analysis);
  }

  @Override
  protected void describe(SignalAnalysis analysis, FeatureList out) {
    out.putKind(analysis.kind());
    float[] samples = PRESSURE.read(analysis);
    double[] pressure = Summary.widen(samples);
    double[] beats = new double[samples.length];
    for (int beat : PulseDetector.detect(samples, RATE_HZ)) {
      beats[beat] = 1;
    }
    generate(pressure, HIGH_MMHG, out.under("abp"));
    generate(beats, 1, out.under("beats"));
    new Correlations(pressure).describe(new Correlations(beats), 0, out.under("abp-beats"));
  }

  private static void generate(double[] signal, double high, FeatureList out) {
    SeriesFeatures.describe(signal, 0, high, out.under("whole"));

    double mean = new Summary(signal).mean();
    double[] delta = Arrays.stream(signal).map(value -> value - mean).toArray();
    double[] relative = Arrays.stream(delta).map(value -> mean == 0 ? 0 : value / mean).toArray();
    SeriesFeatures.describe(delta, -high / 4, high / 4, out.under("delta"));
    SeriesFeatures.describe(relative, -1, 1, out.under("relative"));

    int n = signal.length;
    for (int q = 0; q < 4; q++) {
      double[] quarter = Arrays.copyOfRange(signal, q * n / 4, (q + 1) * n / 4);
      SeriesFeatures.describe(quarter, 0, high, out.under("quarter" + (q + 1)));
      if (q < 3) {
        double[] half = Arrays.copyOfRange(signal, q * n / 4, (q + 2) * n / 4);
        SeriesFeatures.describe(half, 0, high, out.under("half" + (q + 1)));
      }
    }

    Spectrum spectrum = new Spectrum(signal, RATE_HZ);
    double[] amplitudes = spectrum.amplitudesBelow(BAND_HZ);
    double[] decibels = Arrays.stream(amplitudes).map(a -> 20 * Math.log10(a + 1e-6)).toArray();
    double[] frequencies =
        IntStream.range(0, amplitudes.length)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> -amplitudes[k]))
            .limit(STRONGEST)
            .mapToDouble(k -> k * spectrum.stepHz())
            .toArray();
    out.put("spectral-centroid", spectrum.centroidHz(0, BAND_HZ));
    SeriesFeatures.describe(amplitudes, out.under("amplitudes"));
    SeriesFeatures.describe(decibels, out.under("magnitudes"));
    SeriesFeatures.describe(frequencies, 0, 6, out.under("frequencies"));
  }
}
