package org.alarmgate.hl7.encode;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.OffsetDateTime;
import java.util.Arrays;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Mdc;
import org.alarmgate.hl7.Message;
import org.alarmgate.hl7.SegmentBuilder;
import org.alarmgate.paging.Page;

/** Writes an IHE PCD-05 Report Alert Status (PCD TF-2 3.5): what became of a page. */
public final class Pcd05Writer {
  private Pcd05Writer() {}

  /** Whether an alarm's sender asks for status reports: MSH-16 is there and is not NE (CP 150). */
  public static boolean isWanted(Message opening) {
    String wish = opening.header().text(16);
    return !wish.isEmpty() && !wish.equalsIgnoreCase("NE");
  }

  /**
   * The report of a page's present status, in UTF-8.
   *
   * @param opening the PCD-04 that opened the alarm
   * @param first whether this is the page's first report
   */
  public static byte[] write(
      Message opening, Alarm alarm, Page page, boolean first, String controlId, OffsetDateTime at) {
    SegmentBuilder header =
        Pcd04Writer.header("", controlId, at)
            .set(5, opening.header().components(3).toArray(String[]::new))
            .set(6, opening.header().components(4).toArray(String[]::new))
            .set(9, "ORA", "R41", "ORA_R41")
            .set(21, "IHE_PCD_ACM_002", "IHE PCD", "1.3.6.1.4.1.19376.1.6.1.5.1", "ISO");
    SegmentBuilder request =
        new SegmentBuilder("OBR")
            .set(1, 1)
            .set(3, controlId, "ALARMGATE")
            .set(4, Mdc.ALARM)
            .set(7, at);
    request.raw(29, "^" + request.join(Arrays.asList(alarm.id().value().split("\\^", 4)), '&'));
    String status = page.status().toString();
    SegmentBuilder participant =
        new SegmentBuilder("PRT")
            .set(1, page.id(), "ALARMGATE")
            .set(2, first ? "AD" : "UP")
            .set(3, status, status, "IHE_PCD_ACM")
            .set(
                4,
                "RO",
                "Responsible Observer",
                "HL70912",
                "AAP",
                "Alert Acknowledging Provider",
                "IHE_PCD_ACM")
            .set(5, page.recipient().id(), page.recipient().name())
            .set(11, at)
            .set(15, "", "", "", "", "", "", page.recipient().id());
    SegmentBuilder answer = new SegmentBuilder("MSA").set(1, "AA").set(2, opening.controlId());
    return (header.toString()
            + answer
            + Pcd04Writer.patientAndBed(alarm.origin())
            + request
            + participant)
        .getBytes(UTF_8);
  }
}
