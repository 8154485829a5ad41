package org.alarmgate.signal;

import java.util.List;
import java.util.Optional;
import org.alarmgate.alarm.Motion;

/**
 * How much moved during one second in a bed and on each side of it, on the scale of docs/camera.md.
 * A level is finite and not negative; the constructor throws {@link IllegalArgumentException} for
 * any other.
 */
public record MotionLevels(double bed, double left, double right) {
  /** A region moves when its level is above this (Muroi et al. 2020). */
  public static final double THRESHOLD = 0.75;

  /** How many seconds before an alarm count. The paper's text gives no length, so it is ours. */
  public static final int WINDOW_SECONDS = 10;

  /** A camera that has shown nothing for this long no longer speaks for the alarm's own time. */
  private static final int RECENT_SECONDS = 3;

  public MotionLevels {
    for (double level : new double[] {bed, left, right}) {
      if (!Double.isFinite(level) || level < 0) {
        throw new IllegalArgumentException("a motion level is " + level + ", expected 0 or more");
      }
    }
  }

  /** The class of this second. Motion beside a still patient is red: nobody touches them. */
  public Motion motion() {
    if (bed <= THRESHOLD) {
      return Motion.RED;
    }
    return Math.max(left, right) > THRESHOLD ? Motion.GREEN : Motion.ORANGE;
  }

  /**
   * The class of an alarm: green if any of the last {@link #WINDOW_SECONDS} is, else orange if any
   * is, else red. There is none without evidence in the last three seconds. Red and orange say that
   * something did not happen, so they also need evidence in half of the window.
   *
   * @param seconds those that lead up to the alarm, oldest first, empty where there is no evidence
   */
  public static Optional<Motion> classify(List<Optional<MotionLevels>> seconds) {
    if (seen(seconds, RECENT_SECONDS).isEmpty()) {
      return Optional.empty();
    }
    List<Motion> seen = seen(seconds, WINDOW_SECONDS);
    if (seen.contains(Motion.GREEN)) {
      return Optional.of(Motion.GREEN);
    }
    if (2 * seen.size() < WINDOW_SECONDS) {
      return Optional.empty();
    }
    return Optional.of(seen.contains(Motion.ORANGE) ? Motion.ORANGE : Motion.RED);
  }

  private static List<Motion> seen(List<Optional<MotionLevels>> seconds, int last) {
    return seconds.stream()
        .skip(Math.max(0, seconds.size() - last))
        .flatMap(Optional::stream)
        .map(MotionLevels::motion)
        .toList();
  }
}
