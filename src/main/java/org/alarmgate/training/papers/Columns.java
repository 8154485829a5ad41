package org.alarmgate.training.papers;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.alarmgate.signal.Samples;
import org.alarmgate.training.Example;

/** Examples laid out by feature, as tree learners read them. For one thread. */
final class Columns {
  static final int BINS = 64;

  private final float[][] values;
  private final boolean[] labels;
  private final Map<Integer, Binned> binned = new HashMap<>();

  /** A row's value is at most {@code cuts[b]} exactly if its bin is at most {@code b}. */
  @SuppressWarnings("ArrayRecordComponent") // Read in the inner loop, and never changed.
  record Binned(float[] cuts, byte[] bins) {}

  Columns(List<Example> examples) {
    values = new float[examples.get(0).features().length][examples.size()];
    labels = new boolean[examples.size()];
    for (int i = 0; i < labels.length; i++) {
      labels[i] = examples.get(i).trueAlarm();
      float[] row = examples.get(i).features();
      for (int f = 0; f < values.length; f++) {
        values[f][i] = row[f];
      }
    }
  }

  int rows() {
    return labels.length;
  }

  int width() {
    return values.length;
  }

  boolean isTrue(int row) {
    return labels[row];
  }

  /** Not to be changed. */
  float[] values(int feature) {
    return values[feature];
  }

  /** The features that are not the same in every row. */
  int[] varying() {
    return IntStream.range(0, width())
        .filter(f -> Samples.span(values[f], 0, rows()) > 0)
        .toArray();
  }

  /** In bins of about equal counts, cut half way between neighbouring values. */
  Binned binned(int feature) {
    return binned.computeIfAbsent(feature, f -> bin(values[f]));
  }

  private static Binned bin(float[] column) {
    float[] sorted = column.clone();
    Arrays.sort(sorted);
    float[] cuts = new float[BINS - 1];
    int count = 0;
    for (int i = 1, last = 0; i < sorted.length && count < cuts.length; i++) {
      if (sorted[i] > sorted[i - 1] && (count == 0 || (i - last) * BINS >= sorted.length)) {
        float middle = sorted[i - 1] / 2 + sorted[i] / 2;
        cuts[count++] = middle < sorted[i] ? middle : sorted[i - 1];
        last = i;
      }
    }
    byte[] bins = new byte[column.length];
    for (int i = 0; i < bins.length; i++) {
      int place = Arrays.binarySearch(cuts, 0, count, column[i] + 0f);
      bins[i] = (byte) (place < 0 ? -place - 1 : place);
    }
    return new Binned(Arrays.copyOf(cuts, count), bins);
  }
}
