package org.alarmgate.features.fusion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.alarmgate.features.measures.FeatureList;
import org.alarmgate.features.measures.Summary;
import org.alarmgate.signal.Samples;

/** The area difference of beats (ADB) and the area ratio of beats (ARB) in one channel. */
final class BeatAreas {
  /** A beat starts this share of the mean interval before its mark, and lasts {@link #LENGTH}. */
  private static final double LEAD = 0.2;

  private static final double LENGTH = 0.6;
  private static final int GROUP = 5;

  private final Trend differences = new Trend();
  private final List<Integer> intervals = new ArrayList<>();
  private final double[] areas;

  /** {@code shape} has no baseline, so that areas are measured from the signal's own axis. */
  BeatAreas(float[] shape, int[] marks, double rateHz) {
    double mean =
        marks.length < 2 ? rateHz : (marks[marks.length - 1] - marks[0]) / (marks.length - 1.0);
    int length = (int) Math.round(LENGTH * mean);
    List<float[]> beats = new ArrayList<>();
    List<Integer> whole = new ArrayList<>();
    for (int i = 0; i < marks.length; i++) {
      int start = marks[i] - (int) Math.round(LEAD * mean);
      if (start >= 0 && start + length <= shape.length) {
        beats.add(Arrays.copyOfRange(shape, start, start + length));
        whole.add(marks[i]);
        intervals.add(i == 0 ? Integer.MAX_VALUE : marks[i] - marks[i - 1]);
      }
    }
    float[] median = new float[length];
    for (int i = 0; i < length; i++) {
      int at = i;
      median[i] = (float) Samples.median(beats.stream().mapToDouble(beat -> beat[at]).toArray());
    }
    float[] axis = new float[length];
    areas = beats.stream().mapToDouble(beat -> between(beat, axis)).sorted().toArray();
    // As a share of the median beat's area, because gains differ between leads and monitors.
    double unit = Math.max(1e-6, between(median, axis));
    for (int b = 0; b < beats.size(); b++) {
      differences.add(whole.get(b) / rateHz, between(beats.get(b), median) / unit);
    }
  }

  void describeDifferences(FeatureList out) {
    double[] values = differences.values();
    int group = Math.min(GROUP, values.length);
    out.put(
        "fastest",
        IntStream.range(0, values.length)
                .boxed()
                .sorted(Comparator.comparing(intervals::get))
                .limit(group)
                .mapToDouble(b -> values[b])
                .sum()
            / group);
    out.put(
        "worst-run",
        IntStream.rangeClosed(0, values.length - group)
                .mapToDouble(b -> Arrays.stream(values, b, b + group).sum())
                .max()
                .orElseThrow()
            / group);
    out.put("variance", new Summary(values).variance());
    out.put("gradient", differences.gradient());
  }

  /** The five smallest beats over the five largest; NaN without beats. */
  double ratio() {
    int group = Math.min(GROUP, areas.length);
    return Arrays.stream(areas, 0, group).sum()
        / Arrays.stream(areas, areas.length - group, areas.length).sum();
  }

  private static double between(float[] a, float[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> Math.abs(a[i] - b[i])).sum();
  }
}
