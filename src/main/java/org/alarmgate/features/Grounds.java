package org.alarmgate.features;

import java.util.Comparator;
import java.util.Optional;
import java.util.OptionalDouble;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.signal.Evidence;

/**
 * What the signal shows in plain terms, whatever a model makes of it. It guards every model (S3):
 * no probability gives {@code likely-false} without a witness, or against a lead that plainly shows
 * the arrhythmia.
 *
 * @param witness a channel that reaches the alarm and shows a heartbeat that speaks against it
 * @param support a channel that shows the arrhythmia
 * @param disputed whether an ECG lead shows it more clearly than any lead denies it
 * @param later the arrhythmia in the signal after the alarm
 */
public record Grounds(
    Optional<String> witness,
    Optional<String> support,
    boolean disputed,
    Optional<Sighting> later) {
  static final double MIN_AGAINST = 0.3;
  private static final double MIN_SUPPORT = 0.5;
  private static final double PLAIN = 0.7;

  /** An arrhythmia in words, and from 0 to 1 how clearly it shows. */
  public record Sighting(String words, double strength) {}

  /** For findings that are not {@link Findings#unusable}, and the evidence they came from. */
  public static Grounds of(Findings findings, Evidence evidence) {
    double denial = findings.leads().stream().mapToDouble(Testimony::against).max().orElse(0);
    Optional<Testimony> dispute =
        findings.leads().stream()
            .filter(lead -> lead.shown() >= Math.max(PLAIN, denial))
            .max(Comparator.comparingDouble(Testimony::shown));
    Optional<Testimony> support =
        findings.testimonies().stream()
            .filter(t -> t.support() >= MIN_SUPPORT)
            .max(Comparator.comparingDouble(t -> t.support() + t.shown() + presence(t)));
    return new Grounds(
        findings.testimonies().stream()
            .filter(t -> t.against() >= MIN_AGAINST)
            .max(Comparator.comparingDouble(t -> t.against() + t.steady()))
            .map(Reasons::against),
        dispute.or(() -> support).map(Reasons::support),
        dispute.isPresent(),
        LaterSignal.arrhythmia(findings.kind(), evidence));
  }

  /** Whether a low probability would be allowed to stand. */
  public boolean allowLikelyFalse() {
    return witness.isPresent() && !disputed && later.isEmpty();
  }

  /** The verdict on a model's probability. The guard only ever raises it. */
  public Assessment assess(double modelProbability, Thresholds thresholds, String model) {
    double before = Math.max(modelProbability, allowLikelyFalse() ? 0 : thresholds.safe());
    double probability = Math.max(before, later.map(Sighting::strength).orElse(0.0));
    Verdict verdict = thresholds.verdict(probability);
    String reason =
        later
            .filter(sighting -> thresholds.verdict(modelProbability) != Verdict.LIKELY_TRUE)
            .map(sighting -> "since the alarm, " + sighting.words())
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

  /** Of two channels that lack beats, the one to name is a lead that is still connected. */
  private static double presence(Testimony testimony) {
    return (Findings.isLive(testimony.stretch().rhythm().trace()) ? 0.5 : 0)
        + (testimony.isEcg() ? 0.25 : 0);
  }
}
