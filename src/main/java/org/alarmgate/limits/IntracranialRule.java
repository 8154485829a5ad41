package org.alarmgate.limits;

import static org.alarmgate.limits.Finding.Grade.ARTIFACT;
import static org.alarmgate.limits.Finding.Grade.BLIND;
import static org.alarmgate.limits.Finding.Grade.CONFIRMED;
import static org.alarmgate.limits.Finding.Grade.DOUBTFUL;
import static org.alarmgate.limits.Finding.Grade.NORMAL;

import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.alarmgate.limits.Pressure.Level;
import org.alarmgate.signal.Channel;

/** Intracranial pressure alarms. Pressures are in mmHg, and times in seconds before the moment. */
final class IntracranialRule {
  private static final double NOW_SECONDS = 6;
  private static final double TOLERANCE = 2;

  /** Below this the curve has no pulse. */
  private static final double LEAST_PULSE = 0.8;

  /** A spike is looked for this far back, and the half minute before that must be calm. */
  private static final int SPIKE_WITHIN_SECONDS = 12;

  private static final int CALM_SECONDS = 30;
  private static final int LONGEST_SPIKE_SECONDS = 5;

  /** Within two seconds. A plateau wave takes minutes to rise as far. */
  private static final double SPIKE_RISE = 15;

  private static final double SAME_LEVEL = 3;
  private static final double MMHG_PER_CM_WATER = 0.735559;

  private IntracranialRule() {}

  static Finding judge(Breach breach, BedChannels bed) {
    return bed.waveforms(Channel.Type.ICP).stream()
        .flatMap(wave -> Pressure.before(wave, bed.moment(), NOW_SECONDS).stream())
        .map(curve -> judge(breach, curve))
        .max(Comparator.comparing(Finding::grade))
        .orElseGet(() -> BLIND.because("no intracranial curve covers the alarm"));
  }

  private static Finding judge(Breach breach, Pressure curve) {
    Level now = curve.typical(-NOW_SECONDS, 0);
    Level last = curve.extremes(-Pressure.BLOCK_SECONDS, 0);
    if (last.pulse() < LEAST_PULSE) {
      // An open drain shows the height of its chamber, and hides the pressure in the head.
      return DOUBTFUL.because(
          "the intracranial curve is flat at %s mmHg: the drain may be open or blocked",
          last.mean());
    }
    if (breach.isHigh() && isSpikeOver(breach, curve, last)) {
      return ARTIFACT.because(
          "intracranial pressure spiked to %s mmHg for seconds, and is back at %s",
          curve.extremes(-SPIKE_WITHIN_SECONDS, 0).systolic(), last.mean());
    }
    List<Level> blocks = curve.blocks(-NOW_SECONDS, 0);
    Predicate<Level> shows = block -> breach.isShownBy(block.of(breach.parameter()), TOLERANCE);
    if (blocks.stream().allMatch(shows)) {
      return CONFIRMED.because("the intracranial curve stays at %s mmHg, with a pulse", now.mean());
    }
    return (shows.test(last) ? DOUBTFUL : NORMAL)
        .because("the intracranial curve is now at %s mmHg", last.mean());
  }

  /** One short, steep spike out of a calm curve, which is back where it was. */
  private static boolean isSpikeOver(Breach breach, Pressure curve, Level last) {
    double calmFrom = -SPIKE_WITHIN_SECONDS - CALM_SECONDS;
    Level calm = curve.typical(calmFrom, -SPIKE_WITHIN_SECONDS);
    // A limit without a unit may be in cmH2O, and so lower than it reads.
    double margin =
        TOLERANCE + (breach.isUnitKnown() ? 0 : (1 - MMHG_PER_CM_WATER) * Math.abs(breach.limit()));
    Predicate<Level> inside = block -> breach.isClearedBy(block.of(breach.parameter()), margin);
    if (!inside.test(last)
        || Math.abs(last.mean() - calm.mean()) > SAME_LEVEL
        || !curve.blocks(calmFrom, -SPIKE_WITHIN_SECONDS).stream().allMatch(inside)) {
      return false;
    }
    int raised = 0;
    boolean steep = false;
    for (int end = 0; end > -SPIKE_WITHIN_SECONDS; end--) {
      double mean = curve.extremes(end - 1, end).mean();
      raised += mean <= calm.mean() + SAME_LEVEL ? 0 : 1;
      steep |= mean - curve.extremes(end - 3, end - 2).mean() >= SPIKE_RISE;
    }
    return steep && raised <= LONGEST_SPIKE_SECONDS;
  }
}
