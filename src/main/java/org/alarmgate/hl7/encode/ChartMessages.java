package org.alarmgate.hl7.encode;

import static java.nio.charset.StandardCharsets.UTF_8;

import ca.uhn.hl7v2.DefaultHapiContext;
import ca.uhn.hl7v2.HL7Exception;
import ca.uhn.hl7v2.HapiContext;
import ca.uhn.hl7v2.model.Message;
import ca.uhn.hl7v2.model.Segment;
import ca.uhn.hl7v2.model.v26.group.ORU_R01_ORDER_OBSERVATION;
import ca.uhn.hl7v2.model.v26.group.ORU_R01_PATIENT;
import ca.uhn.hl7v2.model.v26.message.MDM_T02;
import ca.uhn.hl7v2.model.v26.message.ORU_R01;
import ca.uhn.hl7v2.model.v26.segment.MSH;
import ca.uhn.hl7v2.model.v26.segment.OBR;
import ca.uhn.hl7v2.model.v26.segment.OBX;
import ca.uhn.hl7v2.model.v26.segment.PID;
import ca.uhn.hl7v2.model.v26.segment.PV1;
import ca.uhn.hl7v2.model.v26.segment.TXA;
import ca.uhn.hl7v2.parser.DefaultEscaping;
import ca.uhn.hl7v2.parser.EncodingCharacters;
import ca.uhn.hl7v2.util.Terser;
import ca.uhn.hl7v2.validation.impl.ValidationContextFactory;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Lateness;
import org.alarmgate.alarm.Mdc;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.PatientDetails;
import org.alarmgate.alarm.PatientId;
import org.alarmgate.hl7.Delimiters;
import org.alarmgate.hl7.Facet;
import org.alarmgate.hl7.Identifiers;
import org.alarmgate.hl7.SegmentBuilder;
import org.alarmgate.hl7.Times;

/**
 * One alarm as an HL7 v2.6 result (ORU^R01) or document (MDM^T02) for an EHR. The same input gives
 * the same bytes. It needs {@code hapi-structures-v26}. Thread-safe.
 */
public final class ChartMessages {
  private static final String SENDER = "ALARMGATE";

  private final HapiContext context =
      new DefaultHapiContext(ValidationContextFactory.noValidation());

  public ChartMessages() {
    // HAPI's own leaves what looks like an escape sequence as it is, and a line's end too.
    context
        .getParserConfiguration()
        .setEscaping(
            new DefaultEscaping() {
              @Override
              public String escape(String text, EncodingCharacters delimiters) {
                return Delimiters.STANDARD.escape(text);
              }
            });
  }

  /** The patient's identifiers begin with {@code identifier}. */
  public record Subject(Optional<PatientId> identifier, PatientDetails details) {}

  /** With the strip as one more observation, if there is a {@code pdf}. */
  public byte[] result(Outcome outcome, Subject subject, Optional<byte[]> pdf, ZoneId zone) {
    try {
      ORU_R01 message = context.newMessage(ORU_R01.class);
      header(message.getMSH(), outcome, "ORU", "R01", zone);
      ORU_R01_PATIENT patient = message.getPATIENT_RESULT().getPATIENT();
      patient(patient.getPID(), patient.getVISIT().getPV1(), outcome, subject);
      ORU_R01_ORDER_OBSERVATION order = message.getPATIENT_RESULT().getORDER_OBSERVATION();
      OBR request = order.getOBR();
      set(request, 1, "1");
      set(request, 3, outcome.alarmId().toString(), SENDER);
      set(request, 4, Mdc.ALARM.id(), Mdc.ALARM.name(), Mdc.ALARM.system());
      set(request, 7, time(outcome.onset().toInstant(), zone));
      set(request, 8, outcome.end().map(end -> time(end.toInstant(), zone)).orElse(""));
      set(request, 22, time(outcome.decidedAt(), zone));
      set(request, 25, "F");
      List<Row> rows = new ArrayList<>(rows(outcome));
      pdf.ifPresent(bytes -> rows.add(document(bytes)));
      for (int i = 0; i < rows.size(); i++) {
        observation(
            order.getOBSERVATION(i).getOBX(),
            i + 1,
            rows.get(i),
            time(outcome.onset().toInstant(), zone));
      }
      return encode(message);
    } catch (HL7Exception e) {
      throw new IllegalStateException(e);
    }
  }

  public byte[] document(Outcome outcome, Subject subject, byte[] pdf, ZoneId zone) {
    try {
      MDM_T02 message = context.newMessage(MDM_T02.class);
      String onset = time(outcome.onset().toInstant(), zone);
      header(message.getMSH(), outcome, "MDM", "T02", zone);
      set(message.getEVN(), 1, "T02");
      set(message.getEVN(), 2, time(outcome.decidedAt(), zone));
      patient(message.getPID(), message.getPV1(), outcome, subject);
      TXA text = message.getTXA();
      set(text, 1, "1");
      // Tables 0270, 0191, 0271 and 0273: a cardiodiagnostic document, as application data, not
      // authenticated, available.
      set(text, 2, "CD");
      set(text, 3, "AP");
      set(text, 4, onset);
      set(text, 6, time(outcome.decidedAt(), zone));
      set(text, 12, outcome.alarmId().toString(), SENDER);
      set(text, 17, "DO");
      set(text, 19, "AV");
      observation(message.getOBSERVATION(0).getOBX(), 1, document(pdf), onset);
      observation(
          message.getOBSERVATION(1).getOBX(),
          2,
          new Row(
              "ST",
              own("ALG_SUMMARY", "Summary"),
              List.of(outcome.alarm().title() + ". " + outcome.assessment().summary())),
          onset);
      return encode(message);
    } catch (HL7Exception e) {
      throw new IllegalStateException(e);
    }
  }

