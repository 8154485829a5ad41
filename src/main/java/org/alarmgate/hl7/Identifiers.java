package org.alarmgate.hl7;

import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.alarmgate.alarm.Patient;
import org.alarmgate.alarm.PatientId;

/** Reads and writes a field of the type CX, such as PID-3, MRG-1 or PV1-19 (HL7 v2.6, 2.A.14). */
public final class Identifiers {
  private static final int MAX_REPEATS = 100;
  private static final String UUID = "urn:uuid:";

  private Identifiers() {}

  /** Those repeats that have a number. */
  public static List<PatientId> read(Segment segment, int field) {
    return segment.repeatsInFull(field, MAX_REPEATS).stream()
        .map(
            cx ->
                new PatientId(
                    part(cx, 1, 1),
                    part(cx, 4, 1),
                    system(part(cx, 4, 2), part(cx, 4, 3)),
                    part(cx, 5, 1).toUpperCase(Locale.ROOT)))
        .filter(id -> !id.value().isEmpty())
        .toList();
  }

  /** The subcomponents of the assigning authority, an HD. */
  public static List<String> authority(PatientId id) {
    String system = id.system();
    if (system.isEmpty() || system.equals(PatientId.OID + id.namespace())) {
      return List.of(id.namespace(), "", "");
    }
    if (system.startsWith(PatientId.OID)) {
      return List.of(id.namespace(), system.substring(PatientId.OID.length()), "ISO");
    }
    return List.of(id.namespace(), system, "URI");
  }

  /** As PID-3, in the usual delimiters. Those that were merged away are left out. */
  public static String write(Patient patient) {
    SegmentBuilder text = new SegmentBuilder("PID");
    return (patient.isKnown()
            ? patient.identifiers().stream()
            : Stream.of(new PatientId("", "", "", "")))
        .filter(id -> !id.type().equals(PatientId.MERGED))
        .map(
            id ->
                String.join(
                    "^",
                    text.join(List.of(id.value()), '&'),
                    "",
                    "",
                    text.join(authority(id), '&'),
                    text.join(List.of(id.typeCode()), '&')))
        .collect(Collectors.joining("~"));
  }

  /** Senders often leave the type out, or get it wrong, so an OID is known by its form. */
  private static String system(String universalId, String type) {
    if (PatientId.isOid(universalId)) {
      return PatientId.OID + universalId;
    }
    if (type.equalsIgnoreCase("UUID") || type.equalsIgnoreCase("GUID")) {
      return universalId.isEmpty() ? "" : UUID + universalId.toLowerCase(Locale.ROOT);
    }
    return universalId.matches("(https?|urn):\\S+") ? universalId : "";
  }

  private static String part(List<List<String>> cx, int component, int subcomponent) {
    return component <= cx.size() && subcomponent <= cx.get(component - 1).size()
        ? cx.get(component - 1).get(subcomponent - 1)
        : "";
  }
}
