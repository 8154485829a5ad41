package org.alarmgate.training;

import java.util.List;
import java.util.stream.IntStream;
import org.alarmgate.features.Thresholds;

/** Chooses a model's thresholds from its out-of-fold probabilities. */
final class ThresholdChoice {
  /** "Likely false" is never said of an alarm with a greater chance of being true. */
  private static final double MAX_SAFE = 0.15;

  /** How far, in log-odds, a probability might have fallen otherwise on another patient. */
  private static final double BLUR = 0.5;

  /** {@code witnessed}: the guard would let a low probability stand. */
  record Point(double probability, boolean witnessed, boolean trueAlarm) {}

  private ThresholdChoice() {}

  static Thresholds of(List<Point> points, double sensitivity) {
    double[] candidates = IntStream.range(1, 1000).mapToDouble(i -> i / 1000.0).toArray();
    double allowed = (1 - sensitivity) * points.stream().filter(Point::trueAlarm).count();
    double safe = 0;
    double challenge = 0;
    double best = -1;
    for (double threshold : candidates) {
      double lost = 0;
      double missed = 0;
      double passed = 0;
      for (Point point : points) {
        double below = chanceBelow(point.probability, threshold);
        lost += point.trueAlarm && point.witnessed ? below : 0;
        missed += point.trueAlarm ? below : 0;
        passed += point.trueAlarm ? 0 : 1 - below;
      }
      if (threshold <= MAX_SAFE && lost <= allowed) {
        safe = threshold;
      }
      double score = (points.size() - missed - passed) / (points.size() + 4 * missed);
      if (score > best) {
        best = score;
        challenge = threshold;
      }
    }
    return new Thresholds(safe, challenge);
  }

  /** A soft step in place of a count, so that no threshold hangs on a single alarm. */
  private static double chanceBelow(double probability, double threshold) {
    double oddsRatio = probability * (1 - threshold) / ((1 - probability) * threshold);
    return 1 / (1 + Math.pow(oddsRatio, 1.7 / BLUR));
  }
}
