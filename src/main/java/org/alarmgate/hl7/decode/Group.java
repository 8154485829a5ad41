package org.alarmgate.hl7.decode;

import java.time.Clock;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.hl7.Identifiers;
import org.alarmgate.hl7.MalformedException;
import org.alarmgate.hl7.Message;
import org.alarmgate.hl7.Segment;
import org.alarmgate.hl7.Times;

/**
 * An OBR and the rows under it.
 *
 * @param request absent where a sender puts rows under no OBR
 * @param last the group's last OBX, PRT or NTE
 */
public record Group(Origin origin, Optional<Segment> request, List<Segment> rows, Segment last) {
  /** Walks the segments in order, so that no unexpected segment can hide the rows after it. */
  public static List<Group> of(Message message, ReadContext reading) {
    String sender = reading.sender(message);
    Optional<Segment> pid = message.first("PID");
    Patient patient = pid.map(Group::patient).orElse(Patient.UNKNOWN);
    Bed bed = reading.bed(message, message.first("PV1"), 3);
    List<Group> groups = new ArrayList<>();
    Optional<Segment> request = Optional.empty();
    List<Segment> rows = new ArrayList<>();
    Segment last = message.header();
    for (Segment segment : message.segments()) {
      Patient named =
          segment.is("PID") && !pid.equals(Optional.of(segment)) ? patient(segment) : patient;
      boolean otherPatient = !named.equals(patient) && !named.isSame(patient);
      boolean otherBed =
          segment.is("PV1") && !reading.bed(message, Optional.of(segment), 3).equals(bed);
      if ((segment.is("OBR") || otherPatient || otherBed) && !rows.isEmpty()) {
        groups.add(new Group(new Origin(sender, device(rows), bed, patient), request, rows, last));
        rows = new ArrayList<>();
      }
      if (otherPatient) {
        // The bed was the last patient's (S8).
        patient = named;
        bed = Bed.NONE;
      } else if (otherBed) {
        bed = reading.bed(message, Optional.of(segment), 3);
      } else if (segment.is("OBR")) {
        request = Optional.of(segment);
      } else if (segment.is("OBX")) {
        rows.add(segment);
      }
      if (segment.is("OBX") || segment.is("PRT") || segment.is("NTE")) {
        last = segment;
      }
    }
    if (!rows.isEmpty() || groups.isEmpty()) {
      groups.add(new Group(new Origin(sender, device(rows), bed, patient), request, rows, last));
    }
    return groups;
  }

  /** A field of the OBR as a time. */
  Optional<OffsetDateTime> time(int field, Clock clock) throws MalformedException {
    return request.isEmpty() ? Optional.empty() : Times.read(request.get(), field, clock);
  }

  /** The parts with {@code ^} between them, less the empty ones at the end. */
  static String joined(List<String> parts) {
    int count = parts.size();
    while (count > 0 && parts.get(count - 1).isEmpty()) {
      count--;
    }
    return String.join("^", parts.subList(0, count));
  }

  static String written(Code code) {
    return joined(List.of(code.id(), code.name(), code.system()));
  }

  static Patient patient(Segment pid) {
    return new Patient(Identifiers.read(pid, 3));
  }

  private static String device(List<Segment> rows) {
    for (Segment row : rows) {
      if (!row.text(18).isEmpty()) {
        return row.text(18);
      }
    }
    return "";
  }
}
