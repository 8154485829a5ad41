package org.alarmgate.hl7.decode;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.alarm.PatientId;
import org.alarmgate.feed.BedNames;
import org.alarmgate.feed.Decoded;
import org.alarmgate.feed.Fault;
import org.alarmgate.feed.Item;
import org.alarmgate.hl7.Identifiers;
import org.alarmgate.hl7.Message;
import org.alarmgate.hl7.Segment;

/** Reads who has come, moved, gone or been merged from an ADT message (HL7 v2.6 chapter 3). */
final class AdtReader {
  /** Admit, transfer, register, change of class, update, cancelled transfer or discharge, swap. */
  private static final Set<String> ARRIVALS =
      Set.of("A01", "A02", "A04", "A06", "A07", "A08", "A12", "A13", "A17");

  /** Discharge, and cancelled admission. */
  private static final Set<String> DEPARTURES = Set.of("A03", "A11");

  /** Merges of patients, the last two of them from before version 2.3. */
  private static final Set<String> MERGES = Set.of("A40", "A18", "A34");

  private AdtReader() {}

  static boolean reads(Message message) {
    return message.type().equals("ADT")
        && (ARRIVALS.contains(trigger(message))
            || DEPARTURES.contains(trigger(message))
            || MERGES.contains(trigger(message)));
  }

  static Decoded read(Message message, ReadContext reading, BedNames bedNames) {
    if (MERGES.contains(trigger(message))) {
      return merges(message, reading);
    }
    List<Item> items = new ArrayList<>();
    Patient patient = Patient.UNKNOWN;
    boolean update = trigger(message).equals("A08");
    for (Segment segment : message.segments()) {
      if (segment.is("PID")) {
        patient = Group.patient(segment);
        if (!patient.isKnown()) {
          return new Decoded(
              List.of(),
              Optional.of(segment.fault(Fault.Type.MISSING, 3, "expected the patient's id")));
        }
      } else if (segment.is("PV1") && patient.isKnown()) {
        Origin origin =
            new Origin(
                reading.sender(message),
                "",
                bedNames.fromAdt(reading.bed(message, Optional.of(segment), 3)),
                patient);
        // An update keeps coming long after the discharge (PV1-45), still with the old bed.
        if (!update || (origin.bed().isKnown() && segment.text(45).isEmpty())) {
          Bed from =
              update || segment.raw(6).isEmpty()
                  ? Bed.NONE
                  : bedNames.fromAdt(reading.bed(message, Optional.of(segment), 6));
          items.add(new Item.Movement(origin, DEPARTURES.contains(trigger(message)), from));
        }
      }
    }
    if (items.isEmpty() && !update) {
      return new Decoded(
          items,
          Optional.of(
              new Fault(
                  Fault.Type.MISSING,
                  patient.isKnown() ? "PV1" : "PID",
                  1,
                  0,
                  "expected a PID and a PV1 segment")));
    }
    return new Decoded(items, Optional.empty());
  }

  /**
   * A movement for each pair of PID and MRG. Its patient has the identifiers of both, and it has no
   * bed.
   */
  private static Decoded merges(Message message, ReadContext reading) {
    List<Item> items = new ArrayList<>();
    List<PatientId> surviving = List.of();
    for (Segment segment : message.segments()) {
      if (segment.is("PID")) {
        surviving = Identifiers.read(segment, 3);
      } else if (segment.is("MRG")) {
        List<PatientId> prior = Identifiers.read(segment, 1);
        if (surviving.isEmpty() || prior.isEmpty()) {
          return new Decoded(
              List.of(),
              Optional.of(
                  segment.fault(
                      Fault.Type.MISSING,
                      1,
                      "expected the prior id here, and the surviving one in PID-3")));
        }
        Patient merged =
            new Patient(
                Stream.concat(
                        surviving.stream(),
                        prior.stream()
                            .map(
                                id ->
                                    new PatientId(
                                        id.value(), id.namespace(), id.system(), PatientId.MERGED)))
                    .toList());
        items.add(
            new Item.Movement(
                new Origin(reading.sender(message), "", Bed.NONE, merged), false, Bed.NONE));
      }
    }
    return new Decoded(
        items,
        items.isEmpty()
            ? Optional.of(
                new Fault(Fault.Type.MISSING, "MRG", 1, 0, "expected a PID and an MRG segment"))
            : Optional.empty());
  }

  /** Up to version 2.2 the event is in EVN-1. */
  private static String trigger(Message message) {
    return message.trigger().isEmpty()
        ? message.first("EVN").map(evn -> evn.text(1)).orElse("")
        : message.trigger();
  }
}
