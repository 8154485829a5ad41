package org.alarmgate.features;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.signal.Evidence;

/**
 * What the signal shows in plain terms, whatever a model makes of it. It guards every model (S3):
 * no probability gives {@code likely-false} without a witness, or against a lead that plainly shows
 * a dangerous rhythm, even one that the alarm did not name.
 *
 * @param witness a channel that reaches the alarm and shows a heartbeat that speaks against it
 * @param support a channel that shows the arrhythmia, or another one
 * @param disputed whether an ECG lead shows that more clearly than any lead denies it
 * @param unasked what the model was not asked about: an arrest under an alarm of another kind, a
 *     plain standstill, or an arrhythmia after the alarm
 */
public record VerdictGuard(
    Optional<String> witness,
    Optional<String> support,
    boolean disputed,
    Optional<DetectedArrhythmia> unasked) {
  static final double MIN_AGAINST = 0.3;
  private static final double MIN_SUPPORT = 0.5;

  /** No model is surer than this, and less would be written as 0 or 1. */
  private static final double LEAST_DOUBT = 0.0001;

  private static final double PLAIN = 0.7;

  /** For findings that are not {@link SignalAnalysis#unusable}, and the evidence they came from. */
  public static VerdictGuard of(SignalAnalysis analysis, Evidence evidence) {
    double denial = ChannelEvidence.best(analysis.leads(), t -> Math.max(t.against(), t.steady()));
    Optional<String> dispute =
        analysis.leads().stream()
            .filter(lead -> lead.clarity() >= Math.max(PLAIN, denial))
            .max(Comparator.comparingDouble(ChannelEvidence::clarity))
            .map(Reasons::support);
    Optional<String> support =
        analysis.channelEvidences().stream()
            .filter(t -> Math.max(t.support(), t.changed()) >= MIN_SUPPORT)
            .max(Comparator.comparingDouble(t -> t.support() + t.clarity() + presence(t)))
            .map(Reasons::support);
    Optional<String> other =
        plainly(analysis, List.of(Kind.VENTRICULAR_TACHYCARDIA, Kind.EXTREME_BRADYCARDIA))
            .map(DetectedArrhythmia::words);
    return new VerdictGuard(
        witness(analysis.witnesses()),
        dispute.or(() -> support).or(() -> other),
        dispute.isPresent() || other.isPresent(),
        Stream.concat(
                arrest(analysis).stream(), LaterSignal.arrhythmia(analysis, evidence).stream())
            .max(DetectedArrhythmia.BY_STRENGTH));
  }

  /** Whether a low probability would be allowed to stand. */
  public boolean allowLikelyFalse() {
    return witness.isPresent() && !disputed && unasked.isEmpty();
  }

  /**
   * The verdict on a model's probability. The guard only ever raises it, except that nothing is
   * certain.
   */
  public Assessment assess(double modelProbability, Thresholds thresholds, String model) {
    double before = Math.max(modelProbability, allowLikelyFalse() ? 0 : thresholds.safe());
    double probability =
        Math.min(
            1 - LEAST_DOUBT,
            Math.max(
                Math.max(before, Math.min(LEAST_DOUBT, thresholds.safe() / 2)),
                unasked.map(DetectedArrhythmia::strength).orElse(0.0)));
    Verdict verdict = thresholds.verdict(probability);
    String reason =
        unasked
            .filter(detected -> thresholds.verdict(modelProbability) != Verdict.LIKELY_TRUE)
            .map(DetectedArrhythmia::words)
            .orElseGet(() -> reason(verdict));
    return new Assessment(verdict, OptionalDouble.of(probability), reason, model);
  }

  private String reason(Verdict verdict) {
    String none = "no clean channel rules it out";
    if (verdict == Verdict.LIKELY_FALSE) {
      return witness.orElseThrow();
    }
    if (verdict == Verdict.LIKELY_TRUE) {
      return support.orElse(witness.isPresent() ? "the signal does not rule it out" : none);
    }
    if (witness.isPresent()) {
      return witness.get() + ", but " + support.orElse("that does not rule it out");
    }
    return support.map(words -> words + ", but it may be artifact").orElse(none);
  }

  private static Optional<String> witness(List<ChannelEvidence> channels) {
    return channels.stream()
        .filter(t -> t.against() >= MIN_AGAINST)
        .max(Comparator.comparingDouble(t -> t.against() + t.steady()))
        .map(Reasons::against);
  }

  /**
   * A clean lead and a pulse that have both stopped leave no doubt, whatever a model makes of the
   * other channels.
   */
  private static Optional<DetectedArrhythmia> standstill(SignalAnalysis analysis) {
    List<ChannelEvidence> channels = analysis.channelEvidences(Kind.ASYSTOLE);
    List<ChannelEvidence> stopped =
        channels.stream()
            .filter(
                t -> t.support() >= PLAIN && SignalAnalysis.isLive(t.stretch().rhythm().trace()))
            .toList();
    boolean agree =
        stopped.stream().anyMatch(t -> !t.isEcg())
            && ChannelEvidence.best(channels, ChannelEvidence::against) < MIN_AGAINST;
    return stopped.stream()
        .filter(t -> agree && t.isEcg())
        .findFirst()
        .map(lead -> new DetectedArrhythmia(Reasons.support(lead), PLAIN));
  }

  /** Monitors misname arrests: fine fibrillation alarms as asystole, a pause as bradycardia. */
  private static Optional<DetectedArrhythmia> arrest(SignalAnalysis analysis) {
    // The model of a fast rhythm has already weighed the run that would pass for fibrillation.
    boolean slow = ChannelEvidence.isSlow(analysis.kind());
    return plainly(
            analysis,
            slow ? List.of(Kind.VENTRICULAR_FIBRILLATION, Kind.ASYSTOLE) : List.of(Kind.ASYSTOLE))
        .or(() -> standstill(analysis));
  }

  /** The first of these kinds, other than the alarm's own, that a channel plainly shows. */
  private static Optional<DetectedArrhythmia> plainly(SignalAnalysis analysis, List<Kind> kinds) {
    return kinds.stream()
        .filter(kind -> kind != analysis.kind())
        .flatMap(
            kind ->
                DetectedArrhythmia.among(analysis.channelEvidences(kind), Reasons::support)
                    .stream())
        .filter(detected -> detected.strength() >= PLAIN)
        .findFirst();
  }

  /** Of two channels that lack beats, the one to name is a lead that is still connected. */
  private static double presence(ChannelEvidence channelEvidence) {
    return (SignalAnalysis.isLive(channelEvidence.stretch().rhythm().trace()) ? 0.5 : 0)
        + (channelEvidence.isEcg() ? 0.25 : 0);
  }
}
