package org.alarmgate.hl7.decode;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.feed.Decoded;
import org.alarmgate.feed.Fault;
import org.alarmgate.feed.Item;
import org.alarmgate.hl7.Message;
import org.alarmgate.hl7.Segment;

/** Reads who has come, moved or gone from an ADT message (HL7 v2.6 chapter 3). */
final class AdtReader {
  /** Admit, transfer, register, change of class, update, cancelled transfer or discharge, swap. */
  private static final Set<String> ARRIVALS =
      Set.of("A01", "A02", "A04", "A06", "A07", "A08", "A12", "A13", "A17");

  /** Discharge, and cancelled admission. */
  private static final Set<String> DEPARTURES = Set.of("A03", "A11");

  private AdtReader() {}

  static boolean reads(Message message) {
    return message.type().equals("ADT")
        && (ARRIVALS.contains(trigger(message)) || DEPARTURES.contains(trigger(message)));
  }

  static Decoded read(Message message, ReadContext reading) {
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
            new Origin(reading.sender(message), "", reading.bed(Optional.of(segment), 3), patient);
        // An update keeps coming long after the discharge (PV1-45), still with the old bed.
        if (!update || (origin.bed().isKnown() && segment.text(45).isEmpty())) {
          Bed from =
              update || segment.raw(6).isEmpty() ? Bed.NONE : reading.bed(Optional.of(segment), 6);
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

  /** Up to version 2.2 the event is in EVN-1. */
  private static String trigger(Message message) {
    return message.trigger().isEmpty()
        ? message.first("EVN").map(evn -> evn.text(1)).orElse("")
        : message.trigger();
  }
}
