package org.alarmgate.signal;

/** A value from 0 to 1 for each frame of 32 ms up to the end of a trace. Times are negative. */
public final class Curve {
  static final double RATE_HZ = Trace.RATE_HZ / EcgNetwork.STRIDE;
  static final Curve ZERO = new Curve(new float[0]);

  private final float[] values;

  /** Of the values before each frame. */
  private final double[] sums;

  Curve(float[] values) {
    this.values = values;
    sums = new double[values.length + 1];
    for (int i = 0; i < values.length; i++) {
      sums[i + 1] = sums[i] + values[i];
    }
  }

  static Curve ofLogits(float[] logits) {
    float[] values = new float[logits.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) (1 / (1 + Math.exp(-logits[i])));
    }
    return new Curve(values);
  }

  /** The mean between two times; 0 where there are no frames. */
  public double mean(double from, double to) {
    int first = frameOf(from);
    int end = frameOf(to);
    return end > first ? (sums[end] - sums[first]) / (end - first) : 0;
  }

  /** The highest mean over any stretch of {@code seconds} between two times. */
  public double highest(double from, double to, double seconds) {
    double highest = 0;
    for (double start = to - seconds; start >= from; start -= 0.125) {
      highest = Math.max(highest, mean(start, start + seconds));
    }
    return highest;
  }

  /** The last time between two at which it is above a level; {@code to} if there is none. */
  public double lastAbove(double from, double to, double level) {
    for (int frame = frameOf(to) - 1; frame >= frameOf(from); frame--) {
      if (values[frame] > level) {
        return timeOf(frame);
      }
    }
    return to;
  }

  float[] values() {
    return values;
  }

  double timeOf(double frame) {
    return (frame - values.length) / RATE_HZ;
  }

  private int frameOf(double time) {
    return (int) Math.max(0, Math.min(values.length, values.length + Math.round(time * RATE_HZ)));
  }
}
