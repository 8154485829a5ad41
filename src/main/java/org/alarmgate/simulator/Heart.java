package org.alarmgate.simulator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** When a simulated heart beats, and how much each beat ejects. Times are in seconds. */
final class Heart {
  /**
   * @param time of the R wave
   * @param interval since the beat before
   * @param stroke volume, relative to this patient's at rest
   */
  record Beat(double time, double interval, boolean ventricular, double stroke) {}

  private static final double PREMATURE_SHARE = 0.008;
  private static final double AGITATED_RATE = 127;
  private static final double FILLING_SECONDS = 0.22;
  private static final double NO_FILLING_SECONDS = 0.2;

  private final double restingInterval;
  private final double breathsPerSecond;
  private final List<Beat> beats = new ArrayList<>();

  Heart(Episode episode, double seconds, Random random) {
    restingInterval = 60 / random.nextDouble(68, 96);
    breathsPerSecond = random.nextDouble(13, 21) / 60;
    double drift = 0;
    double time = random.nextDouble(-2, -1);
    while (time < seconds) {
      // Sinus arrhythmia with each breath, Mayer waves at 0.1 Hz, and a slow wander.
      drift = 0.97 * drift + 0.004 * random.nextGaussian();
      double sinus =
          restingInterval
              * (1 + 0.02 * breath(time) + 0.012 * Math.sin(2 * Math.PI * 0.1 * time) + drift);
      double agitation = episode.depth(LimitScenario.AGITATION, time, 14, 2);
      sinus += agitation * (60 / AGITATED_RATE * (1 + 0.01 * breath(time)) - sinus);
      if (episode.covers(time + sinus)
          && episode.scenario() instanceof Scenario scenario
          && scenario.compareTo(Scenario.TACHYCARDIA) <= 0) {
        time = disturbed(scenario, episode, time, random);
      } else if (random.nextDouble() < PREMATURE_SHARE && !episode.covers(time + 2 * sinus)) {
        // The sinus node keeps its time, so a compensatory pause follows.
        add(time, 0.62 * sinus, true);
        time = add(time + 0.62 * sinus, 1.38 * sinus, false);
      } else {
        time = add(time, sinus, false);
      }
    }
  }

  /** Adds the next beat of an arrhythmia, and returns its time. */
  private double disturbed(Scenario scenario, Episode episode, double time, Random random) {
    if (scenario.shownRate() == 0) {
      return add(time, episode.until() - time, false);
    }
    double jitter = scenario == Scenario.TACHYCARDIA ? 0.008 : 0.03;
    double interval = 60 / scenario.shownRate() * (1 + jitter * random.nextGaussian());
    return add(time, interval, scenario == Scenario.VENTRICULAR_TACHYCARDIA);
  }

  private double add(double last, double interval, boolean ventricular) {
    // A ventricular beat lacks the atrial kick and contracts out of step.
    double stroke = filling(interval) / filling(restingInterval) * (ventricular ? 0.4 : 1);
    beats.add(new Beat(last + interval, interval, ventricular, stroke * (1 + 0.05 * breath(last))));
    return last + interval;
  }

  /** Frank-Starling: a short diastole fills the ventricle less. */
  private static double filling(double interval) {
    return 1 - Math.exp(-Math.max(0.02, interval - NO_FILLING_SECONDS) / FILLING_SECONDS);
  }

  List<Beat> beats() {
    return beats;
  }

  double restingInterval() {
    return restingInterval;
  }

  /** The phase of breathing, from -1 to 1. */
  double breath(double time) {
    return Math.sin(2 * Math.PI * breathsPerSecond * time + 0.8 * Math.sin(0.13 * time));
  }

  /** Beats a minute over the last four intervals before {@code time}. */
  double rate(double time) {
    double[] intervals =
        beats.stream().filter(beat -> beat.time() <= time).mapToDouble(Beat::interval).toArray();
    return 60
        / Arrays.stream(intervals, Math.max(0, intervals.length - 4), intervals.length)
            .average()
            .orElse(restingInterval);
  }
}
