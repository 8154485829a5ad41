package org.alarmgate.motion;

import java.util.ArrayList;
import java.util.List;
import org.alarmgate.alarm.BadInputException;

/** The points at which flow is measured, row by row, in working pixels. */
record Grid(List<Point> points, int columns) {
  /** The paper's 20 pixels. */
  static final int SPACING = 20 / Pyramid.PAPER_PIXELS;

  /** The smallest bed, in grid steps each way. */
  private static final int MIN_STEPS = 2;

  record Point(int x, int y) {}

  /** The points of a bed and of its two sides, and a sparse sample of the whole picture. */
  record Layout(Grid bed, Grid left, Grid right, Grid sample) {
    /** Throws {@link BadInputException} for a bed that is outside the picture or too small. */
    static Layout of(Region bed, int width, int height) {
      if (Math.min(bed.x(), bed.y()) < 0
          || bed.x() + bed.width() > width
          || bed.y() + bed.height() > height) {
        throw new BadInputException(
            "the bed region %s (X,Y,W,H) reaches outside the %sx%s picture"
                .formatted(bed, width, height));
      }
      double step = Pyramid.step(width, height);
      int least = (int) Math.ceil(MIN_STEPS * SPACING * step);
      if (Math.min(bed.width(), bed.height()) < least) {
        throw new BadInputException(
            "the bed region %s is too small, expected %s pixels or more each way in a %sx%s picture"
                .formatted(bed, least, width, height));
      }
      // Half a step is left out beside the bed, so that no side window sees the patient.
      int gap = (int) Math.ceil(SPACING * step / 2);
      Region left = bed.left();
      Region right = bed.right(width);
      return new Layout(
          over(bed, step, SPACING),
          over(new Region(left.x(), left.y(), left.width() - gap, left.height()), step, SPACING),
          over(
              new Region(right.x() + gap, right.y(), right.width() - gap, right.height()),
              step,
              SPACING),
          over(new Region(0, 0, width, height), step, 4 * SPACING));
    }

    List<Grid> regions() {
      return List.of(bed, left, right);
    }
  }

  private static Grid over(Region region, double step, int spacing) {
    int columns = Math.max(0, (int) Math.round(region.width() / step / spacing));
    int rows = (int) Math.round(region.height() / step / spacing);
    double firstX = (region.x() + region.width() / 2.0) / step - (columns - 1) * spacing / 2.0;
    double firstY = (region.y() + region.height() / 2.0) / step - (rows - 1) * spacing / 2.0;
    List<Point> points = new ArrayList<>();
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        points.add(new Point((int) firstX + column * spacing, (int) firstY + row * spacing));
      }
    }
    return new Grid(List.copyOf(points), columns);
  }
}
