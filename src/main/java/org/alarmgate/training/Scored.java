package org.alarmgate.training;

import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.features.Thresholds;

/**
 * What a model said of a labelled alarm.
 *
 * @param answer true or false, at the threshold that is best for the Challenge score
 */
record Scored(LabelledAlarm alarm, Assessment assessment, boolean answer) {
  static Scored of(LabelledAlarm alarm, Assessment assessment, Thresholds thresholds) {
    return new Scored(alarm, assessment, thresholds.challengeAnswer(assessment));
  }

  /** An unscored alarm is forwarded, so it ranks with the surest true ones. */
  double probability() {
    return assessment.probability().orElse(1);
  }

  boolean likelyFalse() {
    return assessment.verdict() == Verdict.LIKELY_FALSE;
  }
}
