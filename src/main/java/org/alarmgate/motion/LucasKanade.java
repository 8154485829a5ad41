package org.alarmgate.motion;

import static org.alarmgate.motion.Resampler.MARGIN;

import boofcv.alg.interpolate.impl.BilinearRectangle_F32;
import boofcv.alg.tracker.klt.ConfigKlt;
import boofcv.alg.tracker.klt.KltFeature;
import boofcv.alg.tracker.klt.KltTrackFault;
import boofcv.alg.tracker.klt.KltTracker;
import boofcv.struct.image.GrayF32;
import org.alarmgate.motion.Grid.Point;

/**
 * Follows the window around a point from one frame to the next with BoofCV's Lucas-Kanade tracker.
 * Its pyramid tracker gives a point up when any layer is plain, so the layers are walked here. Not
 * thread-safe.
 */
final class LucasKanade {
  static final int RADIUS = Grid.SPACING / 2;
  private static final int SIDE = 2 * RADIUS + 1;
  private static final int AREA = SIDE * SIDE;

  /** Keeps the equations solvable along a straight edge; in squared grey levels a pixel. */
  private static final float DAMPING = 0.05f * AREA;

  /** How much a shadow or the camera's exposure may change a window's contrast unnoticed. */
  private static final double MAX_GAIN = 1.25;

  /** A search at full detail that leaves this share of the change needs no coarser layer. */
  private static final double GOOD_FIT = 0.05;

  /**
   * A displacement in working pixels.
   *
   * @param mismatch what still differs between the two windows, in squared grey levels
   */
  record Vector(double x, double y, double mismatch) {
    double length() {
      return Math.hypot(x, y);
    }
  }

  private final KltTracker<GrayF32, GrayF32> tracker;
  private final KltFeature feature = new KltFeature(RADIUS);
  private final BilinearRectangle_F32 windows = new BilinearRectangle_F32();
  private final GrayF32 first = new GrayF32(SIDE, SIDE);
  private final GrayF32 second = new GrayF32(SIDE, SIDE);

  LucasKanade() {
    ConfigKlt config = new ConfigKlt();
    config.maxIterations = 10;
    config.minPositionDelta = 0.02f;
    config.minDeterminant = 0;
    // The tracker's own measure of fit counts a change of light; mismatch() does not.
    config.maxPerPixelError = Float.MAX_VALUE;
    tracker = new KltTracker<>(new BilinearRectangle_F32(), new BilinearRectangle_F32(), config);
  }

  /** What differs at a point if nothing has moved. */
  double change(Pyramid before, Pyramid after, Point point) {
    return mismatch(before, after, point, 0, 0);
  }

  Vector follow(Pyramid before, Pyramid after, Point point, double change) {
    Vector near = descend(before, after, point, 0);
    if (near.mismatch <= GOOD_FIT * change) {
      return near;
    }
    Vector far = descend(before, after, point, Pyramid.LAYERS - 1);
    // Among repeating patterns the shorter way is the likelier one.
    return far.mismatch < 0.7 * near.mismatch ? far : near;
  }

  /**
   * Along a straight edge any displacement fits, and noise picks a long one. This gives only the
   * part across the edge, unless that fits worse by more than the tolerance.
   */
  Vector shortest(Pyramid before, Pyramid after, Point point, Vector vector, double tolerance) {
    describe(before, 0, point.x() + MARGIN, point.y() + MARGIN);
    double angle = Math.atan2(2 * feature.Gxy, feature.Gxx - feature.Gyy) / 2;
    double across = vector.x * Math.cos(angle) + vector.y * Math.sin(angle);
    float x = (float) (across * Math.cos(angle));
    float y = (float) (across * Math.sin(angle));
    double mismatch = mismatch(before, after, point, x, y);
    return mismatch <= vector.mismatch + tolerance ? new Vector(x, y, vector.mismatch) : vector;
  }

  private Vector descend(Pyramid before, Pyramid after, Point point, int coarsest) {
    float shiftX = 0;
    float shiftY = 0;
    for (int layer = coarsest; layer >= 0; layer--) {
      float scale = 1 << layer;
      float x = (point.x() + 0.5f) / scale - 0.5f + MARGIN;
      float y = (point.y() + 0.5f) / scale - 0.5f + MARGIN;
      describe(before, layer, x, y);
      tracker.setImage(after.layers[layer], null, null);
      feature.setPosition(x + shiftX / scale, y + shiftY / scale);
      if (tracker.track(feature) == KltTrackFault.SUCCESS
          && Float.isFinite(feature.x + feature.y)) {
        shiftX = (feature.x - x) * scale;
        shiftY = (feature.y - y) * scale;
      }
    }
    return new Vector(shiftX, shiftY, mismatch(before, after, point, shiftX, shiftY));
  }

  private void describe(Pyramid frame, int layer, float x, float y) {
    tracker.setImage(frame.layers[layer], frame.gradientsX[layer], frame.gradientsY[layer]);
    feature.setPosition(x, y);
    tracker.setDescription(feature);
    ignoreBrightness();
  }

  /** Gradients with a mean of zero make the solution blind to light added to the whole window. */
  private void ignoreBrightness() {
    float[] alongX = feature.derivX.data;
    float[] alongY = feature.derivY.data;
    float sumX = 0;
    float sumY = 0;
    for (int i = 0; i < AREA; i++) {
      sumX += alongX[i];
      sumY += alongY[i];
    }
    for (int i = 0; i < AREA; i++) {
      alongX[i] -= sumX / AREA;
      alongY[i] -= sumY / AREA;
    }
    // The last term outweighs the rounding error of the subtraction.
    float damping = DAMPING + 1e-3f * (feature.Gxx + feature.Gyy);
    feature.Gxx += damping - sumX * sumX / AREA;
    feature.Gyy += damping - sumY * sumY / AREA;
    feature.Gxy -= sumX * sumY / AREA;
  }

  /** The mean squared difference of two windows, once brightness and contrast are matched. */
  private double mismatch(Pyramid before, Pyramid after, Point point, float shiftX, float shiftY) {
    int left = point.x() + MARGIN - RADIUS;
    int top = point.y() + MARGIN - RADIUS;
    GrayF32 target = after.layers[0];
    if (Math.min(left + shiftX, top + shiftY) < 0
        || left + shiftX + SIDE >= target.width
        || top + shiftY + SIDE >= target.height) {
      return Double.POSITIVE_INFINITY;
    }
    windows.setImage(before.layers[0]);
    windows.region(left, top, first);
    windows.setImage(target);
    windows.region(left + shiftX, top + shiftY, second);
    double sumA = 0;
    double sumB = 0;
    double sumAa = 0;
    double sumBb = 0;
    double sumAb = 0;
    for (int i = 0; i < AREA; i++) {
      double a = first.data[i];
      double b = second.data[i];
      sumA += a;
      sumB += b;
      sumAa += a * a;
      sumBb += b * b;
      sumAb += a * b;
    }
    double varianceA = sumAa - sumA * sumA / AREA;
    double varianceB = sumBb - sumB * sumB / AREA;
    double covariance = sumAb - sumA * sumB / AREA;
    double gain = Math.max(1 / MAX_GAIN, Math.min(MAX_GAIN, covariance / (varianceA + 1e-6)));
    return Math.max(0, varianceB - 2 * gain * covariance + gain * gain * varianceA) / AREA;
  }
}
