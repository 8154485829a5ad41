package org.alarmgate.gateway.delivery;

import java.util.List;
import java.util.Optional;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Patient;
import org.alarmgate.alarm.PatientDetails;
import org.alarmgate.alarm.PatientId;
import org.alarmgate.fhir.ehr.BundleWriter;
import org.alarmgate.hl7.decode.DetailsReader;
import org.alarmgate.hl7.encode.ChartMessages;
import org.alarmgate.ledger.OutboundMessage;
import org.alarmgate.pdf.StripPdf;
import org.alarmgate.signal.Waveform;

/** One stored message as the formats for a chart see it. */
record ChartRecord(
    Outcome outcome,
    List<Waveform> strip,
    ChartOptions options,
    Optional<PatientId> patient,
    PatientDetails details) {
  /** {@code bed} is the EHR's name for it. */
  static ChartRecord of(OutboundMessage outbound, ChartOptions options, Bed bed) {
    Patient patient = outbound.outcome().alarm().origin().patient();
    return new ChartRecord(
        outbound.outcome().in(bed),
        outbound.strip(),
        options,
        patient.identifier(options.identifierType()),
        DetailsReader.read(outbound.source().message(), patient));
  }

  byte[] bundle(BundleWriter writer) {
    return writer.write(
        outcome,
        options.strip().hasData() ? strip : List.of(),
        pdfIfChosen(),
        patient,
        details.visit());
  }

  byte[] result(ChartMessages writer) {
    return writer.result(
        outcome, new ChartMessages.Subject(patient, details), pdfIfChosen(), options.zone());
  }

  byte[] document(ChartMessages writer) {
    return writer.document(
        outcome, new ChartMessages.Subject(patient, details), pdf(), options.zone());
  }

  private Optional<byte[]> pdfIfChosen() {
    return options.strip().hasPdf() ? Optional.of(pdf()) : Optional.empty();
  }

  private byte[] pdf() {
    return StripPdf.write(
        outcome, strip, new StripPdf.Subject(details.displayName(), patient), options.zone());
  }
}
