package org.alarmgate.gateway.delivery;

import java.util.List;
import java.util.Optional;
import org.alarmgate.alarm.Patient;
import org.alarmgate.alarm.PatientDetails;
import org.alarmgate.alarm.PatientId;
import org.alarmgate.fhir.ehr.BundleWriter;
import org.alarmgate.hl7.decode.DetailsReader;
import org.alarmgate.hl7.encode.ChartMessages;
import org.alarmgate.ledger.OutboundMessage;
import org.alarmgate.pdf.StripPdf;

/** One stored message as the formats for a chart see it. */
record ChartRecord(
    OutboundMessage outbound,
    ChartOptions options,
    Optional<PatientId> patient,
    PatientDetails details) {
  static ChartRecord of(OutboundMessage outbound, ChartOptions options) {
    Patient patient = outbound.outcome().alarm().origin().patient();
    return new ChartRecord(
        outbound,
        options,
        patient.identifier(options.identifierType()),
        DetailsReader.read(outbound.source().message(), patient));
  }

  byte[] bundle(BundleWriter writer) {
    return writer.write(
        outbound.outcome(),
        options.strip().hasData() ? outbound.strip() : List.of(),
        pdfIfChosen(),
        patient,
        details.visit());
  }

  byte[] result(ChartMessages writer) {
    return writer.result(
        outbound.outcome(),
        new ChartMessages.Subject(patient, details),
        pdfIfChosen(),
        options.zone());
  }

  byte[] document(ChartMessages writer) {
    return writer.document(
        outbound.outcome(), new ChartMessages.Subject(patient, details), pdf(), options.zone());
  }

  private Optional<byte[]> pdfIfChosen() {
    return options.strip().hasPdf() ? Optional.of(pdf()) : Optional.empty();
  }

  private byte[] pdf() {
    return StripPdf.write(
        outbound.outcome(),
        outbound.strip(),
        new StripPdf.Subject(details.displayName(), patient),
        options.zone());
  }
}
