package org.alarmgate.features;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.alarmgate.signal.Trace;

/**
 * How far a pulse runs behind the ECG, as when it comes from another module or device. It includes
 * the pulse's own way from the heart, which is under a second.
 *
 * <p>No heart is perfectly regular, so the time from a beat to its own pulse varies less than that
 * to any other pulse.
 *
 * @param least in seconds, of the lags that fit the earlier beats about equally well
 * @param most likewise
 * @param best the one that fits best; NaN if none does
 */
public record PulseLag(double least, double most, double best) {
  /** S3 allows for 5 s, to which the way from the heart adds. */
  private static final double RANGE = 6;

  /** The way to a finger, with a pleth's own filters. */
  private static final double USUAL = 1.3;

  static final PulseLag UNKNOWN = new PulseLag(-RANGE, RANGE, Double.NaN);

  /** Of one lag from beat to beat, in samples: about 16 ms. */
  private static final double[] JITTER = {0.14, 0.6, 1, 0.6, 0.14};

  /** A lag fits about as well as the best if it explains this share of as many beats. */
  private static final double RIVAL = 0.85;

  /** Chance alone lines up fewer beats than this, and a smaller share. */
  private static final double MIN_BEATS = 8;

  private static final double MIN_SHARE = 0.2;

  /** Against the lead that fits best. Times are in seconds, in order. */
  static PulseLag of(double[] pulses, List<double[]> leads) {
    PulseLag lag = UNKNOWN;
    double toBeat = Math.max(MIN_BEATS, MIN_SHARE * pulses.length);
    for (double[] beats : leads) {
      double[] fit = fit(pulses, beats);
      double highest = Arrays.stream(fit).max().orElseThrow();
      if (highest > toBeat) {
        toBeat = highest;
        int[] rivals =
            IntStream.range(0, fit.length).filter(i -> fit[i] >= RIVAL * highest).toArray();
        lag =
            new PulseLag(
                rivals[0] / Trace.RATE_HZ - RANGE,
                rivals[rivals.length - 1] / Trace.RATE_HZ - RANGE,
                Arrays.stream(rivals).filter(i -> fit[i] >= highest).findFirst().orElseThrow()
                        / Trace.RATE_HZ
                    - RANGE);
      }
    }
    return lag;
  }

  /** Empty where several fit, as with a paced heart, or none. */
  public OptionalDouble measured() {
    return most - least < 0.2 ? OptionalDouble.of(best) : OptionalDouble.empty();
  }

  /**
   * For each lag, in samples from {@code -RANGE}: about how many pulses come that long after a
   * beat.
   */
  private static double[] fit(double[] pulses, double[] beats) {
    double[] fit = new double[(int) (2 * RANGE * Trace.RATE_HZ) + 1];
    int first = 0;
    for (double pulse : pulses) {
      while (first < beats.length && pulse - beats[first] > RANGE) {
        first++;
      }
      for (int beat = first; beat < beats.length && pulse - beats[beat] >= -RANGE; beat++) {
        int from =
            (int) Math.round((pulse - beats[beat] + RANGE) * Trace.RATE_HZ) - JITTER.length / 2;
        for (int i = Math.max(0, -from); i < JITTER.length && from + i < fit.length; i++) {
          fit[from + i] += JITTER[i];
        }
      }
    }
    return fit;
  }

  /** Whether it may be longer than the pulse's own way from the heart. */
  boolean mayBeLong() {
    return most > USUAL;
  }
}
