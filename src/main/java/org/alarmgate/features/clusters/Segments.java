package org.alarmgate.features.clusters;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.alarmgate.features.measures.PanTompkins;
import org.alarmgate.signal.Filters;

/** The 84 low-level features of each beat. Times are in seconds from Q, heights in mV. */
final class Segments {
  static final List<String> POINTS = List.of("p", "q", "r", "s", "t", "onset", "offset");

  /** 14 coordinates, 42 differences within the beat, and 28 to the next two beats. */
  static final List<String> NAMES = names();

  private Segments() {}

  static double[][] of(float[] millivolts, double rateHz) {
    float[] shape = Filters.bandPass(millivolts, rateHz, 0.5, 40);
    List<Delineator.Waves> beats =
        new Delineator(shape, rateHz).delineate(PanTompkins.detect(millivolts, rateHz));
    int count = beats.size();
    double[][] times = new double[count + 2][];
    double[][] heights = new double[count + 2][];
    for (int b = 0; b < count; b++) {
      int[] points = beats.get(b).points();
      times[b] = Arrays.stream(points).mapToDouble(i -> i / rateHz).toArray();
      heights[b] = Arrays.stream(points).mapToDouble(i -> shape[i]).toArray();
    }
    if (count > 0) {
      // The last beats have no successors yet. Copies stand in for them, no sooner than the alarm,
      // so that a pause which is still open shows as a long interval.
      int last = beats.get(count - 1).r();
      double step =
          Math.max(shape.length - last, last - (count > 1 ? beats.get(count - 2).r() : last))
              / rateHz;
      for (int b = count; b < count + 2; b++) {
        times[b] = Arrays.stream(times[b - 1]).map(time -> time + step).toArray();
        heights[b] = heights[b - 1];
      }
    }
    return IntStream.range(0, count).mapToObj(b -> row(times, heights, b)).toArray(double[][]::new);
  }

  private static double[] row(double[][] times, double[][] heights, int beat) {
    double[] x = times[beat];
    double[] y = heights[beat];
    double[] row = new double[NAMES.size()];
    int n = 0;
    for (int a = 0; a < x.length; a++) {
      row[n++] = x[a] - x[POINTS.indexOf("q")];
      row[n++] = y[a];
      for (int b = a + 1; b < x.length; b++) {
        row[n++] = x[b] - x[a];
        row[n++] = y[b] - y[a];
      }
      for (int ahead = 1; ahead <= 2; ahead++) {
        row[n++] = times[beat + ahead][a] - x[a];
        row[n++] = heights[beat + ahead][a] - y[a];
      }
    }
    return row;
  }

  private static List<String> names() {
    List<String> stems = new ArrayList<>();
    for (int a = 0; a < POINTS.size(); a++) {
      String point = POINTS.get(a);
      stems.add(point);
      POINTS.subList(a + 1, POINTS.size()).forEach(other -> stems.add(point + "-" + other));
      stems.add(point + "-next");
      stems.add(point + "-next2");
    }
    return stems.stream().flatMap(stem -> Stream.of(stem + ".x", stem + ".y")).toList();
  }
}
