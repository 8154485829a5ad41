package org.alarmgate.features;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.alarmgate.signal.Beat;
import org.alarmgate.signal.Rhythm;
import org.alarmgate.signal.Samples;

/** A channel's beats between two times, and measures of their spacing. */
record Stretch(Rhythm rhythm, double from, double to, List<Beat> beats) {
  /** A beat at the very edge is cut in half, and may go unseen. */
  private static final double EDGE_SECONDS = 0.3;

  /** At most {@code seconds} before a time: less if the signal starts later. */
  static Stretch of(Rhythm rhythm, double to, double seconds) {
    double from = Math.min(to, Math.max(to - seconds, rhythm.trace().start()));
    return new Stretch(rhythm, from, to, rhythm.beats()).only(b -> b.at() >= from && b.at() < to);
  }

  Stretch only(Predicate<Beat> test) {
    return new Stretch(rhythm, from, to, beats.stream().filter(test).toList());
  }

  /**
   * Only the beats that are the image of the usual one, or of the one before. Rhythmic electrode
   * motion makes passable beats out of nothing, which matters when the question is whether any are
   * missing.
   */
  Stretch distinct() {
    return only(beat -> beat.likeness() > 0.87 || beat.repeat() > 0.96);
  }

  /** 0 without beats. */
  double mean(ToDoubleFunction<Beat> measure) {
    return beats.stream().mapToDouble(measure).average().orElse(0);
  }

  /** The best product of a level of trust and how well the beats that reach it pass a test. */
  double surest(ToDoubleFunction<Stretch> test) {
    double best = 0;
    for (Beat weakest : beats) {
      if (weakest.trust() > best) {
        Stretch trusted = only(beat -> beat.trust() >= weakest.trust());
        best = Math.max(best, weakest.trust() * test.applyAsDouble(trusted));
      }
    }
    return best;
  }

  double missingSeconds() {
    return rhythm.trace().missingSeconds(from, to);
  }

  double noise() {
    return rhythm.noise().mean(from, to);
  }

  /** Beats a minute, by the median interval; 0 without two beats. */
  double rate() {
    return beats.size() < 2 ? 0 : 60 / Samples.median(intervals());
  }

  /** The longest time without a beat, in seconds. */
  double pause() {
    return longest(1);
  }

  /** The lowest rate over {@code count} intervals in a row. */
  double slowest(int count) {
    return 60 * Math.min(count, beats.size() + 1) / longest(count);
  }

  /** The highest rate over {@code count} intervals in a row, or over all if there are fewer. */
  double fastest(int count) {
    int span = Math.min(count, beats.size() - 1);
    double fastest = 0;
    for (int i = 0; span > 0 && i + span < beats.size(); i++) {
      fastest = Math.max(fastest, 60 * span / (beats.get(i + span).at() - beats.get(i).at()));
    }
    return fastest;
  }

  /** How far the oddest interval is from the median one, as a share of it; 1 without beats. */
  double irregularity() {
    if (beats.size() < 3) {
      return 1;
    }
    double[] intervals = intervals();
    double usual = Samples.median(intervals);
    double open = Math.max(beats.get(0).at() - from, to - beats.get(beats.size() - 1).at());
    double worst = Math.max(0, open - EDGE_SECONDS - usual);
    for (double interval : intervals) {
      worst = Math.max(worst, Math.abs(interval - usual));
    }
    return Math.min(1, worst / usual);
  }

  private double[] intervals() {
    double[] intervals = new double[beats.size() - 1];
    Arrays.setAll(intervals, i -> beats.get(i + 1).at() - beats.get(i).at());
    return intervals;
  }

  /** The open stretches at both ends count as intervals, so too few beats never look fast. */
  private double longest(int count) {
    double longest = 1e-3;
    for (int i = -1; i < beats.size(); i++) {
      double start = i < 0 ? from : beats.get(i).at();
      double end = i + count < beats.size() ? beats.get(i + count).at() : to;
      longest = Math.max(longest, end - start);
    }
    return longest;
  }
}
