package org.alarmgate.features;

import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Verdict;

/**
 * Where a model's probabilities become decisions.
 *
 * @param safe below this an alarm is {@code likely-false}
 * @param challenge from this on the answer that is best for the Challenge score is "true"
 */
public record Thresholds(double safe, double challenge) {
  public static final double LIKELY_TRUE = 0.5;

  public Verdict verdict(double probability) {
    if (probability < safe) {
      return Verdict.LIKELY_FALSE;
    }
    return probability < LIKELY_TRUE ? Verdict.UNCERTAIN : Verdict.LIKELY_TRUE;
  }

  /** Doubt forwards: an unscored alarm counts as true. */
  public boolean challengeAnswer(Assessment assessment) {
    return assessment.probability().orElse(1) >= challenge;
  }
}
