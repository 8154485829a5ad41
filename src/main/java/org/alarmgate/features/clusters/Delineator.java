package org.alarmgate.features.clusters;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.alarmgate.signal.Filters;

/** Finds the P, Q, R, S and T waves of each beat, in windows that shrink as the rate rises. */
final class Delineator {
  /** A beat is read against the lead's usual polarity only if that side is this much larger. */
  private static final double OTHER_WAY = 2;

  private final double rateHz;
  private final float[] shape;
  private final float[] slow;

  /** The sample at each wave's peak. R is the main deflection, whichever way it points. */
  record Waves(int p, int q, int r, int s, int t) {
    /** In the order of {@link Segments#POINTS}; the paper puts onset and offset half way. */
    int[] points() {
      return new int[] {p, q, r, s, t, (p + q) / 2, (s + t) / 2};
    }
  }

  /** {@code shape} is the lead in mV without its baseline. */
  Delineator(float[] shape, double rateHz) {
    this.rateHz = rateHz;
    this.shape = shape;
    this.slow = Filters.lowPass(shape, rateHz, 12);
  }

  /** {@code marks} holds a sample within each QRS complex. */
  List<Waves> delineate(int[] marks) {
    int usual =
        Arrays.stream(marks).map(m -> reach(m, 1) >= reach(m, -1) ? 1 : -1).sum() < 0 ? -1 : 1;
    List<Waves> beats = new ArrayList<>();
    for (int i = 0; i < marks.length; i++) {
      double before = i == 0 ? 1 : (marks[i] - marks[i - 1]) / rateHz;
      double after = i == marks.length - 1 ? before : (marks[i + 1] - marks[i]) / rateHz;
      int sign = reach(marks[i], -usual) > OTHER_WAY * reach(marks[i], usual) ? -usual : usual;
      int r = mainPeak(marks[i], sign);
      int q = extreme(shape, r - samples(Math.min(0.08, 0.2 * before)), r, -sign);
      int s = extreme(shape, r, r + samples(Math.min(0.1, 0.25 * after)), -sign);
      int pFrom = r - samples(Math.min(0.28, 0.36 * before));
      int pTo = q - samples(0.01);
      int tFrom = s + samples(0.04);
      int tTo = r + samples(Math.min(0.52, 0.64 * after));
      beats.add(
          new Waves(
              bulge(Math.min(pFrom, pTo), pTo, false),
              q,
              r,
              s,
              bulge(tFrom, Math.max(tFrom, tTo), true)));
    }
    return beats;
  }

  private int mainPeak(int mark, int sign) {
    return extreme(shape, mark - samples(0.08), mark + samples(0.08), sign);
  }

  private double reach(int mark, int sign) {
    return sign * shape[mainPeak(mark, sign)];
  }

  /** Where the smoothed lead stands furthest from the chord across a window. */
  private int bulge(int from, int to, boolean eitherWay) {
    int first = inside(from);
    int last = inside(to);
    int best = first;
    double furthest = 0;
    for (int i = first + 1; i < last; i++) {
      double above =
          slow[i] - slow[first] - (slow[last] - slow[first]) * (i - first) / (last - first);
      double distance = eitherWay ? Math.abs(above) : above;
      if (distance > furthest) {
        furthest = distance;
        best = i;
      }
    }
    return best;
  }

  private int extreme(float[] curve, int from, int to, int sign) {
    int best = inside(from);
    for (int i = best; i <= inside(to); i++) {
      best = sign * curve[i] > sign * curve[best] ? i : best;
    }
    return best;
  }

  private int inside(int index) {
    return Math.max(0, Math.min(shape.length - 1, index));
  }

  private int samples(double seconds) {
    return (int) Math.round(seconds * rateHz);
  }
}
