package org.alarmgate.gateway.steps;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.alarmgate.alarm.Lateness;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.fhir.intake.FhirAnnotator;
import org.alarmgate.fhir.intake.FhirReader;
import org.alarmgate.hl7.encode.Annotator;
import org.alarmgate.support.Failures;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes verdicts into a caller's own message, be it HL7 or FHIR. */
public final class Annotations {
  private static final Logger LOG = LoggerFactory.getLogger(Annotations.class);

  private Annotations() {}

  /**
   * The key that a message carries from the score step to the hold step, since a queue may drop its
   * headers.
   */
  public static Optional<MessageKey> key(byte[] message) {
    return MessageKey.parse(
        FhirReader.looksLikeFhir(message) ? FhirAnnotator.key(message) : Annotator.key(message));
  }

  /**
   * Puts the outcome of a hold in the place of the verdict that came with the key. Empty if the
   * message has no key.
   */
  public static Optional<byte[]> update(byte[] message, Outcome outcome) {
    return attempt(
        message,
        () -> {
          if (key(message).isEmpty()) {
            return message;
          }
          return FhirReader.looksLikeFhir(message)
              ? FhirAnnotator.annotate(message, List.of(outcome), "")
              : Annotator.annotate(Annotator.withoutAnnotation(message), outcome, Lateness.NONE);
        });
  }

  /**
   * Empty if the message has no place for a verdict.
   *
   * @param alarms in the order in which they were read
   * @param urgent the one that is shown where there is room for only one
   */
  static Optional<byte[]> add(byte[] message, List<ScoredAlarm> alarms, ScoredAlarm urgent) {
    String key = urgent.concernsHold() ? MessageKey.of(urgent.outcome()).toString() : "";
    return attempt(
        message,
        () ->
            FhirReader.looksLikeFhir(message)
                ? FhirAnnotator.annotate(
                    message, alarms.stream().map(ScoredAlarm::outcome).toList(), key)
                : Annotator.annotate(
                    message, urgent.outcome(), Lateness.NONE, new Annotator.Extras("", "", key)));
  }

  private static Optional<byte[]> attempt(byte[] message, Supplier<byte[]> annotator) {
    try {
      return Optional.of(annotator.get()).filter(annotated -> !Arrays.equals(annotated, message));
    } catch (RuntimeException e) {
      LOG.error("Passing an alarm on without its verdict", Failures.redacted(e));
      return Optional.empty();
    }
  }
}
