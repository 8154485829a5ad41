package org.alarmgate.features;

import static org.alarmgate.signal.Samples.ramp;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.alarmgate.alarm.Kind;
import org.alarmgate.signal.Beat;
import org.alarmgate.signal.Curve;
import org.alarmgate.signal.Rhythm;

/**
 * What a stretch of one channel says about one kind of alarm. The definitions are those of the
 * PhysioNet/CinC Challenge 2015: asystole is 4 s without a beat, bradycardia 5 beats under 40,
 * tachycardia 17 beats over 140, VT 5 ventricular beats over 100, fibrillation 4 s of it. Each test
 * is looser than that, because a missed true alarm costs more than a false one passed on.
 *
 * @param against 0 to 1: it shows, up to its end, a heartbeat that rules the arrhythmia out
 * @param support 0 to 1: it shows the arrhythmia
 * @param steady 0 to 1: its beats are alike, evenly spaced and at an ordinary rate
 */
record ChannelEvidence(
    Kind kind, BeatSeries stretch, double against, double support, double steady) {
  static final int SLOW_INTERVALS = 3;
  static final int FAST_INTERVALS = 8;
  static final double RUN_SECONDS = 1.5;

  private static final double FIBRILLATION_SECONDS = 3;

  /** A channel with less signal than this before the alarm may have missed the arrhythmia. */
  static final double MIN_WITNESS_SECONDS = 9;

  /** Monitors alarm within 10 s of the onset; five slow beats take longer to judge. */
  static ChannelEvidence atAlarm(Kind kind, Rhythm rhythm, double end) {
    BeatSeries stretch = stretch(kind, rhythm, end);
    return rhythm.trace().reaches(end) && stretch.from() <= end - MIN_WITNESS_SECONDS
        ? of(kind, stretch)
        : new ChannelEvidence(kind, stretch, 0, support(kind, stretch), 0);
  }

  static BeatSeries stretch(Kind kind, Rhythm rhythm, double end) {
    return BeatSeries.of(
        rhythm, end, kind == Kind.EXTREME_BRADYCARDIA ? SignalAnalysis.WINDOW_SECONDS : 12);
  }

  static ChannelEvidence of(Kind kind, BeatSeries stretch) {
    // Among the many peaks of pure noise, a few always look like beats.
    double credible = ramp(stretch.mean(Beat::trust), 0.35, 0.75);
    return new ChannelEvidence(
        kind, stretch, credible * against(kind, stretch), support(kind, stretch), steady(stretch));
  }

  /**
   * A pulse cannot overrule a lead that plainly shows the arrhythmia: chest compressions give a
   * pulse, and so does every second beat of a fast rhythm. No channel overrules a clean lead whose
   * beats change: another lead may see the same beats end on, where they look ordinary.
   */
  static List<ChannelEvidence> weighed(List<ChannelEvidence> channels) {
    double lead = 1 - 0.8 * ramp(best(channels, ChannelEvidence::changed), 0.4, 0.8);
    double pulse = lead * ramp(best(channels, t -> t.isEcg() ? t.shown() : 0), 0.9, 0.6);
    double pumping = pumping(channels);
    return channels.stream().map(t -> t.discounted(t.isEcg() ? lead * pumping : pulse)).toList();
  }

  /**
   * Less than 1 where a slow rhythm is in question, and a pulse is missing that no other sensor
   * finds. What a lead shows then may be P waves, pacing without capture, or beats that pump
   * nothing.
   */
  private static double pumping(List<ChannelEvidence> channels) {
    List<ChannelEvidence> pulses =
        channels.stream().filter(t -> !t.isEcg() && isSlow(t.kind)).toList();
    double pulseless =
        best(pulses, ChannelEvidence::support)
            * ramp(best(pulses, ChannelEvidence::against), 0.5, 0.2);
    return 1 - 0.8 * ramp(pulseless, 0.3, 0.7);
  }

  static boolean isSlow(Kind kind) {
    return kind == Kind.ASYSTOLE || kind == Kind.EXTREME_BRADYCARDIA;
  }

  ChannelEvidence discounted(double weight) {
    return new ChannelEvidence(kind, stretch, weight * against, support, weight * steady);
  }

  static double best(List<ChannelEvidence> channels, ToDoubleFunction<ChannelEvidence> measure) {
    return channels.stream().mapToDouble(measure).max().orElse(0);
  }

  static boolean isVentricular(Kind kind) {
    return kind == Kind.VENTRICULAR_TACHYCARDIA || kind == Kind.VENTRICULAR_FIBRILLATION;
  }

  boolean isEcg() {
    return stretch.rhythm().isEcg();
  }

  /**
   * Support that rests on beats which are there. Missing beats prove less: a loose lead loses them
   * too.
   */
  double shown() {
    return switch (kind) {
      case ASYSTOLE -> 0;
      case EXTREME_BRADYCARDIA ->
          stretch.pause() < 4 && stretch.irregularity() < 0.5 && stretch.mean(Beat::trust) > 0.5
              ? ramp(stretch.rate(), 52, 43)
              : 0;
      default -> support;
    };
  }

  /** 0 to 1: it shows VT by the measure of the patient's own earlier beats. */
  double changed() {
    return kind == Kind.VENTRICULAR_TACHYCARDIA ? stretch.changedRun() : 0;
  }

  /** 0 to 1: how plainly its beats show the arrhythmia, by either measure. */
  double clarity() {
    return Math.max(shown(), changed());
  }

  private static double against(Kind kind, BeatSeries all) {
    return switch (kind) {
      case ASYSTOLE -> heartbeat(all.distinct());
      case EXTREME_BRADYCARDIA -> notSlow(all.distinct());
      case EXTREME_TACHYCARDIA ->
          ramp(all.fastest(FAST_INTERVALS), 130, 115)
              * all.surest(s -> ramp(s.irregularity(), 0.6, 0.25));
      default -> all.rhythm().isEcg() ? ordinaryBeats(all) : ordinaryPulse(kind, all);
    };
  }

  /**
   * One artifact that passes for a beat would halve a pause. So only a clean channel may show slow
   * or uneven beats; a noisy one must show so many that two false ones could not hide 4 s.
   */
  private static double heartbeat(BeatSeries all) {
    double clean = ramp(all.rhythm().noise().highest(all.from(), all.to(), 2), 0.3, 0.1);
    return Math.max(clean * all.surest(s -> ramp(s.pause(), 3.4, 2.4)), notSlow(all));
  }

  private static double notSlow(BeatSeries all) {
    return all.surest(s -> ramp(s.slowest(SLOW_INTERVALS), 43, 52) * ramp(s.pause(), 3, 2.2));
  }

  /** Ordinary beats leave no room for a ventricular run between them. */
  private static double ordinaryBeats(BeatSeries all) {
    BeatSeries ordinary = all.only(beat -> beat.ventricular() < 0.5 && beat.likeness() > 0.5);
    double interval = Math.max(0.5, Math.min(1, 60 / Math.max(1, ordinary.rate())));
    return unhurried(all) * ordinary.surest(s -> ramp(s.pause(), interval + 1.3, interval + 0.6));
  }

  /** A sudden fast run proves nothing: VT can give a pulse, and look narrow in one lead. */
  private static double unhurried(BeatSeries all) {
    double fastest = all.only(beat -> beat.trust() > 0.6).fastest(4);
    return 1
        - 0.8
            * ramp(fastest, 95, 105)
            * ramp(fastest * all.rhythm().usualInterval() / 60, 1.15, 1.35);
  }

  /** Fibrillation gives no pulse at all; VT can give one, but a fast or a broken one. */
  private static double ordinaryPulse(Kind kind, BeatSeries all) {
    return kind == Kind.VENTRICULAR_FIBRILLATION
        ? ramp(all.rate(), 170, 140) * all.surest(s -> ramp(s.pause(), 2.8, 1.8))
        : unhurried(all)
            * ramp(all.fastest(3), 125, 100)
            * all.surest(s -> ramp(s.irregularity(), 0.5, 0.15));
  }

  private static double steady(BeatSeries all) {
    return ramp(all.irregularity(), 0.25, 0.08)
        * ramp(all.rate(), 44, 52)
        * ramp(all.rate(), 135, 120)
        * all.mean(beat -> beat.trust() * (1 - beat.ventricular()));
  }

  private static double support(Kind kind, BeatSeries all) {
    double clean = ramp(all.noise(), 0.6, 0.2);
    // A pulse sensor that was never on the patient has no pulses to lose.
    boolean absent =
        !all.rhythm().isEcg()
            && all.rhythm().trace().isConstant(all.to() - SignalAnalysis.WINDOW_SECONDS, all.to());
    double whole = absent ? 0 : ramp(all.missingSeconds(), 2, 0.5);
    Curve run = all.rhythm().run();
    return switch (kind) {
      case ASYSTOLE ->
          whole * Math.max(clean, ramp(all.gap().noise(), 0.3, 0.1)) * ramp(all.pause(), 2.8, 3.8);
      case EXTREME_BRADYCARDIA -> whole * clean * ramp(all.slowest(SLOW_INTERVALS), 52, 43);
      case EXTREME_TACHYCARDIA ->
          Math.max(
              run.highest(all.from(), all.to(), FIBRILLATION_SECONDS),
              all.beats().size() > FAST_INTERVALS
                  ? clean * ramp(all.fastest(FAST_INTERVALS), 120, 138)
                  : 0);
      case VENTRICULAR_FIBRILLATION ->
          all.rhythm().isEcg()
              ? run.highest(all.from(), all.to(), FIBRILLATION_SECONDS)
              : whole * clean * ramp(all.pause(), 2.8, 3.8);
      default -> run.highest(all.from(), all.to(), RUN_SECONDS);
    };
  }
}
