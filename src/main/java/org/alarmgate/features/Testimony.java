package org.alarmgate.features;

import static org.alarmgate.signal.Samples.ramp;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.alarmgate.alarm.Kind;
import org.alarmgate.signal.Beat;
import org.alarmgate.signal.Rhythm;

/**
 * What one channel says about one kind of alarm. Each test is looser than the alarm's definition,
 * because a true alarm that is missed costs more than a false one that is passed on.
 *
 * @param against 0 to 1: it shows, up to the alarm, a heartbeat that rules the arrhythmia out
 * @param support 0 to 1: it shows the arrhythmia
 * @param steady 0 to 1: its beats are alike, evenly spaced and at an ordinary rate
 */
record Testimony(Rhythm rhythm, double against, double support, double steady) {
  /** A channel with less signal than this may have missed the arrhythmia. */
  private static final double MIN_WITNESS_SECONDS = 9;

  static Testimony of(Kind kind, Rhythm rhythm) {
    double from = from(kind, rhythm);
    List<Beat> beats = rhythm.since(from);
    boolean witness = rhythm.trace().reachesEnd() && from <= -MIN_WITNESS_SECONDS;
    double steady = witness ? steady(beats, from) : 0;
    double against = witness ? against(kind, rhythm, beats, from) : 0;
    return new Testimony(rhythm, against, support(kind, rhythm, from), steady);
  }

  /** Where the stretch under test begins. */
  static double from(Kind kind, Rhythm rhythm) {
    double seconds = kind == Kind.EXTREME_BRADYCARDIA ? Findings.WINDOW_SECONDS : 12;
    return Math.max(-seconds, rhythm.trace().start());
  }

  static boolean refutes(Kind kind, Rhythm rhythm, double from) {
    return against(kind, rhythm, rhythm.since(from), from) >= 0.7;
  }

  private static double against(Kind kind, Rhythm rhythm, List<Beat> beats, double from) {
    return switch (kind) {
      case ASYSTOLE -> surest(beats, b -> ramp(Intervals.longest(b, from, 1), 3.4, 2.4));
      case EXTREME_BRADYCARDIA ->
          surest(
              beats,
              b ->
                  ramp(180 / Intervals.longest(b, from, 3), 43, 52)
                      * ramp(Intervals.longest(b, from, 1), 3, 2.2));
      case EXTREME_TACHYCARDIA ->
          ramp(Intervals.fastest(beats, 8), 130, 115)
              * surest(beats, b -> ramp(Intervals.irregularity(b, from), 0.6, 0.25));
      default -> rhythm.isEcg() ? ordinaryBeats(beats, from) : ordinaryPulse(kind, beats, from);
    };
  }

  private static double ordinaryBeats(List<Beat> beats, double from) {
    List<Beat> ordinary = beats.stream().filter(beat -> beat.ventricular() < 0.5).toList();
    double room = Math.max(0.5, Math.min(1, 60 / Math.max(1, Intervals.rate(ordinary))));
    return surest(ordinary, b -> ramp(Intervals.longest(b, from, 1), room + 1.3, room + 0.6));
  }

  private static double ordinaryPulse(Kind kind, List<Beat> beats, double from) {
    if (kind == Kind.VENTRICULAR_FIBRILLATION) {
      return ramp(Intervals.rate(beats), 170, 140)
          * surest(beats, b -> ramp(Intervals.longest(b, from, 1), 2.8, 1.8));
    }
    return ramp(Intervals.fastest(beats, 3), 125, 100)
        * surest(beats, b -> ramp(Intervals.irregularity(b, from), 0.5, 0.15));
  }

  private static double steady(List<Beat> beats, double from) {
    double rate = Intervals.rate(beats);
    return ramp(Intervals.irregularity(beats, from), 0.25, 0.08)
        * ramp(rate, 44, 52)
        * ramp(rate, 135, 120)
        * beats.stream().mapToDouble(b -> b.trust() * (1 - b.ventricular())).average().orElse(0);
  }

  /** The best product of a level of trust and how well the beats that reach it pass a test. */
  private static double surest(List<Beat> beats, ToDoubleFunction<List<Beat>> test) {
    double best = 0;
    for (Beat weakest : beats) {
      if (weakest.trust() > best) {
        double passes = test.applyAsDouble(Intervals.trusted(beats, weakest.trust()));
        best = Math.max(best, weakest.trust() * passes);
      }
    }
    return best;
  }

  /** How clearly the channel shows the arrhythmia from a time on. */
  static double support(Kind kind, Rhythm rhythm, double from) {
    List<Beat> beats = rhythm.since(from);
    double there = ramp(rhythm.trace().missingSeconds(from, 0), 2, 0.5);
    double clean = ramp(rhythm.noise(from, 0), 0.6, 0.2);
    return switch (kind) {
      case ASYSTOLE -> there * clean * ramp(Intervals.longest(beats, from, 1), 2.8, 3.8);
      case EXTREME_BRADYCARDIA ->
          there * clean * ramp(180 / Intervals.longest(beats, from, 3), 52, 43);
      case EXTREME_TACHYCARDIA ->
          beats.size() < 9 ? 0 : clean * ramp(Intervals.fastest(beats, 8), 120, 138);
      case VENTRICULAR_FIBRILLATION -> fibrillation(rhythm.between(from, 0));
      default -> ventricularRun(beats);
    };
  }

  private static double fibrillation(List<Rhythm.Second> seconds) {
    double best = 0;
    for (int i = 0; i + 3 <= seconds.size(); i++) {
      best =
          Math.max(
              best,
              seconds.subList(i, i + 3).stream()
                  .mapToDouble(Rhythm.Second::fibrillation)
                  .min()
                  .orElse(0));
    }
    return best;
  }

  private static double ventricularRun(List<Beat> beats) {
    double best = 0;
    for (int i = 0; i + 4 <= beats.size(); i++) {
      List<Beat> run = beats.subList(i, i + 4);
      double ventricular = run.stream().mapToDouble(Beat::ventricular).average().orElse(0);
      double alike = run.stream().skip(1).mapToDouble(Beat::repeat).average().orElse(0);
      best =
          Math.max(
              best,
              ventricular * ramp(alike, 0.7, 0.92) * ramp(Intervals.fastest(run, 3), 85, 100));
    }
    return best;
  }
}
