package org.alarmgate.features;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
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

  private LaterSignal() {}

  static Optional<Sighting> arrhythmia(Kind kind, Evidence evidence) {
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
    List<Sighting> sightings = new ArrayList<>();
    for (Kind sought :
        new LinkedHashSet<>(List.of(kind, Kind.ASYSTOLE, Kind.VENTRICULAR_FIBRILLATION))) {
      for (int back = 0; back < steps; back++) {
        sighting(sought, rhythms, -back * step).ifPresent(sightings::add);
      }
    }
    return sightings.stream()
        .max(Sighting.BY_STRENGTH)
        .map(clearest -> new Sighting("since the alarm, " + clearest.words(), clearest.strength()));
  }

  /** Just long enough to hold the arrhythmia, so that the rhythm around it cannot outvote it. */
  private static double seconds(Kind kind) {
    return switch (kind) {
      case EXTREME_BRADYCARDIA -> 7;
      case EXTREME_TACHYCARDIA -> 6;
      default -> 4.5;
    };
  }

  private static Optional<Sighting> sighting(Kind kind, List<Rhythm> rhythms, double end) {
    return Sighting.among(
        rhythms.stream().map(r -> Testimony.of(kind, Stretch.of(r, end, seconds(kind)))).toList(),
        LaterSignal::words);
  }

  /** A pause or a rate is quoted at its worst, which may lie partly outside the stretch. */
  private static String words(Testimony channel) {
    Kind kind = channel.kind();
    Stretch seen = channel.stretch();
    double more = Testimony.isVentricular(kind) && channel.isEcg() ? 0 : seconds(kind);
    double to = Math.min(0, seen.to() + more);
    double from = Math.max(seen.from() - more, seen.rhythm().start());
    return Reasons.support(kind, Stretch.of(seen.rhythm(), to, to - from));
  }
}
