package org.alarmgate.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The shape that most of a channel's beats share: the patient's own usual beat. */
final class Template {
  private static final int MAX_CANDIDATES = 24;
  private static final double SAME_SHAPE = 0.9;

  private final Frame frame;
  private final float[] shape;

  /** The samples that make up a beat, and how far its mark may be off. */
  record Frame(int before, int length, int slack) {
    /** The best correlation of the beats marked at {@code a} and {@code b}. */
    double match(float[] one, int a, float[] other, int b) {
      return correlation(one, a, other, b + shift(one, a, other, b));
    }

    private int shift(float[] one, int a, float[] other, int b) {
      int best = 0;
      double highest = -1;
      for (int shift = -slack; shift <= slack; shift++) {
        double correlation = correlation(one, a, other, b + shift);
        if (correlation > highest) {
          highest = correlation;
          best = shift;
        }
      }
      return best;
    }

    private double correlation(float[] one, int a, float[] other, int b) {
      return Samples.correlation(one, a - before, other, b - before, length);
    }

    double size(float[] samples, int mark) {
      return Samples.span(samples, mark - before, mark - before + length);
    }
  }

  private Template(Frame frame, float[] shape) {
    this.frame = frame;
    this.shape = shape;
  }

  /** The median of the largest group of like beats among {@code marks}; flat if there are none. */
  static Template of(float[] samples, int[] marks, Frame frame) {
    int count = Math.min(MAX_CANDIDATES, marks.length);
    int[] some = IntStream.range(0, count).map(i -> marks[i * marks.length / count]).toArray();
    double[][] match = new double[count][count];
    int centre = 0;
    double[] votes = new double[count];
    for (int i = 0; i < count; i++) {
      for (int j = i; j < count; j++) {
        match[i][j] = i == j ? 1 : frame.match(samples, some[i], samples, some[j]);
        match[j][i] = match[i][j];
      }
      votes[i] = Arrays.stream(match[i]).map(m -> Samples.ramp(m, 0.7, 1)).sum();
      centre = votes[i] > votes[centre] ? i : centre;
    }
    List<Integer> group = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      if (match[centre][i] >= Math.min(SAME_SHAPE, Samples.quantile(match[centre], 0.6))) {
        group.add(some[i] + frame.shift(samples, some[centre], samples, some[i]) - frame.before);
      }
    }
    float[] shape = new float[frame.length];
    double[] column = new double[group.size()];
    for (int i = 0; i < shape.length; i++) {
      for (int g = 0; g < column.length; g++) {
        column[g] = samples[Math.max(0, Math.min(samples.length - 1, group.get(g) + i))];
      }
      shape[i] = (float) Samples.median(column);
    }
    return new Template(frame, shape);
  }

  double likeness(float[] samples, int mark) {
    return frame.match(shape, frame.before, samples, mark);
  }

  double size() {
    return Samples.span(shape, 0, shape.length);
  }
}
