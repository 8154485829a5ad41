package org.alarmgate.hl7.encode;

import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.Set;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Lateness;
import org.alarmgate.alarm.Motion;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.hl7.Delimiters;
import org.alarmgate.hl7.Facet;
import org.alarmgate.hl7.MalformedException;
import org.alarmgate.hl7.Message;
import org.alarmgate.hl7.Numbers;
import org.alarmgate.hl7.Segment;
import org.alarmgate.hl7.SegmentBuilder;
import org.alarmgate.hl7.decode.Alert;
import org.alarmgate.hl7.decode.DataReader;
import org.alarmgate.hl7.decode.Group;
import org.alarmgate.hl7.decode.ReadContext;

/** Adds a verdict to a PCD-04, leaving each of its own segments byte for byte as it was. */
public final class Annotator {

  /** Clear of facets 1 to 7, which older receivers tell by this number alone. */
  private static final int FIRST_FACET = 21;

  private record Row(String type, String code, String title, String value) {}

  private Annotator() {}

  /**
   * The annotated message, with CR after each segment. Bytes with no alert come back as they are.
   */
  public static byte[] annotate(byte[] original, Outcome outcome, Lateness lateness) {
    Message message;
    try {
      message = Message.parse(original);
    } catch (MalformedException e) {
      return original;
    }
    List<Alert> alerts = Alert.in(Group.of(message, ReadContext.PLAIN));
    if (alerts.isEmpty()) {
      return original;
    }
    Alert alert = alerts.get(0);
    List<Segment> segments = message.segments();
    // An OBX is followed by its PRT and NTE segments, in that order.
    int notePlace = segments.indexOf(alert.event());
    int noteNumber = 1;
    while (notePlace + 1 < segments.size()
        && Set.of("PRT", "NTE").contains(segments.get(notePlace + 1).name())) {
      noteNumber += segments.get(++notePlace).is("NTE") ? 1 : 0;
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream(original.length + 1024);
    for (int i = 0; i < segments.size(); i++) {
      message.copy(segments.get(i), out);
      out.write('\r');
      if (i == notePlace) {
        SegmentBuilder note =
            new SegmentBuilder("NTE", message.delimiters())
                .set(1, noteNumber)
                .set(3, lateness.prefix() + outcome.assessment().summary());
        out.writeBytes(note.toString().getBytes(message.charset()));
      }
      if (segments.get(i).equals(alert.group().last())) {
        out.writeBytes(
            rows(alert, outcome, lateness, message.delimiters()).getBytes(message.charset()));
      }
    }
    return out.toByteArray();
  }

  private static String rows(
      Alert alert, Outcome outcome, Lateness lateness, Delimiters delimiters) {
    Assessment assessment = outcome.assessment();
    OptionalDouble probability = assessment.probability();
    List<Row> rows =
        List.of(
            new Row("ST", "ALG_VERDICT", "Verdict", assessment.verdict().toString()),
            new Row(
                "NM",
                "ALG_PROBABILITY",
                "Probability that the alarm is true",
                probability.isEmpty()
                    ? ""
                    : String.format(Locale.ROOT, "%.4f", probability.getAsDouble())),
            new Row("ST", "ALG_REASON", "Evidence", assessment.reason()),
            new Row("ST", "ALG_ACTION", "Action", outcome.action().toString()),
            new Row("NM", "ALG_HELD_MS", "Time held", Long.toString(outcome.held().toMillis())),
            new Row("ST", "ALG_MODEL", "Model", assessment.model()),
            new Row(
                "ST",
                "ALG_MOTION",
                "Camera motion",
                outcome.motion().map(Motion::toString).orElse("")),
            new Row(
                "NM",
                "ALG_LATE_MS",
                "Late by",
                lateness.isLate() ? Long.toString(lateness.by().toMillis()) : ""),
            new Row(
                "ST",
                "ALG_ENDED",
                "Has ended",
                lateness.isLate() ? Boolean.toString(lateness.ended()) : ""));
    List<Segment> theirs = alert.group().rows();
    long setId = (long) Numbers.parse(theirs.get(theirs.size() - 1).text(1)).orElse(theirs.size());
    String branch = DataReader.parent(alert.event().text(4));
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      if (row.value.isEmpty()) {
        continue;
      }
      SegmentBuilder obx =
          new SegmentBuilder("OBX", delimiters)
              .set(1, ++setId)
              .set(2, row.type)
              .set(3, row.code, row.title, Facet.ANNOTATION_SYSTEM)
              .set(4, (branch.isEmpty() ? "1.0.0.0" : branch) + "." + (FIRST_FACET + i))
              .set(5, row.value)
              .set(11, "R");
      out.append(
          row.code.endsWith("_MS") ? obx.set(6, Code.mdc(264338, "MDC_DIM_MILLI_SEC")) : obx);
    }
    return out.toString();
  }
}
