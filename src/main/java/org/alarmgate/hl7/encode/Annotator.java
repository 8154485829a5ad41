package org.alarmgate.hl7.encode;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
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

  private static final String VERDICT = "ALG_VERDICT";
  private static final String KEY = "ALG_HOLD_KEY";

  record Row(String type, String code, String title, String value) {
    Code unit() {
      return code.endsWith("_MS") ? Code.mdc(264338, "MDC_DIM_MILLI_SEC") : Code.NONE;
    }
  }

  /**
   * What only some messages get. Each is left out if it is empty.
   *
   * @param note stands in the NTE in place of the verdict's summary
   * @param bed the destination's name for the bed
   * @param key by which a hold step knows the message
   */
  public record Extras(String note, String bed, String key) {
    static final Extras NONE = new Extras("", "", "");
  }

  private Annotator() {}

  /**
   * The annotated message, with CR after each segment. Bytes with no alert come back as they are.
   */
  public static byte[] annotate(byte[] original, Outcome outcome, Lateness lateness) {
    return annotate(original, outcome, lateness, Extras.NONE);
  }

  public static byte[] annotate(
      byte[] original, Outcome outcome, Lateness lateness, Extras extras) {
    Message message = parse(original).orElse(null);
    Alert alert = message == null ? null : firstAlert(message).orElse(null);
    if (message == null || alert == null) {
      return original;
    }
    List<Segment> segments = message.segments();
    int notePlace = lastOfEvent(segments, alert);
    int noteNumber =
        1
            + (int)
                segments.subList(segments.indexOf(alert.event()), notePlace + 1).stream()
                    .filter(segment -> segment.is("NTE"))
                    .count();
    ByteArrayOutputStream out = new ByteArrayOutputStream(original.length + 1024);
    for (int i = 0; i < segments.size(); i++) {
      message.copy(segments.get(i), out);
      out.write('\r');
      if (i == notePlace) {
        SegmentBuilder note =
            new SegmentBuilder("NTE", message.delimiters())
                .set(1, noteNumber)
                .set(
                    3,
                    extras.note().isEmpty()
                        ? (outcome.alarm().training() ? "TEST " : "")
                            + lateness.prefix()
                            + outcome.assessment().summary()
                        : extras.note());
        out.writeBytes(note.toString().getBytes(message.charset()));
      }
      if (segments.get(i).equals(alert.group().last())) {
        out.writeBytes(
            rows(alert, outcome, lateness, extras, message.delimiters())
                .getBytes(message.charset()));
      }
    }
    return out.toByteArray();
  }

  /** The key that {@link #annotate} gave a message; empty if it has none. */
  public static String key(byte[] message) {
    return parse(message)
        .flatMap(parsed -> parsed.observation(KEY))
        .map(row -> row.text(5))
        .orElse("");
  }

  /** Undoes {@link #annotate}, once: the verdict of a gateway further up stays. */
  public static byte[] withoutAnnotation(byte[] annotated) {
    Message message = parse(annotated).orElseThrow();
    Alert alert = firstAlert(message).orElseThrow();
    List<Segment> segments = message.segments();
    List<Segment> rows = alert.group().rows();
    int first = rows.stream().map(row -> row.text(3)).toList().lastIndexOf(VERDICT);
    List<Segment> ours = new ArrayList<>(rows.subList(first, rows.size()));
    ours.removeIf(row -> !row.text(3, 3).equals(Facet.ANNOTATION_SYSTEM));
    Optional.of(segments.get(lastOfEvent(segments, alert)))
        .filter(last -> last.is("NTE"))
        .ifPresent(ours::add);
    ByteArrayOutputStream out = new ByteArrayOutputStream(annotated.length);
    for (Segment segment : segments) {
      if (!ours.contains(segment)) {
        message.copy(segment, out);
        out.write('\r');
      }
    }
    return out.toByteArray();
  }

  private static Optional<Message> parse(byte[] bytes) {
    try {
      return Optional.of(Message.parse(bytes));
    } catch (MalformedException e) {
      return Optional.empty();
    }
  }

  private static Optional<Alert> firstAlert(Message message) {
    return Alert.in(Group.of(message, ReadContext.PLAIN)).stream().findFirst();
  }

  /** An OBX is followed by its PRT and NTE segments, in that order. */
  private static int lastOfEvent(List<Segment> segments, Alert alert) {
    int last = segments.indexOf(alert.event());
    while (last + 1 < segments.size()
        && Set.of("PRT", "NTE").contains(segments.get(last + 1).name())) {
      last++;
    }
    return last;
  }

  /** Each row that an outcome can have. Those with an empty value are not sent. */
  static List<Row> verdictRows(Outcome outcome, Lateness lateness, Extras extras) {
    Assessment assessment = outcome.assessment();
    OptionalDouble probability = assessment.probability();
    return List.of(
        new Row("ST", VERDICT, "Verdict", assessment.verdict().toString()),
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
            "ST", "ALG_MOTION", "Camera motion", outcome.motion().map(Motion::toString).orElse("")),
        new Row(
            "NM",
            "ALG_LATE_MS",
            "Late by",
            lateness.isLate() ? Long.toString(lateness.by().toMillis()) : ""),
        new Row(
            "ST",
            "ALG_ENDED",
            "Has ended",
            lateness.isLate() ? Boolean.toString(lateness.ended()) : ""),
        new Row("ST", KEY, "Key for the hold step", extras.key()),
        new Row("ST", "ALG_BED", "Bed", extras.bed()));
  }

  private static String rows(
      Alert alert, Outcome outcome, Lateness lateness, Extras extras, Delimiters delimiters) {
    List<Row> rows = verdictRows(outcome, lateness, extras);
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
      out.append(obx.set(6, row.unit()));
    }
    return out.toString();
  }
}
