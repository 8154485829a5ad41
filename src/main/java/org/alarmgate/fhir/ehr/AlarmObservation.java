package org.alarmgate.fhir.ehr;

import java.math.BigDecimal;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.fhir.Canonical;
import org.alarmgate.fhir.Values;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Observation.ObservationComponentComponent;
import org.hl7.fhir.r4.model.Observation.ObservationStatus;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Type;

/** An alarm and its verdict as an Observation of the profile {@code alarm}. */
final class AlarmObservation {
  private AlarmObservation() {}

  static Observation of(Outcome outcome) {
    Alarm alarm = outcome.alarm();
    Observation observation = new Observation();
    observation.getMeta().addProfile(Canonical.structure("alarm"));
    observation.addExtension(bed(alarm.origin().bed())).addExtension(report(alarm));
    observation
        .addIdentifier()
        .setSystem(Canonical.identifiers("alarm"))
        .setValue(outcome.alarmId().toString());
    boolean over = outcome.end().isPresent() || alarm.phase().isMomentary();
    observation
        .setStatus(over ? ObservationStatus.FINAL : ObservationStatus.PRELIMINARY)
        .addCategory(Values.term("category", "alarm"))
        .setCode(event(alarm))
        .setEffective(Values.period(onset(outcome), outcome.end()))
        .setIssuedElement(Values.instant(outcome.decidedAt()))
        .setValue(string(outcome.assessment().summary()));

    add(observation, "priority", Values.term("alarm-priority", alarm.priority()));
    add(observation, "phase", Values.term("alarm-phase", alarm.phase()));
    add(observation, "state", Values.term("alarm-state", alarm.state()));
    addSource(observation, alarm.source());
    addJudgement(observation, outcome);
    return observation;
  }

  /** The onset, or the time of the decision where the monitor's clock is beyond writing. */
  static OffsetDateTime onset(Outcome outcome) {
    return Values.isWritable(outcome.onset())
        ? outcome.onset()
        : outcome.decidedAt().atOffset(ZoneOffset.UTC);
  }

  /** The monitor's own code comes first; the kind is there even when the monitor gave none. */
  private static CodeableConcept event(Alarm alarm) {
    return new CodeableConcept()
        .addCoding(Values.coding(alarm.event()))
        .addCoding(Values.term("alarm-kind", alarm.kind()).getCodingFirstRep())
        .setText(Values.text(alarm.text()));
  }

  private static void addSource(Observation observation, Measurement source) {
    add(observation, "source", new CodeableConcept(Values.coding(source.code())));
    Quantity value = Values.quantity(source.value(), source.unit());
    Quantity low = Values.quantity(source.low(), source.unit());
    Quantity high = Values.quantity(source.high(), source.unit());
    if (value.isEmpty() && low.isEmpty() && high.isEmpty()) {
      return;
    }
    ObservationComponentComponent component = component(observation, "source-value");
    component.addReferenceRange().setLow(low).setHigh(high);
    if (value.isEmpty()) {
      component
          .getDataAbsentReason()
          .addCoding(
              new Coding(
                  "http://terminology.hl7.org/CodeSystem/data-absent-reason", "unknown", null));
    } else {
      component.setValue(value);
    }
  }

  private static void addJudgement(Observation observation, Outcome outcome) {
    Assessment assessment = outcome.assessment();
    add(observation, "verdict", Values.term("verdict", assessment.verdict()));
    assessment.probability().stream()
        .filter(Double::isFinite)
        .mapToObj(p -> BigDecimal.valueOf(Math.round(p * 1e6), 6))
        .forEach(p -> add(observation, "probability", Values.ucum(p, "1")));
    add(observation, "reason", string(assessment.reason()));
    add(observation, "model", string(assessment.model()));
    add(observation, "action", Values.term("action", outcome.action()));
    BigDecimal heldMs = BigDecimal.valueOf(outcome.held().toMillis());
    add(observation, "held", Values.ucum(heldMs, "ms").setUnit("ms"));
    outcome.motion().ifPresent(motion -> add(observation, "motion", Values.term("motion", motion)));
    add(observation, "sequence", new IntegerType(outcome.sequence()));
  }

  private static void add(Observation observation, String attribute, Type value) {
    if (!value.isEmpty()) {
      component(observation, attribute).setValue(value);
    }
  }

  private static ObservationComponentComponent component(Observation parent, String attribute) {
    return parent.addComponent().setCode(Values.term("alarm-attribute", attribute));
  }

  /** R4 gives an Observation no place, and the EHR's own Locations are not ours to write. */
  private static Extension bed(Bed bed) {
    Extension extension = new Extension();
    addPart(extension, "unit", string(bed.unit()));
    addPart(extension, "room", string(bed.room()));
    addPart(extension, "bed", string(bed.bed()));
    addPart(extension, "facility", string(bed.facility()));
    return named(extension, "bed");
  }

  /** The monitor's id for an alarm is not unique, so it is no Identifier. */
  private static Extension report(Alarm alarm) {
    Extension extension = new Extension();
    addPart(extension, "sender", string(alarm.origin().sender()));
    addPart(extension, "alarmId", string(alarm.id().value()));
    if (alarm.id().isReference()) {
      addPart(extension, "isReference", new BooleanType(true));
    }
    addPart(extension, "branch", string(alarm.id().branch()));
    alarm
        .time()
        .filter(Values::isWritable)
        .ifPresent(time -> addPart(extension, "time", Values.dateTime(time)));
    return named(extension, "monitor-report");
  }

  private static void addPart(Extension extension, String name, Type value) {
    if (!value.isEmpty()) {
      extension.addExtension(name, value);
    }
  }

  private static Extension named(Extension extension, String name) {
    return extension.hasExtension() ? extension.setUrl(Canonical.structure(name)) : extension;
  }

  private static StringType string(String raw) {
    return new StringType(Values.text(raw));
  }
}
