package org.alarmgate.fhir.intake;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.feed.Decoded;
import org.alarmgate.feed.Fault;
import org.alarmgate.feed.Item;
import org.alarmgate.fhir.Document;
import org.alarmgate.fhir.Element;
import org.alarmgate.fhir.ResourceTypes;

/** Reads what FHIR resources say: alarms, waveforms and numerics. Thread-safe. */
public final class FhirReader {

  static final Origin NOBODY = new Origin(Origins.SENDER, "", Bed.NONE, Patient.UNKNOWN);

  /** Words that only an alarm has. The numbers are the MDC events that monitors use. */
  private static final Pattern ALARM_WORDS =
      Pattern.compile(
          // The look-ahead at the first letter makes the search several times faster.
          "(?=[DSCiM\"'])(?:(?<!</)DeviceAlert|StructureDefinition/alarm[\"'|]|CodeSystem/alarm-kind|in-alarm"
              + "|MDC_EVT_|[\"']19[6-9]\\d{3}[\"'])");

  private static final int SNIFFED_BYTES = 1024;

  private final ZoneId zone;

  /** Times without an offset are taken to be in {@code zone}. */
  public FhirReader(ZoneId zone) {
    this.zone = zone;
  }

  /** Whether the bytes begin as JSON or XML does, in any encoding. */
  public static boolean looksLikeFhir(byte[] bytes) {
    String head =
        new String(bytes, 0, Math.min(bytes.length, SNIFFED_BYTES), ISO_8859_1)
            .replaceFirst("^[\\x00\\s\\xEF\\xBB\\xBF\\xFE\\xFF]+", "");
    return !head.isEmpty() && "{[<".indexOf(head.charAt(0)) >= 0;
  }

  /** Waveforms and numerics come before alarms, whatever their order in the body. */
  public Decoded read(byte[] body) {
    return read(body, "", "").decoded();
  }

  /** The type and id are those of the URL that the body was sent to; either may be empty. */
  ReadResult read(byte[] body, String urlType, String urlId) {
    Document document = Document.parse(body);
    ReadResult reading = BodyContents.read(document.roots(), urlId, zone);
    boolean sentAsAlarm = urlType.equals("DeviceAlert") && body.length > 0;
    if (document.fault().isPresent()) {
      return salvage(body, document, reading, sentAsAlarm, document.fault().get());
    }
    Optional<Fault> nameless =
        reading.entries().stream()
            .filter(entry -> !ResourceTypes.isKnown(entry.type()))
            .flatMap(entry -> entry.fault().stream())
            .findFirst();
    if (nameless.isPresent() && !reading.hasAlarm() && (sentAsAlarm || alarmWords(body) > 0)) {
      return broken(List.of(new Item.UnreadableAlarm(NOBODY)), nameless.get());
    }
    return reading;
  }

  /** Of a body that cannot be parsed, nothing is trusted but that its alarms are sounding (S2). */
  private static ReadResult salvage(
      byte[] body, Document document, ReadResult partial, boolean sentAsAlarm, Fault fault) {
    List<Item> alarms =
        new ArrayList<>(
            partial.decoded().items().stream()
                .filter(ReadResult::isAlarm)
                .map(FhirReader::doubted)
                .toList());
    long parsed =
        alarms.isEmpty() ? 0 : document.roots().stream().mapToLong(FhirReader::alarmWords).sum();
    boolean missed = alarmWords(body) > parsed || (sentAsAlarm && alarms.isEmpty());
    if (missed && alarms.stream().noneMatch(Item.UnreadableAlarm.class::isInstance)) {
      alarms.add(new Item.UnreadableAlarm(NOBODY));
    }
    return broken(alarms, fault);
  }

  private static Item doubted(Item alarm) {
    if (alarm instanceof Item.AlarmReport report && !report.alarm().phase().closes()) {
      return new Item.AlarmReport(
          report.alarm(),
          report.sentAt(),
          List.of(),
          Optional.of("only part of the message could be read"));
    }
    return new Item.UnreadableAlarm(alarm.origin());
  }

  private static ReadResult broken(List<Item> alarms, Fault fault) {
    return new ReadResult(
        "",
        "",
        List.of(new ReadResult.Entry("", "", false, alarms, Optional.of(fault))),
        List.of());
  }

  private static long alarmWords(byte[] body) {
    // Without its zero bytes, UTF-16 reads as ASCII.
    return ALARM_WORDS.matcher(new String(body, ISO_8859_1).replace("\0", "")).results().count();
  }

  private static long alarmWords(Element element) {
    return ALARM_WORDS.matcher('"' + element.value() + '"').results().count()
        + element.children().mapToLong(FhirReader::alarmWords).sum();
  }
}
