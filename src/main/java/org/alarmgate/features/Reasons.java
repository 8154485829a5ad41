package org.alarmgate.features;

import java.util.List;
import org.alarmgate.alarm.Kind;
import org.alarmgate.signal.Beat;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Rhythm;

/** Puts what a channel shows into a few words for a pager. ASCII only. */
final class Reasons {
  private Reasons() {}

  /** The heartbeat that speaks against the alarm. */
  static String against(Kind kind, Rhythm rhythm) {
    double from = Testimony.from(kind, rhythm);
    List<Beat> beats = rhythm.since(from);
    boolean regular = Intervals.irregularity(beats, from) < 0.15;
    String what =
        rhythm.isEcg()
            ? regular ? "a regular rhythm" : "continuing beats"
            : regular ? "a regular pulse" : "a pulse";
    return name(rhythm) + " shows " + what + " at " + Math.round(Intervals.rate(beats));
  }

  /** The arrhythmia, as the channel shows it from a time on. */
  static String support(Kind kind, Rhythm rhythm, double from) {
    List<Beat> beats = rhythm.since(from);
    double pause = Intervals.longest(beats, from, 1);
    String noBeat = (rhythm.isEcg() ? "no beat" : "no pulse") + " for " + (int) pause + " s";
    return name(rhythm)
        + " shows "
        + switch (kind) {
          case ASYSTOLE -> noBeat;
          case EXTREME_BRADYCARDIA ->
              pause >= 4 || beats.size() < 3
                  ? noBeat
                  : "a rate down to " + Math.round(180 / Intervals.longest(beats, from, 3));
          case EXTREME_TACHYCARDIA -> "a rate up to " + Math.round(Intervals.fastest(beats, 8));
          case VENTRICULAR_FIBRILLATION -> "fast waves without QRS complexes";
          default -> "a fast run of wide beats";
        };
  }

  private static String name(Rhythm rhythm) {
    Channel channel = rhythm.trace().channel();
    return switch (channel.type()) {
      case ECG ->
          channel.name().matches("I{1,3}|aV[RLF]|V\\d?|MCL\\d?")
              ? "lead " + channel.name()
              : "an ECG lead";
      case ABP -> "arterial pressure";
      default -> "pleth";
    };
  }
}
