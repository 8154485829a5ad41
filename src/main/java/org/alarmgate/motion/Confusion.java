package org.alarmgate.motion;

import java.util.List;
import org.alarmgate.alarm.Motion;

/**
 * One class against the other two, as in table 3 of Muroi et al. A measure whose denominator is 0
 * is NaN.
 */
public record Confusion(
    long truePositives, long falsePositives, long falseNegatives, long trueNegatives) {

  /** So many alarms had this class from the camera and that one from the people who judged them. */
  public record Cell(Motion automated, Motion manual, long count) {}

  public static Confusion of(Motion positive, List<Cell> cells) {
    return new Confusion(
        count(cells, positive, true, true),
        count(cells, positive, true, false),
        count(cells, positive, false, true),
        count(cells, positive, false, false));
  }

  private static long count(List<Cell> cells, Motion positive, boolean automated, boolean manual) {
    return cells.stream()
        .filter(c -> (c.automated == positive) == automated && (c.manual == positive) == manual)
        .mapToLong(Cell::count)
        .sum();
  }

  public double sensitivity() {
    return share(truePositives, falseNegatives);
  }

  public double specificity() {
    return share(trueNegatives, falsePositives);
  }

  public double positivePredictiveValue() {
    return share(truePositives, falsePositives);
  }

  public double negativePredictiveValue() {
    return share(trueNegatives, falseNegatives);
  }

  public double f1() {
    return share(2 * truePositives, falsePositives + falseNegatives);
  }

  public double matthewsCorrelation() {
    double margins =
        (double) (truePositives + falsePositives)
            * (truePositives + falseNegatives)
            * (trueNegatives + falsePositives)
            * (trueNegatives + falseNegatives);
    return (agreeing() - disagreeing()) / Math.sqrt(margins);
  }

  public double oddsRatio() {
    return disagreeing() == 0 ? Double.NaN : agreeing() / disagreeing();
  }

  private double agreeing() {
    return (double) truePositives * trueNegatives;
  }

  private double disagreeing() {
    return (double) falsePositives * falseNegatives;
  }

  private static double share(long part, long rest) {
    return (double) part / (part + rest);
  }
}
