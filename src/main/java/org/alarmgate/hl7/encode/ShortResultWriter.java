package org.alarmgate.hl7.encode;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Mdc;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.hl7.Facet;
import org.alarmgate.hl7.SegmentBuilder;

/**
 * One message of an alarm as a short ORU^R01 of v2.3, for a nurse call system that takes no PCD-04.
 */
public final class ShortResultWriter {
  private ShortResultWriter() {}

  /** The same input gives the same bytes. {@code text} is what a pager is to show. */
  public static byte[] write(Outcome outcome, Bed bed, String text) {
    Alarm alarm = outcome.alarm();
    String id = outcome.alarmId().toString().replace("-", "");
    // Version 2.3 gives MSH-10 20 characters, and OBR-3 22.
    SegmentBuilder header =
        new SegmentBuilder("MSH")
            .set(3, "ALARMGATE")
            .set(7, outcome.decidedAt().atOffset(outcome.onset().getOffset()))
            .set(9, "ORU", "R01")
            .set(10, id.substring(20) + "-" + outcome.sequence() % 10_000_000)
            .set(11, alarm.training() ? "T" : "P")
            .set(12, "2.3");
    Origin origin = alarm.origin();
    String body =
        Pcd04Writer.patientAndBed(
                new Origin(origin.sender(), origin.device(), bed, origin.patient()))
            + new SegmentBuilder("OBR")
                .set(1, 1)
                .set(3, id.substring(12))
                .set(4, Mdc.ALARM)
                .set(7, outcome.onset())
            + row(1, "ALG_TEXT", "Text", text)
            + row(2, "ALG_PRIORITY", "Priority", alarm.priority().toString())
            + row(3, "ALG_PHASE", "Phase", alarm.phase().toString());
    // A system of this age may not know the name of UTF-8, so it is given only where it is needed.
    return ((US_ASCII.newEncoder().canEncode(body) ? header : header.set(18, "UNICODE UTF-8"))
            + body)
        .getBytes(UTF_8);
  }

  private static SegmentBuilder row(int number, String code, String title, String value) {
    return new SegmentBuilder("OBX")
        .set(1, number)
        .set(2, "ST")
        .set(3, code, title, Facet.ANNOTATION_SYSTEM)
        .set(5, value)
        .set(11, "F");
  }
}
