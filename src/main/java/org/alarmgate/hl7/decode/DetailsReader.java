package org.alarmgate.hl7.decode;

import java.util.List;
import java.util.stream.IntStream;
import org.alarmgate.alarm.Patient;
import org.alarmgate.alarm.PatientDetails;
import org.alarmgate.hl7.Identifiers;
import org.alarmgate.hl7.MalformedException;
import org.alarmgate.hl7.Message;
import org.alarmgate.hl7.Segment;

/** Reads a patient's name and visit from a stored alarm message. */
public final class DetailsReader {
  private static final int NAME_PARTS = 5;

  private DetailsReader() {}

  /** None unless the message itself names that patient (S8). */
  public static PatientDetails read(byte[] bytes, Patient patient) {
    List<Segment> segments;
    try {
      segments = Message.parse(bytes).segments();
    } catch (MalformedException e) {
      return PatientDetails.NONE;
    }
    for (int i = 0; i < segments.size(); i++) {
      Segment pid = segments.get(i);
      if (pid.is("PID") && Group.patient(pid).isSame(patient)) {
        return new PatientDetails(
            IntStream.rangeClosed(1, NAME_PARTS).mapToObj(part -> pid.text(5, part)).toList(),
            segments.stream()
                .skip(i + 1)
                .takeWhile(next -> !next.is("PID"))
                .filter(next -> next.is("PV1"))
                .limit(1)
                .flatMap(pv1 -> Identifiers.read(pv1, 19).stream())
                .findFirst());
      }
    }
    return PatientDetails.NONE;
  }
}
