package org.alarmgate.hl7.encode;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Mdc;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.alarm.Phase;
import org.alarmgate.hl7.Facet;
import org.alarmgate.hl7.Identifiers;
import org.alarmgate.hl7.SegmentBuilder;

/** Writes an alarm as an IHE PCD-04 Report Alert (PCD TF-2 3.4), in UTF-8. */
public final class Pcd04Writer {
  private static final String BRANCH = "1.0.0.0";

  private Pcd04Writer() {}

  /**
   * The message for one phase of an alarm.
   *
   * @param controlId MSH-10; also the id of an update
   * @param sentAt when the message is made
   */
  public static byte[] write(Alarm alarm, String controlId, OffsetDateTime sentAt) {
    StringBuilder out = new StringBuilder();
    out.append(
        header(alarm.origin().sender(), controlId, sentAt)
            .set(9, "ORU", "R40", "ORU_R40")
            .set(11, alarm.training() ? "T" : "P")
            .set(21, "IHE_PCD_ACM_001", "IHE PCD", "1.3.6.1.4.1.19376.1.6.1.4.1", "ISO"));
    out.append(patientAndBed(alarm.origin()));
    out.append(request(alarm, controlId, sentAt));
    List<SegmentBuilder> facets = facets(alarm, alarm.time().orElse(sentAt));
    for (int i = 0; i < facets.size(); i++) {
      out.append(facets.get(i).set(1, i + 1L));
    }
    return out.toString().getBytes(UTF_8);
  }

  /** An MSH as the PCD profiles have it, still without type (MSH-9) and profile (MSH-21). */
  public static SegmentBuilder header(String sender, String controlId, OffsetDateTime sentAt) {
    return new SegmentBuilder("MSH")
        .set(3, (sender.isEmpty() ? "ALARMGATE" : sender).split("\\^", 3))
        .set(7, sentAt)
        .set(10, controlId)
        .set(11, "P")
        .set(12, "2.6")
        .set(15, "AL")
        .set(16, "NE")
        .set(18, "UNICODE UTF-8");
  }

  /** PID and PV1. The name is sent as unknown, since an alarm keeps none. */
  public static String patientAndBed(Origin origin) {
    Patient patient = origin.patient();
    Bed bed = origin.bed();
    SegmentBuilder pid =
        new SegmentBuilder("PID")
            .raw(3, Identifiers.write(patient))
            .set(5, "", "", "", "", "", "", "U");
    return pid.toString()
        + new SegmentBuilder("PV1")
            .set(2, "I")
            .set(3, bed.unit(), bed.room(), bed.bed(), bed.facility());
  }

  private static SegmentBuilder request(Alarm alarm, String controlId, OffsetDateTime sentAt) {
    String[] id = (alarm.id().value().isEmpty() ? controlId : alarm.id().value()).split("\\^", 4);
    SegmentBuilder obr = new SegmentBuilder("OBR").set(1, 1).set(4, Mdc.ALARM).set(7, sentAt);
    if (alarm.phase().opens() || alarm.phase() == Phase.PRESENT) {
      return obr.set(3, id);
    }
    String[] update = id.clone();
    update[0] = controlId;
    return obr.set(3, update).raw(29, "^" + obr.join(Arrays.asList(id), '&'));
  }

  private static List<SegmentBuilder> facets(Alarm alarm, OffsetDateTime time) {
    String branch = alarm.id().branch().matches("\\d+(\\.\\d+){3}") ? alarm.id().branch() : BRANCH;
    Code event = alarm.event().isEmpty() ? Mdc.event(alarm.kind()) : labelled(alarm.event());
    String text = alarm.text().isEmpty() ? alarm.kind().toString().replace('-', ' ') : alarm.text();
    boolean technical = alarm.kind() == Kind.TECHNICAL;
    SegmentBuilder first =
        technical
            ? row("CWE", Mdc.ALARM, branch, 1)
                .set(5, event.id(), event.name(), event.system(), "", "", "", "", "", text)
            : row("ST", event, branch, 1).set(5, text);
    first.set(14, time);
    if (!alarm.origin().device().isEmpty()) {
      first.set(18, alarm.origin().device());
    }
    return List.of(
        first,
        source(alarm.source(), branch),
        row("ST", Facet.PHASE.code(), branch, 3).set(5, alarm.phase().toString()),
        row("ST", Facet.STATE.code(), branch, 4).set(5, alarm.state().toString()),
        row("ST", Facet.INACTIVATION.code(), branch, 5).set(5, "enabled"),
        row("ST", Facet.PRIORITY.code(), branch, 6).set(5, "P" + alarm.priority().name().charAt(0)),
        row("ST", Facet.TYPE.code(), branch, 7).set(5, technical ? "ST" : "SP"));
  }

  private static SegmentBuilder source(Measurement source, String branch) {
    Code unit = source.unit().isEmpty() ? impliedUnit(source.code()) : source.unit();
    // A pressure read off a screen may be in mmHg or kPa, so it stays in the alarm's text alone.
    if (source.value().isEmpty() || (unit.isEmpty() && Mdc.number(source.code()) != 0)) {
      Code subsystem =
          source.code().isEmpty()
              ? Code.mdc(69965, "MDC_DEV_MON_PHYSIO_MULTI_PARAM_MDS")
              : source.code();
      return row("CWE", Facet.SOURCE.code(), branch, 2).set(5, subsystem);
    }
    return row("NM", labelled(source.code()), branch, 2)
        .set(5, SegmentBuilder.decimal(source.value().getAsDouble()))
        .set(6, unit)
        .set(7, limits(source.low(), source.high()));
  }

  /** Of the measurements that monitors show in one unit only. */
  private static Code impliedUnit(Code measurement) {
    return switch (Mdc.number(measurement)) {
      case 147842, 149514, 149522, 149530, 149538, 149546 ->
          Code.mdc(264864, "MDC_DIM_BEAT_PER_MIN");
      case 151554, 151562, 151570, 151578, 151594 -> Code.mdc(264928, "MDC_DIM_RESP_PER_MIN");
      case 150456 -> Code.mdc(262688, "MDC_DIM_PERCENT");
      default -> Code.NONE;
    };
  }

  /** An MDC code is a number. Whatever else a sender calls one goes on as a local code. */
  private static Code labelled(Code code) {
    boolean local = code.system().equals("MDC") && !code.id().matches("\\d{1,9}");
    String id = code.id().isEmpty() ? code.name() : code.id();
    return local || code.id().isEmpty() ? new Code(id, code.name(), "L") : code;
  }

  /** HL7 writes the range that is normal: {@code >90} is a lower limit. */
  private static String limits(OptionalDouble low, OptionalDouble high) {
    if (low.isEmpty()) {
      return high.isEmpty() ? "" : "<" + SegmentBuilder.decimal(high.getAsDouble());
    }
    String lower = SegmentBuilder.decimal(low.getAsDouble());
    return high.isEmpty() ? ">" + lower : lower + "-" + SegmentBuilder.decimal(high.getAsDouble());
  }

  private static SegmentBuilder row(String type, Code code, String branch, int facet) {
    return new SegmentBuilder("OBX")
        .set(2, type)
        .set(3, code)
        .set(4, branch + "." + facet)
        .set(11, "F");
  }
}