  private record Row(String type, Code code, List<String> value, Code unit) {
    Row(String type, Code code, List<String> value) {
      this(type, code, value, Code.NONE);
    }
  }

  private static List<Row> rows(Outcome outcome) {
    Alarm alarm = outcome.alarm();
    Measurement source = alarm.source();
    List<Row> rows = new ArrayList<>();
    rows.add(
        new Row(
            "ST",
            alarm.event().id().isEmpty() ? Mdc.event(alarm.kind()) : alarm.event(),
            List.of(alarm.title())));
    rows.add(new Row("ST", own("ALG_PRIORITY", "Priority"), List.of(alarm.priority().toString())));
    if (source.value().isPresent()
        && Double.isFinite(source.value().getAsDouble())
        && !source.code().id().isEmpty()) {
      rows.add(
          new Row(
              "NM",
              source.code(),
              List.of(SegmentBuilder.decimal(source.value().getAsDouble())),
              source.unit()));
    }
    Annotator.verdictRows(outcome, Lateness.NONE, Annotator.Extras.NONE).stream()
        .filter(row -> !row.value().isEmpty())
        .forEach(
            row ->
                rows.add(
                    new Row(
                        row.type(),
                        own(row.code(), row.title()),
                        List.of(row.value()),
                        row.unit())));
    return rows;
  }

  private static Row document(byte[] pdf) {
    return new Row(
        "ED",
        own("ALG_STRIP", "Alarm strip"),
        List.of(SENDER, "AP", "PDF", "Base64", Base64.getEncoder().encodeToString(pdf)));
  }

  private static Code own(String id, String name) {
    return new Code(id, name, Facet.ANNOTATION_SYSTEM);
  }

  private static void header(MSH header, Outcome outcome, String type, String trigger, ZoneId zone)
      throws HL7Exception {
    header.getFieldSeparator().setValue("|");
    header.getEncodingCharacters().setValue("^~\\&");
    set(header, 3, SENDER);
    set(header, 7, time(outcome.decidedAt(), zone));
    set(header, 9, type, trigger, type + "_" + trigger);
    // Many receivers take 20 characters at most.
    set(header, 10, type.charAt(0) + outcome.alarmId().toString().replace("-", "").substring(13));
    set(header, 11, "P");
    set(header, 12, "2.6");
    set(header, 18, "UNICODE UTF-8");
  }

  private static void patient(PID pid, PV1 visit, Outcome outcome, Subject subject)
      throws HL7Exception {
    Origin origin = outcome.alarm().origin();
    List<PatientId> ids =
        Stream.concat(subject.identifier().stream(), origin.patient().identifiers().stream())
            .filter(id -> !id.type().equals(PatientId.MERGED))
            .distinct()
            .toList();
    set(pid, 1, "1");
    for (int i = 0; i < ids.size(); i++) {
      identifier(pid, 3, i, ids.get(i));
    }
    // The type U says that the name is unknown.
    set(
        pid,
        5,
        subject.details().displayName().isEmpty()
            ? new String[] {"", "", "", "", "", "", "U"}
            : subject.details().name().toArray(String[]::new));
    set(visit, 1, "1");
    set(visit, 2, "I");
    set(
        visit,
        3,
        origin.bed().unit(),
        origin.bed().room(),
        origin.bed().bed(),
        origin.bed().facility());
    if (subject.details().visit().isPresent()) {
      identifier(visit, 19, 0, subject.details().visit().get());
    }
  }

  private static void identifier(Segment segment, int field, int repeat, PatientId id)
      throws HL7Exception {
    Terser.set(segment, field, repeat, 1, 1, id.value());
    List<String> authority = Identifiers.authority(id);
    for (int i = 0; i < authority.size(); i++) {
      Terser.set(segment, field, repeat, 4, i + 1, authority.get(i));
    }
    Terser.set(segment, field, repeat, 5, 1, segment instanceof PID ? id.typeCode() : id.type());
  }

  private static void observation(OBX row, int number, Row content, String time)
      throws HL7Exception {
    set(row, 1, Integer.toString(number));
    set(row, 2, content.type());
    set(row, 3, content.code().id(), content.code().name(), content.code().system());
    set(row, 5, content.value().toArray(String[]::new));
    set(row, 6, content.unit().id(), content.unit().name(), content.unit().system());
    set(row, 11, "F");
    set(row, 14, time);
  }

  private static void set(Segment segment, int field, String... components) throws HL7Exception {
    for (int i = 0; i < components.length; i++) {
      Terser.set(segment, field, 0, i + 1, 1, components[i]);
    }
  }

  private static String time(Instant time, ZoneId zone) {
    return Times.format(time.atZone(zone).toOffsetDateTime());
  }

  private byte[] encode(Message message) throws HL7Exception {
    return context.getPipeParser().encode(message).getBytes(UTF_8);
  }
}
