package org.alarmgate.limits;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.alarmgate.limits.Pressure.Level;

/**
 * A stretch in which an arterial line shows something that no artery does.
 *
 * @param from when the line last showed the patient's pulse, in seconds from the moment
 * @param to when the shape ended; 0 if it goes on
 * @param before the pressure just before it; NaN if the curve does not show any
 */
record LineEvent(Shape shape, double from, double to, Level before) {
  enum Shape {
    /** A short square wave up to the pressure of the flush bag, or to the top of the scale. */
    FLUSH,
    /** The tap is shut to the patient, and the bag pushes the pressure up and keeps it there. */
    SHUT,
    /** Open to air, at the transducer or anywhere between it and the patient. */
    ZERO
  }

  /** A monitor's number trails the curve by up to this long. */
  private static final double LAG_SECONDS = 10;

  private static final double STEP_SECONDS = 0.25;
  private static final double LONGEST_FLUSH_SECONDS = 8;
  private static final double BEFORE_SECONDS = 10;

  /** All in mmHg. Less than a pulse, more than noise. */
  static final double RIPPLE = 4;

  /** Real recordings clip a flush at about 184 mmHg, so the bag's 300 cannot be asked for. */
  private static final double LOWEST_PLATEAU = 150;

  private static final double NEAR_THE_BAG = 270;
  private static final double ABOVE_SYSTOLIC = 25;

  /** In mmHg a second. */
  private static final double LEAST_CREEP = 3;

  /** Arteries keep more than this for minutes after the heart has stopped. */
  private static final double NEAR_ZERO = 6;

  /** The latest event that a monitor's number may still reflect. */
  static Optional<LineEvent> latest(Pressure curve) {
    for (double end = 0; end >= -LAG_SECONDS; end -= STEP_SECONDS) {
      Level second = curve.extremes(end - 1, end);
      boolean zero = second.systolic() <= NEAR_ZERO && second.pulse() < RIPPLE;
      // The clipped top of a slow, high pulse is level too, but not for a whole beat.
      double length = second.diastolic() >= NEAR_THE_BAG ? 1 : Pressure.BLOCK_SECONDS;
      boolean plateau =
          curve.extremes(end - length, end).diastolic() >= LOWEST_PLATEAU
              && curve.fall(end - length, end) < RIPPLE;
      boolean creep = creeps(curve, end);
      if (zero || plateau || creep) {
        double from = lastPulse(curve, end - 1);
        Level before = curve.typical(from - BEFORE_SECONDS, from);
        // Negated, so that it holds where there is no pressure from before.
        if (zero || creep || !(second.diastolic() < before.systolic() + ABOVE_SYSTOLIC)) {
          boolean brief = end - from <= LONGEST_FLUSH_SECONDS && !crept(curve, from, end);
          Shape shape = zero ? Shape.ZERO : brief ? Shape.FLUSH : Shape.SHUT;
          return Optional.of(new LineEvent(shape, from, end, before));
        }
      }
    }
    return Optional.empty();
  }

  private static boolean crept(Pressure curve, double from, double to) {
    return IntStream.range(0, (int) ((to - from) / STEP_SECONDS))
        .anyMatch(n -> creeps(curve, to - n * STEP_SECONDS));
  }

  /** Three seconds without a pulse, each higher than the last. One step up may be a heartbeat. */
  private static boolean creeps(Pressure curve, double end) {
    double middle = curve.extremes(end - 2, end - 1).mean();
    return curve.fall(end - 3, end) < RIPPLE / 2
        && middle - curve.extremes(end - 3, end - 2).mean() >= LEAST_CREEP
        && curve.extremes(end - 1, end).mean() - middle >= LEAST_CREEP;
  }

  /** The end of the last two blocks in a row that pulse alike at a living pressure. */
  private static double lastPulse(Pressure curve, double before) {
    double end = before;
    while (end > -Pressure.HISTORY_SECONDS && !pulses(curve, end)) {
      end -= 2 * STEP_SECONDS;
    }
    return end;
  }

  private static boolean pulses(Pressure curve, double end) {
    List<Level> two = curve.blocks(end - 2 * Pressure.BLOCK_SECONDS, end);
    return two.stream().allMatch(block -> block.diastolic() > 15 && block.pulse() >= 10)
        && IntStream.range(0, 7)
            .allMatch(n -> curve.fall(end - n / 2.0 - 1, end - n / 2.0) >= RIPPLE)
        && isLike(two.get(0), two.get(1));
  }

  /** Whether two levels are within what breathing makes of one. */
  static boolean isLike(Level one, Level other) {
    return Math.abs(one.systolic() - other.systolic()) <= 0.15 * other.systolic()
        && Math.abs(one.mean() - other.mean()) <= 0.15 * other.mean()
        && one.pulse() >= 0.6 * other.pulse();
  }

  double seconds() {
    return to - from;
  }

  /** Whether the line has had the time to show the patient again. */
  boolean isOver() {
    return to <= -Pressure.BLOCK_SECONDS - 1;
  }
}
