package org.alarmgate.features;

import java.time.Duration;
import java.time.Instant;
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
  private static final Duration LEAST = Duration.ofMillis(500);
  private static final Duration MOST = Duration.ofSeconds(60);

  /** An episode that straddles the alarm is seen whole. */
  private static final double OVERLAP_SECONDS = 2;

  private LaterSignal() {}

  static Optional<String> arrhythmia(Kind kind, Evidence evidence) {
    Duration later = Duration.between(evidence.alarmAt(), evidence.until());
    if (later.compareTo(LEAST) < 0) {
      return Optional.empty();
    }
    Instant end = later.compareTo(MOST) > 0 ? evidence.alarmAt().plus(MOST) : evidence.until();
    double from = -Resampler.seconds(Duration.between(evidence.alarmAt(), end)) - OVERLAP_SECONDS;
    List<Rhythm> rhythms = Findings.rhythms(Findings.cut(evidence, end), end, 4 - from);
    for (Kind sought : List.of(kind, Kind.ASYSTOLE)) {
      boolean refuted = rhythms.stream().anyMatch(r -> Testimony.refutes(sought, r, from));
      for (Rhythm rhythm : rhythms) {
        if (!refuted && Testimony.support(sought, rhythm, from) >= 0.6) {
          return Optional.of("since the alarm, " + Reasons.support(sought, rhythm, from));
        }
      }
    }
    return Optional.empty();
  }
}
