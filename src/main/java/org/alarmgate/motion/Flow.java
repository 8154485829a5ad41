package org.alarmgate.motion;

import java.util.Arrays;
import java.util.List;
import org.alarmgate.motion.Grid.Point;
import org.alarmgate.motion.LucasKanade.Vector;

/**
 * The paper's sum of vector lengths between two frames, without the vectors that noise makes. A
 * plain sum would grow with the camera's noise, and no one threshold would suit two cameras.
 */
final class Flow {
  /** A window has changed when it differs by this many times the noise, both as variances. */
  private static final double ABOVE_NOISE = 4;

  /** In squared grey levels. Compression hides noise in most windows and leaves it in a few. */
  private static final double MIN_CHANGE = 2;

  /** A vector is believed when it leaves at most this share of the change unexplained. */
  private static final double MAX_UNEXPLAINED = 0.4;

  /** Taken off every speed, in the paper's pixels a second: breathing, a curtain in a draught. */
  private static final double DRIFT_SPEED = 6;

  /** Two vectors are alike when they differ by less than this share of the first one's length. */
  private static final double LIKE = 0.6;

  private static final Vector STILL = new Vector(0, 0, 0);

  private final LucasKanade tracker;
  private final Pyramid before;
  private final Pyramid after;
  private final double drift;
  private final double minChange;

  Flow(LucasKanade tracker, Pyramid before, Pyramid after, double seconds, Grid sample) {
    this.tracker = tracker;
    this.before = before;
    this.after = after;
    this.drift = DRIFT_SPEED * seconds;
    this.minChange = Math.max(MIN_CHANGE, ABOVE_NOISE * noise(sample));
  }

  /** The distance that a region's points travelled, added up, in the paper's pixels. */
  double distance(Grid region) {
    Vector[] field = region.points().stream().map(this::vectorAt).toArray(Vector[]::new);
    double sum = 0;
    for (int i = 0; i < field.length; i++) {
      double length = field[i].length() * Pyramid.PAPER_PIXELS - drift;
      if (length > 0 && hasLikeNeighbour(field, region.columns(), i)) {
        sum += length;
      }
    }
    return sum;
  }

  /** The displacement at a point, or none where it cannot be told from noise. */
  private Vector vectorAt(Point point) {
    double change = tracker.change(before, after, point);
    if (change < minChange) {
      return STILL;
    }
    Vector vector = tracker.follow(before, after, point, change);
    return vector.mismatch() > MAX_UNEXPLAINED * change
        ? STILL
        : tracker.shortest(
            before, after, point, vector, Math.max(minChange, 2 * vector.mismatch()));
  }

  /** The median of what no displacement explains, so that motion does not pass for noise. */
  private double noise(Grid sample) {
    List<Point> points = sample.points();
    double[] unexplained = new double[points.size()];
    for (int i = 0; i < unexplained.length; i++) {
      double change = tracker.change(before, after, points.get(i));
      unexplained[i] =
          ABOVE_NOISE * change < MIN_CHANGE
              ? change
              : Math.min(change, tracker.follow(before, after, points.get(i), change).mismatch());
    }
    Arrays.sort(unexplained);
    return unexplained[unexplained.length / 2];
  }

  /** Even a hand covers several points. A vector like none around it is a chance match. */
  private static boolean hasLikeNeighbour(Vector[] field, int columns, int index) {
    int row = index / columns;
    int column = index % columns;
    for (int r = Math.max(0, row - 1); r <= Math.min(field.length / columns - 1, row + 1); r++) {
      for (int c = Math.max(0, column - 1); c <= Math.min(columns - 1, column + 1); c++) {
        if (r * columns + c != index && isLike(field[index], field[r * columns + c])) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean isLike(Vector vector, Vector other) {
    return Math.hypot(vector.x() - other.x(), vector.y() - other.y()) < LIKE * vector.length();
  }
}
