package org.alarmgate.features;

import org.alarmgate.signal.Channel;

/** Puts what a channel shows into a few words for a pager. ASCII only. */
final class Reasons {
  private static final double REGULAR = 0.15;

  private Reasons() {}

  /** The heartbeat that speaks against the alarm. */
  static String against(Testimony testimony) {
    Stretch stretch = testimony.stretch();
    boolean regular = stretch.irregularity() < REGULAR;
    String ecg = regular ? "a regular rhythm" : "continuing beats";
    String pulse = regular ? "a regular pulse" : "a pulse";
    return shows(stretch, (testimony.isEcg() ? ecg : pulse) + " at " + Math.round(stretch.rate()));
  }

  /** The arrhythmia, as the channel shows it. */
  static String support(Testimony testimony) {
    Stretch stretch = testimony.stretch();
    String pause =
        (testimony.isEcg() ? "no beat" : "no pulse") + " for " + (int) stretch.pause() + " s";
    double fastest = stretch.fastest(Testimony.FAST_INTERVALS);
    return shows(
        stretch,
        switch (testimony.kind()) {
          case ASYSTOLE -> pause;
          case EXTREME_BRADYCARDIA ->
              stretch.pause() >= 4 || stretch.beats().size() < 3
                  ? pause
                  : "a rate down to " + Math.round(stretch.slowest(Testimony.SLOW_INTERVALS));
          case EXTREME_TACHYCARDIA ->
              fastest > 120 ? "a rate up to " + Math.round(fastest) : run(stretch);
          default -> testimony.isEcg() ? run(stretch) : pause;
        });
  }

  private static String run(Stretch stretch) {
    if (stretch.rhythm().fibrillation().highest(stretch.from(), stretch.to(), 2) > 0.5
        && stretch.only(beat -> beat.trust() > 0.5).pause() > 2) {
      return "fast waves without QRS complexes";
    }
    Stretch wide = stretch.only(beat -> beat.ventricular() > 0.5 && beat.trust() > 0.3);
    boolean countable = wide.beats().size() >= 4 && wide.rate() > 0.8 * wide.fastest(3);
    return countable && wide.rate() >= 100
        ? "a run of wide beats at " + Math.round(wide.rate())
        : "a fast run of abnormal beats";
  }

  private static String shows(Stretch stretch, String what) {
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
