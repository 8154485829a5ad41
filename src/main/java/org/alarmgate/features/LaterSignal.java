package org.alarmgate.features;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import org.alarmgate.alarm.Kind;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Resampler;
import org.alarmgate.signal.Rhythm;

/**
 * Looks for the arrhythmia in the signal after an alarm: during a hold, or when the monitor stamped
 * the alarm with its onset. Asystole and fibrillation count whatever the alarm was.
 */
final class LaterSignal {
  /** Later signal is read in whole steps, so a few samples past the alarm change nothing. */
  private static final Duration STEP = Duration.ofMillis(500);

  private static final Duration MOST = Duration.ofSeconds(60);
  private static final double MIN_STRENGTH = 0.35;

  /** A rule's word is never taken for more than this probability. */
  private static final double MAX_STRENGTH = 0.9;

  private LaterSignal() {}

  static Optional<Grounds.Sighting> arrhythmia(Kind kind, Evidence evidence) {
    Duration later = Duration.between(evidence.alarmAt(), evidence.until());
    if (later.compareTo(STEP) < 0) {
      return Optional.empty();
    }
    long steps = Collections.min(List.of(later, MOST)).dividedBy(STEP);
    Instant end = evidence.alarmAt().plus(STEP.multipliedBy(steps));
    double step = Resampler.seconds(STEP);
    List<Rhythm> rhythms =
        Findings.rhythms(
            Findings.cut(evidence, end),
            end,
            steps * step + Math.max(seconds(kind), seconds(Kind.ASYSTOLE)));
    List<Grounds.Sighting> sightings = new ArrayList<>();
    for (Kind sought :
        new LinkedHashSet<>(List.of(kind, Kind.ASYSTOLE, Kind.VENTRICULAR_FIBRILLATION))) {
      for (int back = 0; back < steps; back++) {
        sighting(sought, rhythms, -back * step).ifPresent(sightings::add);
      }
    }
    return sightings.stream().max(Comparator.comparingDouble(Grounds.Sighting::strength));
  }

  /** Just long enough to hold the arrhythmia, so that the rhythm around it cannot outvote it. */
  private static double seconds(Kind kind) {
    return switch (kind) {
      case EXTREME_BRADYCARDIA -> 7;
      case EXTREME_TACHYCARDIA -> 6;
      default -> 4.5;
    };
  }

  private static Optional<Grounds.Sighting> sighting(Kind kind, List<Rhythm> rhythms, double end) {
    List<Testimony> channels =
        rhythms.stream().map(r -> Testimony.of(kind, Stretch.of(r, end, seconds(kind)))).toList();
    double against = channels.stream().mapToDouble(Testimony::against).max().orElse(0);
    double denial =
        channels.stream().filter(Testimony::isEcg).mapToDouble(Testimony::against).max().orElse(0);
    return channels.stream()
        .filter(channel -> channel.support() >= MIN_STRENGTH)
        .map(
            channel -> {
              double shown = channel.isEcg() ? channel.shown() - (denial + against) / 4 : 0;
              double strength = Math.max(shown, channel.support() * (1 - against));
              return new Grounds.Sighting(
                  Reasons.support(channel), Math.min(MAX_STRENGTH, strength));
            })
        .filter(sighting -> sighting.strength() >= MIN_STRENGTH)
        .max(Comparator.comparingDouble(Grounds.Sighting::strength));
  }
}
