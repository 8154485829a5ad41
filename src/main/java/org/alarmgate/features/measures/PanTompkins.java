package org.alarmgate.features.measures;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.alarmgate.signal.Filters;
import org.alarmgate.signal.Samples;

/**
 * The QRS detector of Pan and Tompkins: band-pass, slope, square and integrate; then adaptive
 * thresholds on both the integral and the band, a test for T waves, and search-back.
 */
public final class PanTompkins {
  private static final double INTEGRAL_SECONDS = 0.15;
  private static final double REFRACTORY_SECONDS = 0.2;
  private static final double T_WAVE_SECONDS = 0.36;
  private static final double MISSED_BEAT = 1.66;
  private static final int RECENT_INTERVALS = 8;

  /** In the band. Without a floor the thresholds sink into a flat line and find beats there. */
  private static final double FLOOR_MV = 0.02;

  private final double rateHz;
  private final Levels integralLevels;
  private final Levels bandLevels;
  private final List<Peak> beats = new ArrayList<>();
  private final List<Peak> passedOver = new ArrayList<>();

  private record Peak(int at, double integral, double band, double slope) {}

  /** Running heights of the beats and of the other peaks in one curve. */
  private static final class Levels {
    /** One artifact must not lift the threshold above every later beat. */
    private static final double MAX_RISE = 2;

    private final double usual;
    private double signal;
    private double noise;

    /** Starts from the median of the highest values in each 2 s, not from the first 2 s alone. */
    Levels(float[] curve, double rateHz) {
      int block = (int) (2 * rateHz);
      double[] highest = new double[Math.max(1, curve.length / block)];
      Arrays.setAll(highest, b -> highest(curve, b * block, (b + 1) * block));
      usual = Samples.median(highest);
      signal = usual;
    }

    double threshold() {
      return noise + 0.25 * (signal - noise);
    }

    void beat(double height, double weight) {
      signal += weight * (Math.min(height, MAX_RISE * signal) - signal);
    }

    void other(double height) {
      noise += 0.125 * (Math.min(height, signal) - noise);
    }

    /** After a search that found nothing: forget a burst of artifact, but not the usual beat. */
    void relax() {
      signal = Math.min(signal, usual);
      noise = Math.min(noise, usual / 2);
    }
  }

  private PanTompkins(double rateHz, float[] integral, float[] band) {
    this.rateHz = rateHz;
    integralLevels = new Levels(integral, rateHz);
    bandLevels = new Levels(band, rateHz);
  }

  /** A sample within each QRS complex, in order. */
  public static int[] detect(float[] millivolts, double rateHz) {
    float[] band = Filters.bandPass(millivolts, rateHz, 5, 15);
    float[] slope = new float[band.length];
    float[] squares = new float[band.length];
    for (int i = 2; i < band.length - 2; i++) {
      slope[i] = (band[i + 2] + 2 * band[i + 1] - 2 * band[i - 1] - band[i - 2]) / 8;
      squares[i] = slope[i] * slope[i];
    }
    int width = (int) Math.round(INTEGRAL_SECONDS * rateHz);
    float[] integral = Samples.movingMean(squares, width);
    PanTompkins detector = new PanTompkins(rateHz, integral, band);
    int reach = (int) Math.round(REFRACTORY_SECONDS * rateHz);
    for (int i = 1; i < integral.length - 1; i++) {
      if (isPeak(integral, i, reach)) {
        int from = i - width / 2;
        double height = highest(band, from, from + width);
        if (height >= FLOOR_MV) {
          detector.offer(new Peak(i, integral[i], height, highest(slope, from, from + width)));
        }
      }
    }
    detector.searchBack(integral.length);
    return detector.beats.stream().mapToInt(Peak::at).toArray();
  }

  private void offer(Peak peak) {
    searchBack(peak.at);
    if (clears(peak, 1)) {
      accept(peak, 0.125);
    } else {
      integralLevels.other(peak.integral);
      bandLevels.other(peak.band);
      passedOver.add(peak);
    }
  }

  /** While a beat is overdue, takes the highest peak since the last at half the thresholds. */
  private void searchBack(int now) {
    while (now - (beats.isEmpty() ? 0 : beats.get(beats.size() - 1).at)
        > MISSED_BEAT * recentInterval()) {
      Optional<Peak> found =
          passedOver.stream()
              .filter(peak -> clears(peak, 0.5))
              .max(Comparator.comparingDouble(Peak::integral));
      if (found.isEmpty()) {
        integralLevels.relax();
        bandLevels.relax();
        return;
      }
      accept(found.get(), 0.25);
    }
  }

  private boolean clears(Peak peak, double share) {
    return peak.integral > share * integralLevels.threshold()
        && peak.band > share * bandLevels.threshold()
        && !isTWave(peak);
  }

  private boolean isTWave(Peak peak) {
    if (beats.isEmpty()) {
      return false;
    }
    Peak last = beats.get(beats.size() - 1);
    return peak.at - last.at < T_WAVE_SECONDS * rateHz && peak.slope < last.slope / 2;
  }

  private void accept(Peak peak, double weight) {
    beats.add(peak);
    passedOver.removeIf(other -> other.at <= peak.at);
    integralLevels.beat(peak.integral, weight);
    bandLevels.beat(peak.band, weight);
  }

  private double recentInterval() {
    int last = beats.size() - 1;
    int count = Math.min(RECENT_INTERVALS, last);
    return count < 1 ? rateHz : (beats.get(last).at - beats.get(last - count).at) / (double) count;
  }

  private static boolean isPeak(float[] curve, int at, int reach) {
    for (int d = 1; d <= reach; d++) {
      if ((at >= d && curve[at - d] >= curve[at])
          || (at + d < curve.length && curve[at + d] > curve[at])) {
        return false;
      }
    }
    return true;
  }

  private static double highest(float[] curve, int from, int to) {
    double highest = 0;
    for (int i = Math.max(0, from); i < Math.min(curve.length, to); i++) {
      highest = Math.max(highest, Math.abs(curve[i]));
    }
    return highest;
  }
}
