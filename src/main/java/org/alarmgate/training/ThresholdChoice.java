package org.alarmgate.training;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.alarmgate.alarm.Kind;
import org.alarmgate.features.Thresholds;
import org.alarmgate.signal.Samples;

/**
 * Chooses a model's thresholds from its out-of-fold probabilities. A few true alarms decide both,
 * so each is taken from a smooth curve and not from where one of them happened to fall.
 */
final class ThresholdChoice {
  /** How far, in log-odds, a probability might have fallen otherwise on another patient. */
  private static final double BLUR = 0.3;

  private static final double NEARLY_ALL = 0.99;

  /** In the Challenge score, a missed true alarm counts this many times. */
  private static final int MISS_COST = 5;

  private static final double[] CANDIDATES =
      IntStream.range(1, 1000).mapToDouble(i -> i / 1000.0).toArray();

  /** {@code witnessed}: the guard would let a low probability stand. */
  record Point(double probability, boolean witnessed, boolean trueAlarm) {}

  private ThresholdChoice() {}

  static Thresholds of(List<Point> points, double sensitivity, OptionalDouble ceiling) {
    return new Thresholds(
        safe(points, sensitivity, ceiling.orElseGet(() -> ceiling(points, sensitivity))),
        challenge(points));
  }

  /**
   * The guard and the model are two barriers, so the model must keep the true alarms by itself too.
   * And no threshold is higher than it takes to flag nearly all the false alarms that it could.
   */
  private static double ceiling(List<Point> points, double sensitivity) {
    double highest =
        safe(
            points.stream().map(p -> new Point(p.probability, true, p.trueAlarm)).toList(),
            sensitivity,
            Thresholds.LIKELY_TRUE);
    double[] flagged =
        points.stream()
            .filter(p -> p.witnessed && !p.trueAlarm && p.probability < highest)
            .mapToDouble(Point::probability)
            .toArray();
    return Math.min(highest, Math.ceil(1000 * Samples.quantile(flagged, NEARLY_ALL) + 1) / 1000);
  }

  /**
   * The highest that keeps the share of true alarms; 0, which calls nothing false, if none does.
   */
  private static double safe(List<Point> points, double sensitivity, double ceiling) {
    double allowed = (1 - sensitivity) * points.stream().filter(Point::trueAlarm).count();
    double[] atRisk =
        points.stream()
            .filter(p -> p.trueAlarm && p.witnessed)
            .mapToDouble(p -> logit(p.probability))
            .toArray();
    return Arrays.stream(CANDIDATES)
        .filter(t -> t <= ceiling)
        .filter(
            t -> Arrays.stream(atRisk).map(z -> sigmoid((logit(t) - z) / BLUR)).sum() <= allowed)
        .max()
        .orElse(0);
  }

  /** The best expected score, with each alarm's chance of being true from Platt's scaling. */
  private static double challenge(List<Point> points) {
    double[] chances = calibrated(points);
    double best = -1;
    double lowest = 0;
    double highest = 0;
    for (double threshold : CANDIDATES) {
      double missed = 0;
      double passed = 0;
      for (int i = 0; i < chances.length; i++) {
        boolean below = points.get(i).probability < threshold;
        missed += below ? chances[i] : 0;
        passed += below ? 0 : 1 - chances[i];
      }
      double score =
          (chances.length - missed - passed) / (chances.length + (MISS_COST - 1) * missed);
      lowest = score > best ? threshold : lowest;
      highest = score >= best ? threshold : highest;
      best = Math.max(best, score);
    }
    return Math.round(500 * (lowest + highest)) / 1000.0;
  }

  private static double[] calibrated(List<Point> points) {
    List<Example> rows =
        points.stream()
            .map(
                p ->
                    new Example(
                        0,
                        false,
                        Kind.OTHER,
                        p.trueAlarm,
                        new float[] {1, (float) logit(p.probability)}))
            .toList();
    double[] counts = rows.stream().mapToDouble(row -> 1).toArray();
    Fitted scaling = MonotoneLogistic.fit(rows, counts, 1, new int[] {1}, 0.1);
    return rows.stream().mapToDouble(row -> scaling.probability(row.features())).toArray();
  }

  private static double logit(double probability) {
    double p = Math.max(1e-4, Math.min(1 - 1e-4, probability));
    return StrictMath.log(p / (1 - p));
  }

  private static double sigmoid(double logit) {
    return 1 / (1 + StrictMath.exp(-logit));
  }
}
