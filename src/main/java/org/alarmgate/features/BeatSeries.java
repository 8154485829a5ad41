package org.alarmgate.features;

import static org.alarmgate.signal.Samples.ramp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.alarmgate.signal.Beat;
import org.alarmgate.signal.Rhythm;
import org.alarmgate.signal.Samples;

/** A channel's beats between two times, and measures of their spacing. */
record BeatSeries(Rhythm rhythm, double from, double to, List<Beat> beats) {
  /** A beat at the very edge is cut in half, and may go unseen. */
  private static final double EDGE_SECONDS = 0.3;

  /** VT has five; one of them may be fused with an ordinary beat, or go unseen. */
  private static final int RUN_BEATS = 4;

  private static final double SAME_SHAPE = 0.87;

  /** At most {@code seconds} before a time: less if the signal starts later. */
  static BeatSeries of(Rhythm rhythm, double to, double seconds) {
    double from = Math.min(to, Math.max(to - seconds, rhythm.trace().start()));
    return new BeatSeries(rhythm, from, to, rhythm.beats())
        .only(b -> b.at() >= from && b.at() < to);
  }

  BeatSeries only(Predicate<Beat> test) {
    List<Beat> passing = new ArrayList<>(beats.size());
    for (Beat beat : beats) {
      if (test.test(beat)) {
        passing.add(beat);
      }
    }
    return new BeatSeries(rhythm, from, to, passing);
  }

  /**
   * Only the beats that cannot be something else, for when the question is whether any are missing.
   * Electrode motion makes passable beats out of nothing. In a standstill, P waves and the spikes
   * of a pacemaker repeat as evenly as beats do, so in a lead only the patient's usual beat counts.
   */
  BeatSeries distinct() {
    return rhythm.isEcg()
        ? only(beat -> beat.likeness() > SAME_SHAPE && beat.size() > 0.5)
        : only(beat -> beat.likeness() > SAME_SHAPE || beat.repeat() > 0.96);
  }

  /** The longest time without a beat. */
  BeatSeries gap() {
    BeatSeries longest = new BeatSeries(rhythm, from, from, List.of());
    for (int i = 0; i <= beats.size(); i++) {
      double start = i == 0 ? from : beats.get(i - 1).at();
      double end = i == beats.size() ? to : beats.get(i).at();
      if (end - start > longest.to - longest.from) {
        longest = new BeatSeries(rhythm, start, end, List.of());
      }
    }
    return longest;
  }

  /**
   * 0 to 1: a clean lead shows a sudden fast run of beats that are ventricular, or unlike the
   * patient's usual one. This finds runs of a shape that the network never met.
   */
  double changedRun() {
    double best = 0;
    for (int i = 0; rhythm.isEcg() && i + RUN_BEATS <= beats.size(); i++) {
      List<Beat> run = beats.subList(i, i + RUN_BEATS);
      double first = run.get(0).at();
      double last = run.get(RUN_BEATS - 1).at();
      double rate = 60 * (RUN_BEATS - 1) / (last - first);
      double changed =
          run.stream()
              .mapToDouble(beat -> Math.max(beat.ventricular(), ramp(beat.likeness(), 0.9, 0.6)))
              .min()
              .orElseThrow();
      double sudden = ramp(rate, 88, 100) * ramp(rate * rhythm.usualInterval() / 60, 1.05, 1.25);
      double noise = rhythm.noise().mean(first - EDGE_SECONDS, last + EDGE_SECONDS);
      best = Math.max(best, changed * sudden * ramp(noise, 0.2, 0.05));
    }
    return best;
  }

  /** The beat after the last interval that passes a test; the end if none does. */
  double endOfLast(DoublePredicate test) {
    for (int i = beats.size() - 1; i > 0; i--) {
      if (test.test(beats.get(i).at() - beats.get(i - 1).at())) {
        return beats.get(i).at();
      }
    }
    return to;
  }

  /** 0 without beats. */
  double mean(ToDoubleFunction<Beat> measure) {
    return beats.stream().mapToDouble(measure).average().orElse(0);
  }

  /** The best product of a level of trust and how well the beats that reach it pass a test. */
  double surest(ToDoubleFunction<BeatSeries> test) {
    double best = 0;
    for (Beat weakest : beats) {
      if (weakest.trust() > best) {
        BeatSeries trusted = only(beat -> beat.trust() >= weakest.trust());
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
