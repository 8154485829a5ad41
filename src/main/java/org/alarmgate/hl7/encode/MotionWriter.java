package org.alarmgate.hl7.encode;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.feed.Motions;
import org.alarmgate.hl7.SegmentBuilder;
import org.alarmgate.signal.MotionLevels;

/** Writes one second of a camera's motion levels as a PCD-01 result, in UTF-8. */
public final class MotionWriter {
  private MotionWriter() {}

  public static byte[] write(Bed bed, Instant second, MotionLevels levels) {
    OffsetDateTime time = second.atOffset(ZoneOffset.UTC);
    String id = Long.toString(second.toEpochMilli());
    StringBuilder out = new StringBuilder();
    out.append(
        Pcd04Writer.header(Motions.OWN_CAMERA, id, time)
            .set(9, "ORU", "R01", "ORU_R01")
            .set(21, "IHE_PCD_001", "IHE PCD", "1.3.6.1.4.1.19376.1.6.1.1.1", "ISO"));
    out.append(Pcd04Writer.patientAndBed(new Origin("", "", bed, Patient.UNKNOWN)));
    out.append(
        new SegmentBuilder("OBR")
            .set(1, 1)
            .set(3, id)
            .set(4, "182777000", "monitoring of patient", "SCT")
            .set(7, time));
    double[] values = {levels.bed(), levels.left(), levels.right()};
    for (int i = 0; i < values.length; i++) {
      out.append(
          new SegmentBuilder("OBX")
              .set(1, i + 1L)
              .set(2, "NM")
              .set(3, Motions.CODES.get(i))
              .set(4, "1.0.0." + (i + 1))
              .set(5, SegmentBuilder.decimal(values[i]))
              .set(6, Code.mdc(262656, "MDC_DIM_DIMLESS"))
              .set(11, "R"));
    }
    return out.toString().getBytes(UTF_8);
  }
}
