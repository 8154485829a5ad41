package org.alarmgate.features;

import java.util.Arrays;
import java.util.List;
import org.alarmgate.signal.Beat;
import org.alarmgate.signal.Samples;

/** Measures of the spacing of beats. */
final class Intervals {
  private Intervals() {}

  static List<Beat> trusted(List<Beat> beats, double trust) {
    return beats.stream().filter(beat -> beat.trust() >= trust).toList();
  }

  static double[] between(List<Beat> beats) {
    double[] intervals = new double[Math.max(0, beats.size() - 1)];
    Arrays.setAll(intervals, i -> beats.get(i + 1).at() - beats.get(i).at());
    return intervals;
  }

  /** Beats a minute, by the median interval; 0 without two beats. */
  static double rate(List<Beat> beats) {
    return beats.size() < 2 ? 0 : 60 / Samples.median(between(beats));
  }

  /**
   * The longest time that {@code count} intervals in a row take, between {@code from} and the end.
   * The open stretches at both ends count as intervals, so too few beats never look fast.
   */
  static double longest(List<Beat> beats, double from, int count) {
    double longest = 0;
    for (int i = -1; i < beats.size(); i++) {
      double start = i < 0 ? from : beats.get(i).at();
      double end = i + count < beats.size() ? beats.get(i + count).at() : 0;
      longest = Math.max(longest, end - start);
    }
    return longest;
  }

  /** The highest rate over {@code count} intervals in a row, or over all if there are fewer. */
  static double fastest(List<Beat> beats, int count) {
    int span = Math.min(count, beats.size() - 1);
    double fastest = 0;
    for (int i = 0; span > 0 && i + span < beats.size(); i++) {
      fastest = Math.max(fastest, 60 * span / (beats.get(i + span).at() - beats.get(i).at()));
    }
    return fastest;
  }

  /** How far the oddest interval is from the median one, as a share of it; 1 without beats. */
  static double irregularity(List<Beat> beats, double from) {
    double[] intervals = between(beats);
    if (intervals.length < 3) {
      return 1;
    }
    double usual = Samples.median(intervals);
    // A beat at the very edge is cut in half and may go unseen.
    double worst = Math.max(beats.get(0).at() - from, -beats.get(beats.size() - 1).at()) - 0.3;
    worst = Math.max(0, worst - usual);
    for (double interval : intervals) {
      worst = Math.max(worst, Math.abs(interval - usual));
    }
    return Math.min(1, worst / usual);
  }
}
