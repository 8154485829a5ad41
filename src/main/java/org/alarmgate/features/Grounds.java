package org.alarmgate.features;

import java.util.Comparator;
import java.util.Optional;
import java.util.OptionalDouble;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.signal.Evidence;

/**
 * What the signal shows in plain terms, whatever a model makes of it. It guards every model (S3):
 * without a witness against the alarm, no probability gives {@code likely-false}.
 *
 * @param witness a channel that reaches the alarm and shows a heartbeat that speaks against it
 * @param support a channel that shows the arrhythmia
 * @param later the arrhythmia in the signal after the alarm
 */
public record Grounds(Optional<String> witness, Optional<String> support, Optional<String> later) {
  private static final double MIN_AGAINST = 0.3;
  private static final double MIN_SUPPORT = 0.5;

  /** For findings that are not {@link Findings#unusable}, and the evidence they came from. */
  public static Grounds of(Findings findings, Evidence evidence) {
    Kind kind = findings.kind();
    return new Grounds(
        findings.testimonies().stream()
            .filter(t -> t.against() >= MIN_AGAINST)
            .max(Comparator.comparingDouble(t -> t.against() + t.steady()))
            .map(t -> Reasons.against(kind, t.rhythm())),
        findings.testimonies().stream()
            .filter(t -> t.support() >= MIN_SUPPORT)
            .max(Comparator.comparingDouble(Testimony::support))
            .map(t -> Reasons.support(kind, t.rhythm(), Testimony.from(kind, t.rhythm()))),
        LaterSignal.arrhythmia(kind, evidence));
  }

  /** Whether a low probability would be allowed to stand. */
  public boolean allowLikelyFalse() {
    return witness.isPresent() && later.isEmpty();
  }

  /** The verdict on a model's probability. The guard only ever raises it. */
  public Assessment assess(double modelProbability, Thresholds thresholds, String model) {
    double floor = later.isPresent() ? Thresholds.LIKELY_TRUE : 0;
    double probability =
        Math.max(modelProbability, Math.max(floor, witness.isPresent() ? 0 : thresholds.safe()));
    Verdict verdict = thresholds.verdict(probability);
    return new Assessment(verdict, OptionalDouble.of(probability), reason(verdict), model);
  }

  private String reason(Verdict verdict) {
    String none = "no clean channel rules it out";
    if (verdict == Verdict.LIKELY_FALSE) {
      return witness.orElseThrow();
    }
    if (verdict == Verdict.LIKELY_TRUE) {
      return later
          .or(() -> support)
          .orElse(witness.isPresent() ? "the signal does not rule it out" : none);
    }
    if (witness.isPresent()) {
      return witness.get() + ", but " + support.orElse("that does not rule it out");
    }
    return support.map(words -> words + ", but not beyond doubt").orElse(none);
  }
}
