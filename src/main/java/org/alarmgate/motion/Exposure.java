package org.alarmgate.motion;

import static org.alarmgate.motion.LucasKanade.RADIUS;
import static org.alarmgate.motion.Resampler.MARGIN;

import boofcv.struct.image.GrayF32;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.alarmgate.motion.Grid.Point;

/** How a frame is lit: enough to tell a dark picture, a repeated one and a change of light. */
final class Exposure {
  /** Grey levels: nothing brighter than the first is dark, less spread than the second blank. */
  private static final int DARK = 40;

  private static final int BLANK = 10;

  /** The light changed if, on balance, this share of the picture got brighter, or darker. */
  private static final double LIT_SHARE = 0.4;

  /** Added to both sides of a ratio, so that noise in black is no change of light. */
  private static final float BLACK = 10;

  /** Mean brightness around each point of the three regions; a burnt-in clock is outside them. */
  private final float[] regions;

  /** The same over the whole picture. */
  private final float[] sample;

  private float darkest = Float.MAX_VALUE;
  private float brightest;

  Exposure(Pyramid frame, Grid.Layout layout) {
    GrayF32 image = frame.layers[0];
    regions = means(image, layout.regions().stream(), true);
    sample = means(image, Stream.of(layout.sample()), false);
  }

  boolean isDark() {
    return brightest < DARK || brightest - darkest < BLANK;
  }

  /** No sensor gives the same picture twice. */
  boolean repeats(Exposure earlier) {
    return Arrays.equals(regions, earlier.regions);
  }

  /** Someone who walks darkens one place and brightens another. A lamp works one way. */
  boolean isRelit(Exposure earlier, double ratio) {
    int balance = 0;
    for (int i = 0; i < sample.length; i++) {
      double change = (sample[i] + BLACK) / (earlier.sample[i] + BLACK);
      balance += (change > ratio ? 1 : 0) - (change < 1 / ratio ? 1 : 0);
    }
    return Math.abs(balance) > LIT_SHARE * sample.length;
  }

  private float[] means(GrayF32 image, Stream<Grid> grids, boolean noteExtremes) {
    List<Point> points = grids.flatMap(grid -> grid.points().stream()).toList();
    float[] means = new float[points.size()];
    for (int i = 0; i < means.length; i++) {
      Point point = points.get(i);
      float sum = 0;
      for (int y = point.y() - RADIUS; y < point.y() + RADIUS; y++) {
        int centre = (y + MARGIN) * image.width + point.x() + MARGIN;
        for (int at = centre - RADIUS; at < centre + RADIUS; at++) {
          sum += image.data[at];
        }
        if (noteExtremes) {
          darkest = Math.min(darkest, image.data[centre]);
          brightest = Math.max(brightest, image.data[centre]);
        }
      }
      means[i] = sum / (4 * RADIUS * RADIUS);
    }
    return means;
  }
}
