package org.alarmgate.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Picks beats from a curve that peaks once a beat. The threshold follows the nearby peaks; a long
 * interval is searched again at a lower one (after Pan and Tompkins, 1985).
 *
 * @param refractorySeconds no two beats are closer
 * @param echoSeconds how long after a beat its T wave or dicrotic wave may come
 * @param echoShare a peak that soon, and smaller than this share of the beat, is such a wave
 * @param share of the nearby peaks' height that makes a beat
 * @param floor below which nothing is a beat, or the threshold would sink into a flat line
 */
record PeakPicker(
    double refractorySeconds, double echoSeconds, double echoShare, double share, double floor) {
  private static final double BLOCK_SECONDS = 1.5;
  private static final int NEARBY_BLOCKS = 4;
  private static final int RECENT_BLOCKS = 40;

  /** In a pause, P waves and ripple stay below this share of the last minute's beats. */
  private static final double PAUSE_SHARE = 0.3;

  private static final double LONG_INTERVAL = 1.5;
  private static final double SECOND_LOOK = 0.4;

  int[] pick(float[] curve, double rateHz) {
    int block = (int) Math.max(1, Math.round(BLOCK_SECONDS * rateHz));
    double[] levels = levels(curve, block);
    int[] peaks = peaks(curve, (int) Math.round(refractorySeconds * rateHz), floor);
    List<Integer> beats = new ArrayList<>();
    for (int peak : peaks) {
      if (curve[peak] >= share * levels[peak / block]
          && (beats.isEmpty() || !isEcho(curve, beats.get(beats.size() - 1), peak, rateHz))) {
        beats.add(peak);
      }
    }
    for (int i = 1; i < beats.size(); i++) {
      int from = beats.get(i - 1);
      int to = beats.get(i);
      // Most intervals are plainly not long, which saves their median.
      if (to - from < LONG_INTERVAL * shortestInterval(beats, i)) {
        continue;
      }
      double usual = usualInterval(beats, i);
      if (to - from < LONG_INTERVAL * usual) {
        continue;
      }
      int best = -1;
      for (int p = Arrays.binarySearch(peaks, from) + 1; peaks[p] < to; p++) {
        int peak = peaks[p];
        if (peak - from > Math.min(0.7 * usual, 1.2 * echoSeconds * rateHz)
            && to - peak > 0.5 * usual
            && curve[peak] >= SECOND_LOOK * share * levels[peak / block]
            && (best < 0 || curve[peak] > curve[best])) {
          best = peak;
        }
      }
      if (best >= 0) {
        beats.add(i--, best);
      }
    }
    return beats.stream().mapToInt(Integer::intValue).toArray();
  }

  private boolean isEcho(float[] curve, int beat, int peak, double rateHz) {
    return peak - beat < echoSeconds * rateHz && curve[peak] < echoShare * curve[beat];
  }

  private static int shortestInterval(List<Integer> beats, int at) {
    int shortest = Integer.MAX_VALUE;
    for (int i = Math.max(1, at - 6); i < Math.min(beats.size(), at + 5); i++) {
      shortest = Math.min(shortest, beats.get(i) - beats.get(i - 1));
    }
    return shortest;
  }

  private static double usualInterval(List<Integer> beats, int at) {
    int from = Math.max(1, at - 6);
    double[] intervals = new double[Math.min(beats.size(), at + 5) - from];
    Arrays.setAll(intervals, i -> beats.get(from + i) - beats.get(from + i - 1));
    return Samples.median(intervals);
  }

  /** Samples above the floor that nothing within {@code reach} exceeds. */
  static int[] peaks(float[] curve, int reach, double floor) {
    IntStream.Builder peaks = IntStream.builder();
    for (int i = 1; i < curve.length - 1; i++) {
      boolean highest = curve[i] > floor;
      for (int d = 1; highest && d <= reach; d++) {
        highest =
            (i - d < 0 || curve[i - d] < curve[i])
                && (i + d >= curve.length || curve[i + d] <= curve[i]);
      }
      if (highest) {
        peaks.add(i);
      }
    }
    return peaks.build().toArray();
  }

  /** The height of a typical beat around each block. */
  private static double[] levels(float[] curve, int block) {
    double[] highest = new double[(curve.length + block - 1) / block];
    for (int b = 0; b < highest.length; b++) {
      float most = 0;
      int end = Math.min(curve.length, (b + 1) * block);
      for (int i = b * block; i < end; i++) {
        most = Math.max(most, curve[i]);
      }
      highest[b] = most;
    }
    double[] levels = new double[highest.length];
    for (int b = 0; b < levels.length; b++) {
      int to = Math.min(levels.length, b + NEARBY_BLOCKS + 1);
      double[] nearby = Arrays.copyOfRange(highest, Math.max(0, to - 2 * NEARBY_BLOCKS - 1), to);
      double[] recent = Arrays.copyOfRange(highest, Math.max(0, to - RECENT_BLOCKS), to);
      levels[b] = Samples.quantile(nearby, 0.4);
      int above = 0;
      for (double height : recent) {
        above += PAUSE_SHARE * height > levels[b] ? 1 : 0;
      }
      if (2 * above >= recent.length) {
        levels[b] = Math.max(levels[b], PAUSE_SHARE * Samples.median(recent));
      }
    }
    return levels;
  }
}
