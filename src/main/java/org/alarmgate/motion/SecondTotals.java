package org.alarmgate.motion;

import org.alarmgate.signal.MotionLevels;
import org.jspecify.annotations.Nullable;

/** Adds up the pairs of frames within one second. */
final class SecondTotals {
  /**
   * Our scale: the sum of speeds, in the paper's pixels a second, that is level 1. Twenty points, a
   * forearm seen from a ceiling, each move by one grid step a second.
   */
  private static final double UNIT = 20 * 20;

  /** Half a second, less what rounded time stamps take from it. */
  static final double MIN_COVERED_SECONDS = 0.49;

  final long number;

  /** The light when the second began. */
  final Exposure opening;

  private double bed;
  private double left;
  private double right;
  private double covered;
  private boolean changed;
  private boolean repeated;
  private @Nullable UnusableReason spoilt;

  SecondTotals(long number, Exposure opening) {
    this.number = number;
    this.opening = opening;
  }

  void add(double seconds, Flow flow, Grid.Layout layout) {
    bed += flow.distance(layout.bed());
    left += flow.distance(layout.left());
    right += flow.distance(layout.right());
    covered += seconds;
    changed = true;
  }

  /** A repeated frame only pads the frame rate, so long as others in the second differ. */
  void addRepeat(double seconds) {
    covered += seconds;
    repeated = true;
  }

  void spoil(UnusableReason reason) {
    if (spoilt == null) {
      spoilt = reason;
    }
  }

  Second result() {
    if (spoilt != null) {
      return new Second.Unusable(number, spoilt);
    }
    if (!changed || covered < MIN_COVERED_SECONDS) {
      return new Second.Unusable(
          number, repeated && !changed ? UnusableReason.FROZEN : UnusableReason.GAP);
    }
    return new Second.Seen(number, new MotionLevels(level(bed), level(left), level(right)));
  }

  /** Rounded here, so that a printed level and its class always agree. */
  private double level(double distance) {
    return Math.round(100 * distance / covered / UNIT) / 100.0;
  }
}
