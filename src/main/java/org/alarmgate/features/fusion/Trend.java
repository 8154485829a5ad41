package org.alarmgate.features.fusion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.alarmgate.features.measures.FeatureList;
import org.alarmgate.features.measures.Summary;
import org.alarmgate.signal.Samples;

/** A quantity that is measured once a beat. Times are in seconds. */
final class Trend {
  private static final int REWEIGHTINGS = 10;

  /** Tukey's bisquare ignores what is 4.685 deviations off; a median residual is 0.6745 of one. */
  private static final double BISQUARE = 4.685 / 0.6745;

  private final List<Point> points = new ArrayList<>();

  private record Point(double time, double value) {}

  /**
   * Beats a minute. The open stretch at either end counts where it is longer than every interval,
   * or a pause that lasts to the alarm would leave no mark.
   */
  static Trend rate(int[] beats, int length, double rateHz) {
    Trend trend = new Trend();
    int longest =
        IntStream.range(1, beats.length).map(i -> beats[i] - beats[i - 1]).max().orElse(0);
    for (int i = 0; i <= beats.length; i++) {
      int from = i == 0 ? 0 : beats[i - 1];
      int to = i == beats.length ? length : beats[i];
      if ((i > 0 && i < beats.length) || to - from > Math.max(longest, rateHz / 4)) {
        trend.add(to / rateHz, 60 * rateHz / (to - from));
      }
    }
    return trend;
  }

  void add(double time, double value) {
    points.add(new Point(time, value));
  }

  double[] values() {
    return points.stream().mapToDouble(Point::value).toArray();
  }

  /** The paper's five sub-features. */
  void describe(FeatureList out) {
    Summary summary = new Summary(values());
    out.put("min", summary.min());
    out.put("max", summary.max());
    out.put("median", summary.median());
    out.put("variance", summary.variance());
    out.put("gradient", gradient());
  }

  /** Per second, by least squares with bisquare weights; NaN without two points. */
  double gradient() {
    double[] weights = new double[points.size()];
    Arrays.fill(weights, 1);
    double slope = Double.NaN;
    for (int round = 0; round < REWEIGHTINGS && points.size() > 1; round++) {
      double total = Arrays.stream(weights).sum();
      double time = 0;
      double value = 0;
      for (int i = 0; i < weights.length; i++) {
        time += weights[i] * points.get(i).time / total;
        value += weights[i] * points.get(i).value / total;
      }
      double products = 0;
      double squares = 0;
      for (int i = 0; i < weights.length; i++) {
        double d = points.get(i).time - time;
        products += weights[i] * d * (points.get(i).value - value);
        squares += weights[i] * d * d;
      }
      slope = products / squares;
      double[] misses = new double[weights.length];
      for (int i = 0; i < misses.length; i++) {
        misses[i] = Math.abs(points.get(i).value - value - slope * (points.get(i).time - time));
      }
      double limit = BISQUARE * Samples.median(misses) + 1e-9;
      Arrays.setAll(weights, i -> Math.pow(Math.max(0, 1 - Math.pow(misses[i] / limit, 2)), 2));
    }
    return slope;
  }
}
