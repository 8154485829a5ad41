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
  private final Excerpt excerpt;

  /** The samples that make up a beat, and how far its mark may be off. */
  record Frame(int before, int length, int slack) {
    /** The best correlation of the beats marked at {@code a} and {@code b}. */
    double match(float[] one, int a, float[] other, int b) {
      return align(new Excerpt(this, one, a), new Excerpt(this, other, b)).correlation();
    }

    double size(float[] samples, int mark) {
      return Samples.span(samples, mark - before, mark - before + length);
    }
  }

  private record Alignment(int shift, double correlation) {}

  /** One beat with its slack, and the sums that each of its comparisons needs. */
  private static final class Excerpt {
    private final Frame frame;
    private final float[] samples;
    private final int first;

    private final double[] values;

    /**
     * For each shift, from the lowest: the sum, and the squares around the mean times the length.
     */
    private final double[] sums;

    private final double[] spreads;

    Excerpt(Frame frame, float[] samples, int mark) {
      this.frame = frame;
      this.samples = samples;
      this.first = mark - frame.before;
      int shifts = 2 * frame.slack + 1;
      values = new double[frame.length + shifts + 2];
      sums = new double[shifts];
      spreads = new double[shifts];
      for (int i = Math.max(0, frame.slack - first);
          i < values.length && first - frame.slack + i < samples.length;
          i++) {
        values[i] = samples[first - frame.slack + i];
      }
      double sum = 0;
      double squares = 0;
      for (int i = 0; i < frame.length + shifts - 1; i++) {
        sum += values[i];
        squares += values[i] * values[i];
        int shift = i - frame.length + 1;
        if (shift >= 0) {
          sums[shift] = sum;
          spreads[shift] = frame.length * squares - sum * sum;
          sum -= values[shift];
          squares -= values[shift] * values[shift];
        }
      }
    }

    /** Whether it is all inside the signal, when shifted by up to {@code slack}. */
    boolean isWhole(int slack) {
      return first - slack >= 0 && first + frame.length + slack <= samples.length;
    }
  }

  /** The shift of {@code other} at which it is most like {@code one}. */
  private static Alignment align(Excerpt one, Excerpt other) {
    Frame frame = one.frame;
    int slack = frame.slack;
    double[] correlations = new double[2 * slack + 4];
    if (one.isWhole(0) && other.isWhole(slack)) {
      // Four shifts at once, since each addition has to wait for the one before.
      for (int shift = 0; shift <= 2 * slack; shift += 4) {
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        for (int i = 0; i < frame.length; i++) {
          double x = one.values[slack + i];
          a += x * other.values[shift + i];
          b += x * other.values[shift + i + 1];
          c += x * other.values[shift + i + 2];
          d += x * other.values[shift + i + 3];
        }
        correlations[shift] = a;
        correlations[shift + 1] = b;
        correlations[shift + 2] = c;
        correlations[shift + 3] = d;
      }
      for (int shift = 0; shift <= 2 * slack; shift++) {
        double spread = one.spreads[slack] * other.spreads[shift];
        correlations[shift] =
            spread <= 0
                ? 0
                : (frame.length * correlations[shift] - one.sums[slack] * other.sums[shift])
                    / Math.sqrt(spread);
      }
    } else {
      for (int shift = 0; shift <= 2 * slack; shift++) {
        correlations[shift] =
            Samples.correlation(
                one.samples, one.first, other.samples, other.first + shift - slack, frame.length);
      }
    }
    int best = 0;
    for (int shift = 1; shift <= 2 * slack; shift++) {
      best = correlations[shift] > correlations[best] ? shift : best;
    }
    return new Alignment(best - slack, correlations[best]);
  }

  private Template(Frame frame, float[] shape) {
    this.frame = frame;
    this.shape = shape;
    this.excerpt = new Excerpt(frame, shape, frame.before);
  }

  /** The median of the largest group of like beats among {@code marks}; flat if there are none. */
  static Template of(float[] samples, int[] marks, Frame frame) {
    int count = Math.min(MAX_CANDIDATES, marks.length);
    int[] some = IntStream.range(0, count).map(i -> marks[i * marks.length / count]).toArray();
    Excerpt[] beats =
        Arrays.stream(some)
            .mapToObj(mark -> new Excerpt(frame, samples, mark))
            .toArray(Excerpt[]::new);
    double[][] match = new double[count][count];
    int centre = 0;
    double[] votes = new double[count];
    for (int i = 0; i < count; i++) {
      for (int j = i; j < count; j++) {
        match[i][j] = i == j ? 1 : align(beats[i], beats[j]).correlation();
        match[j][i] = match[i][j];
      }
      for (double each : match[i]) {
        votes[i] += Samples.ramp(each, 0.7, 1);
      }
      centre = votes[i] > votes[centre] ? i : centre;
    }
    List<Integer> group = new ArrayList<>();
    double alike = count == 0 ? 0 : Math.min(SAME_SHAPE, Samples.quantile(match[centre], 0.6));
    for (int i = 0; i < count; i++) {
      if (match[centre][i] >= alike) {
        group.add(some[i] + align(beats[centre], beats[i]).shift() - frame.before);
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
    return align(excerpt, new Excerpt(frame, samples, mark)).correlation();
  }

  double size() {
    return Samples.span(shape, 0, shape.length);
  }
}
