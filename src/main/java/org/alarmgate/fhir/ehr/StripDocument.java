package org.alarmgate.fhir.ehr;

import org.alarmgate.alarm.Outcome;
import org.alarmgate.fhir.Canonical;
import org.alarmgate.fhir.Values;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.DocumentReference;
import org.hl7.fhir.r4.model.Enumerations;

/** An alarm's strip as a PDF in a DocumentReference of the profile {@code strip-document}. */
final class StripDocument {
  private StripDocument() {}

  static DocumentReference of(Outcome outcome, byte[] pdf) {
    String title = Values.text("Monitor alarm: " + outcome.alarm().title());
    DocumentReference document =
        new DocumentReference()
            .setStatus(Enumerations.DocumentReferenceStatus.CURRENT)
            .setType(new CodeableConcept(new Coding("http://loinc.org", "11524-6", "EKG study")))
            .addCategory(Values.term("category", "strip"))
            .setDateElement(Values.instant(outcome.decidedAt()))
            .setDescription(title);
    document.getMeta().addProfile(Canonical.structure("strip-document"));
    document
        .addContent()
        .getAttachment()
        .setContentType("application/pdf")
        .setData(pdf)
        .setTitle(title);
    document.getContext().setPeriod(Values.period(AlarmObservation.onset(outcome), outcome.end()));
    return document;
  }
}
