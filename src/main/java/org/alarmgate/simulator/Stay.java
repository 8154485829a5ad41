package org.alarmgate.simulator;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.alarm.Origin;
import org.alarmgate.wfdb.Recording;
import org.alarmgate.wfdb.Signal;

/**
 * One patient's time on a monitor, simulated or recorded, with the one alarm in it.
 *
 * @param numerics the readings at a whole second from the first sample; may be none
 */
public record Stay(
    Origin origin, List<Signal> signals, IntFunction<List<Measurement>> numerics, Cue cue) {

  /**
   * The alarm that the monitor raises, and the truth about it, which the monitor never sends.
   *
   * @param at from the first sample
   * @param lasts empty when its end is not known, and so is not sent
   * @param isTrue empty when nobody has said
   * @param story what really happened, as a phrase
   */
  public record Cue(
      Kind kind,
      Measurement source,
      Duration at,
      Optional<Duration> lasts,
      Optional<Boolean> isTrue,
      String story) {
    /** What the monitor displays. */
    String text() {
      Optional<String> label = Vitals.label(source.code());
      if (label.isPresent() && (kind == Kind.LIMIT_HIGH || kind == Kind.LIMIT_LOW)) {
        return label.get() + (kind == Kind.LIMIT_HIGH ? " high" : " low");
      }
      String words = kind == Kind.TECHNICAL ? "ECG leads off" : kind.toString().replace('-', ' ');
      return Character.toUpperCase(words.charAt(0)) + words.substring(1);
    }
  }

  /** Signal goes on for this long after a simulated alarm has ended. */
  private static final int AFTERMATH_SECONDS = 3;

  public Stay {
    signals = List.copyOf(signals);
  }

  /** A simulated patient. The same seed gives the same samples. */
  public static Stay simulated(Origin origin, Script scenario, int alarmSecond, long seed) {
    // Random's first values are nearly the same for neighbouring seeds.
    Random random = new Random(new SplittableRandom(seed).nextLong());
    int seconds = alarmSecond + scenario.alarmSeconds() + AFTERMATH_SECONDS;
    Episode episode = Episode.alarmingAt(scenario, alarmSecond);
    Heart heart = new Heart(episode, seconds, random);
    Circulation circulation = new Circulation(heart, episode, seconds, random);
    Signal pressure = circulation.arterialPressure(random);
    Vitals vitals = new Vitals(heart, episode, pressure);
    return new Stay(
        origin,
        List.of(
            Ecg.of(Ecg.Lead.II, heart, episode, seconds, random),
            Ecg.of(Ecg.Lead.V, heart, episode, seconds, random),
            circulation.pleth(random),
            pressure),
        vitals::at,
        new Cue(
            scenario.kind(),
            vitals.source(alarmSecond),
            Duration.ofSeconds(alarmSecond),
            Optional.of(Duration.ofSeconds(scenario.alarmSeconds())),
            Optional.of(scenario.isTrueAlarm()),
            scenario.story()));
  }

  /** A recording. It has no numerics, and none are made up for it. */
  public static Stay recorded(
      Origin origin, Recording recording, Kind kind, Duration at, Optional<Duration> lasts) {
    String story =
        recording.trueAlarm().isPresent() ? "so the record is labelled" : "the record has no label";
    return new Stay(
        origin,
        recording.signals(),
        second -> List.of(),
        new Cue(kind, Measurement.NONE, at, lasts, recording.trueAlarm(), story));
  }

  /** How many one-second blocks it takes to play all the signal and all of the alarm. */
  public int seconds() {
    double signal =
        signals.stream().mapToDouble(s -> s.samples().length / s.rateHz()).max().orElse(0);
    double alarm = cue.at().plus(cue.lasts().orElse(Duration.ZERO)).toNanos() / 1e9;
    return (int) Math.max(1, Math.ceil(Math.max(signal, alarm)));
  }
}
