package org.alarmgate.features.fusion;

import java.util.stream.IntStream;
import org.alarmgate.features.measures.FeatureList;
import org.alarmgate.features.measures.Spectrum;
import org.alarmgate.features.measures.Summary;
import org.alarmgate.signal.Filters;
import org.alarmgate.signal.QrsDetector;
import org.alarmgate.signal.Resampler;
import org.alarmgate.signal.Samples;

/** Thirteen quality indices of one ECG lead: moments, spectrum, and agreement of detectors. */
final class EcgQuality {
  private static final double SAME_BEAT_SECONDS = 0.15;
  private static final double HALF_QRS_SECONDS = 0.07;
  private static final double FLAT_MV = 0.001;

  private EcgQuality() {}

  /** {@code shape} is the lead without its baseline; {@code beats} are Pan and Tompkins'. */
  static void describe(
      float[] millivolts, float[] shape, int[] beats, double rateHz, FeatureList out) {
    out.put("agreement", agreement(beats, QrsDetector.detect(millivolts, rateHz), rateHz));
    Summary summary = Summary.of(shape);
    out.put("skewness", Math.abs(summary.skewness()));
    out.put("kurtosis", summary.kurtosis());
    Spectrum spectrum = new Spectrum(Summary.widen(millivolts), rateHz);
    out.put("qrs-power", spectrum.power(5, 15) / spectrum.power(5, 40));
    out.put("baseline-power", spectrum.power(0, 1) / spectrum.power(0, 40));
    out.put("purity", new Hjorth(shape, rateHz).purity());
    out.put(
        "entropy", sampleEntropy(Resampler.resample(shape, rateHz, 50), 0.2 * summary.deviation()));
    out.put(
        "flat",
        IntStream.range(1, millivolts.length)
                .filter(i -> Math.abs(millivolts[i] - millivolts[i - 1]) < FLAT_MV)
                .count()
            / (double) millivolts.length);
    int interval =
        (int)
            Samples.median(
                IntStream.range(1, beats.length)
                    .mapToDouble(i -> beats[i] - beats[i - 1])
                    .toArray());
    out.put(
        "periodicity",
        interval == 0 ? 0 : Samples.correlation(shape, 0, shape, interval, shape.length));
    aroundBeats(millivolts, shape, beats, rateHz, out);
  }

  /** Each complex against the baseline, the noise and the quiet stretch before it. */
  private static void aroundBeats(
      float[] millivolts, float[] shape, int[] beats, double rateHz, FeatureList out) {
    float[] baseline = Filters.lowPass(millivolts, rateHz, 1);
    float[] hiss = Filters.highPass(millivolts, rateHz, 25);
    int half = (int) Math.round(HALF_QRS_SECONDS * rateHz);
    double wander = 0;
    double energy = 0;
    double noise = 0;
    double unrest = 0;
    for (int beat : beats) {
      double height = Samples.span(shape, beat - half, beat + half);
      double size = Samples.rms(shape, beat - half, beat + half);
      wander += Samples.span(baseline, beat - (int) rateHz, beat + (int) rateHz) / height;
      energy += 2 * half * size * size;
      noise += Samples.rms(hiss, beat - 4 * half, beat - half) / height;
      unrest += Samples.rms(shape, beat - 3 * half, beat - half) / size;
    }
    out.put("wander", wander / beats.length);
    out.put(
        "qrs-energy", energy / (shape.length * Math.pow(Samples.rms(shape, 0, shape.length), 2)));
    out.put("hiss", noise / beats.length);
    out.put("unrest", unrest / beats.length);
  }

  /** The beats that both detectors find, as a share of those that either finds. */
  private static double agreement(int[] one, int[] other, double rateHz) {
    double both = 0;
    for (int i = 0, j = 0; i < one.length && j < other.length; ) {
      if (Math.abs(one[i] - other[j]) <= SAME_BEAT_SECONDS * rateHz) {
        both++;
        i++;
        j++;
      } else if (one[i] < other[j]) {
        i++;
      } else {
        j++;
      }
    }
    return both / (one.length + other.length - both);
  }

  /** How seldom two stretches that are alike for two samples stay alike for a third. */
  private static double sampleEntropy(float[] x, double tolerance) {
    double pairs = 1;
    double triples = 1;
    for (int i = 0; i < x.length - 2; i++) {
      for (int j = i + 1; j < x.length - 2; j++) {
        if (Math.abs(x[i] - x[j]) <= tolerance && Math.abs(x[i + 1] - x[j + 1]) <= tolerance) {
          pairs++;
          triples += Math.abs(x[i + 2] - x[j + 2]) <= tolerance ? 1 : 0;
        }
      }
    }
    return Math.log(pairs / triples);
  }
}
