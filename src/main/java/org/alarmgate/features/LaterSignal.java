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

  static Optional<DetectedArrhythmia> arrhythmia(SignalAnalysis analysis, Evidence evidence) {
    Kind kind = analysis.kind();
    Duration later = Duration.between(evidence.alarmAt(), evidence.until());
    if (later.compareTo(STEP) < 0) {
      return Optional.empty();
    }
    long steps = Collections.min(List.of(later, MOST)).dividedBy(STEP);
    Instant end = evidence.alarmAt().plus(STEP.multipliedBy(steps));
    double step = Resampler.seconds(STEP);
    double length = steps * step + Math.max(seconds(kind), seconds(Kind.ASYSTOLE));
    List<Rhythm> rhythms =
        SignalAnalysis.reader(evidence, end, length, analysis.network()).read(length);
    List<DetectedArrhythmia> detections = new ArrayList<>();
    for (Kind sought :
        new LinkedHashSet<>(List.of(kind, Kind.ASYSTOLE, Kind.VENTRICULAR_FIBRILLATION))) {
      for (int back = 0; back < steps; back++) {
        detected(sought, rhythms, -back * step).ifPresent(detections::add);
      }
    }
    return detections.stream()
        .max(DetectedArrhythmia.BY_STRENGTH)
        .map(
            clearest ->
                new DetectedArrhythmia(
                    "since the alarm, " + clearest.words(), clearest.strength()));
  }

  /** Just long enough to hold the arrhythmia, so that the rhythm around it cannot outvote it. */
  private static double seconds(Kind kind) {
    return switch (kind) {
      case EXTREME_BRADYCARDIA -> 7;
      case EXTREME_TACHYCARDIA -> 6;
      default -> 4.5;
    };
  }

  private static Optional<DetectedArrhythmia> detected(
      Kind kind, List<Rhythm> rhythms, double end) {
    return DetectedArrhythmia.among(
        rhythms.stream()
            .map(r -> ChannelEvidence.of(kind, BeatSeries.of(r, end, seconds(kind))))
            .toList(),
        LaterSignal::words);
  }

  /** A pause or a rate is quoted at its worst, which may lie partly outside the stretch. */
  private static String words(ChannelEvidence channel) {
    Kind kind = channel.kind();
    BeatSeries seen = channel.stretch();
    double more = ChannelEvidence.isVentricular(kind) && channel.isEcg() ? 0 : seconds(kind);
    double to = Math.min(0, seen.to() + more);
    double from = Math.max(seen.from() - more, seen.rhythm().start());
    return Reasons.support(kind, BeatSeries.of(seen.rhythm(), to, to - from));
  }
}
