package org.alarmgate.features;

import org.alarmgate.alarm.Kind;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Curve;
import org.alarmgate.signal.Rhythm;

/** Puts what a channel shows into a few words for a pager. ASCII only. */
final class Reasons {
  private static final double REGULAR = 0.15;
  private static final String FIBRILLATION = "fast waves without QRS complexes";

  private Reasons() {}

  /** The heartbeat that speaks against the alarm. */
  static String against(ChannelEvidence channelEvidence) {
    BeatSeries stretch = channelEvidence.stretch();
    boolean regular = stretch.irregularity() < REGULAR;
    String ecg = regular ? "a regular rhythm" : "continuing beats";
    String pulse = regular ? "a regular pulse" : "a pulse";
    return shows(
        stretch, (channelEvidence.isEcg() ? ecg : pulse) + " at " + Math.round(stretch.rate()));
  }

  /** An arrhythmia that is over by the time of the alarm. */
  static String ended(ChannelEvidence channel) {
    BeatSeries stretch = channel.stretch();
    Kind kind = channel.kind();
    boolean isRun = channel.isEcg() && ChannelEvidence.isVentricular(kind);
    boolean isPause =
        !isRun
            && (kind == Kind.EXTREME_BRADYCARDIA
                ? stretch.pause() >= 4
                : kind != Kind.EXTREME_TACHYCARDIA);
    String what;
    double end;
    if (isRun) {
      what = fibrillates(stretch) ? FIBRILLATION : "a run of wide beats";
      end =
          stretch
              .rhythm()
              .run()
              .lastAbove(
                  stretch.from(),
                  stretch.to(),
                  0.7
                      * stretch
                          .rhythm()
                          .run()
                          .highest(stretch.from(), stretch.to(), ChannelEvidence.RUN_SECONDS));
    } else if (isPause) {
      what = "a pause of " + (int) stretch.pause() + " s";
      end = stretch.gap().to();
    } else if (kind == Kind.EXTREME_BRADYCARDIA) {
      what = "a rate down to " + Math.round(stretch.slowest(ChannelEvidence.SLOW_INTERVALS));
      end = stretch.endOfLast(seconds -> seconds > 60 / 45.0);
    } else {
      what = "a rate up to " + Math.round(stretch.fastest(ChannelEvidence.FAST_INTERVALS));
      end = stretch.endOfLast(seconds -> seconds < 60 / 130.0);
    }
    return what + " ended " + Math.round(-end) + " s before";
  }

  /** The arrhythmia, as the channel shows it. */
  static String support(ChannelEvidence channelEvidence) {
    return support(channelEvidence.kind(), channelEvidence.stretch());
  }

  static String support(Kind kind, BeatSeries stretch) {
    boolean isEcg = stretch.rhythm().isEcg();
    String none = (isEcg ? "no beat" : "no pulse") + " for " + (int) stretch.pause() + " s";
    String pause = fibrillates(stretch) ? FIBRILLATION : none;
    double fastest = stretch.fastest(ChannelEvidence.FAST_INTERVALS);
    return shows(
        stretch,
        switch (kind) {
          case ASYSTOLE -> pause;
          case EXTREME_BRADYCARDIA ->
              stretch.pause() >= 4 || stretch.beats().size() < 3
                  ? pause
                  : "a rate down to " + Math.round(stretch.slowest(ChannelEvidence.SLOW_INTERVALS));
          case EXTREME_TACHYCARDIA ->
              fastest > 120 ? "a rate up to " + Math.round(fastest) : run(stretch);
          default -> isEcg ? run(stretch) : pause;
        });
  }

  private static boolean fibrillates(BeatSeries stretch) {
    BeatSeries gap = stretch.only(beat -> beat.trust() > 0.5).gap();
    Rhythm rhythm = stretch.rhythm();
    Curve waves = stretch.pause() > 2 ? rhythm.run() : rhythm.fibrillation();
    return waves.highest(gap.from(), gap.to(), 2) > 0.5;
  }

  private static String run(BeatSeries stretch) {
    if (fibrillates(stretch)) {
      return FIBRILLATION;
    }
    BeatSeries wide = stretch.only(beat -> beat.ventricular() > 0.5 && beat.trust() > 0.3);
    boolean countable = wide.beats().size() >= 4 && wide.rate() > 0.8 * wide.fastest(3);
    return countable && wide.rate() >= 100
        ? "a run of wide beats at " + Math.round(wide.rate())
        : "a fast run of abnormal beats";
  }

  private static String shows(BeatSeries stretch, String what) {
    Channel channel = stretch.rhythm().trace().channel();
    String name =
        switch (channel.type()) {
          case ECG ->
              channel.name().matches("I{1,3}|aV[RLF]|V\\d?|MCL\\d?")
                  ? "lead " + channel.name()
                  : "an ECG lead";
          case ABP -> "arterial pressure";
          default -> "pleth";
        };
    return name + " shows " + what;
  }
}
