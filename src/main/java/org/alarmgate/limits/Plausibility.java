package org.alarmgate.limits;

import org.alarmgate.signal.Channel;

/** Values that no body can produce. They show that the number is wrong, not that all is well. */
final class Plausibility {
  private Plausibility() {}

  /**
   * An impossible value is an artifact only where the parameter's own curve is clean and inside the
   * limit, and the pleth shows a steady pulse. A pressure below zero never is: the line may be
   * coming apart.
   */
  static Finding weigh(Breach breach, Finding finding, BedChannels bed) {
    if (!isImpossible(breach)) {
      return finding;
    }
    Finding.Grade grade = finding.grade();
    if (grade == Finding.Grade.NORMAL
        && breach.parameter().isBloodPressure()
        && breach.isHigh()
        && !Double.isNaN(breach.limit())
        && bed.first(Beats::isSteady, Channel.Type.PLETH).isPresent()) {
      grade = Finding.Grade.ARTIFACT;
    } else if (grade == Finding.Grade.CONFIRMED && breach.parameter() == Parameter.SATURATION) {
      grade = Finding.Grade.DOUBTFUL;
    } else if (grade != Finding.Grade.BLIND && grade != Finding.Grade.NORMAL) {
      return finding;
    }
    return grade.because("no body gives a reading of %s; %s", breach.value(), finding.words());
  }

  /** Zero is possible for every rate and pressure: it is what an arrest reads. */
  private static boolean isImpossible(Breach breach) {
    double value = breach.value();
    return switch (breach.parameter()) {
      case HEART_RATE, PULSE_RATE -> value < 0 || value > 350;
      case SATURATION -> value < 0 || value > 100;
      case SYSTOLIC -> value < -10 || value > 350;
      case MEAN -> value < -10 || value > 280;
      case DIASTOLIC -> value < -10 || value > 250;
      case ICP, ICP_SYSTOLIC, ICP_DIASTOLIC -> value < -30 || value > 200;
      default -> false;
    };
  }
}
