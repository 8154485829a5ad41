package org.alarmgate.server.playback;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.alarmgate.alarm.TextFiles;
import org.alarmgate.fhir.intake.FhirReader;
import org.alarmgate.hl7.Times;

/**
 * Finds and moves the times in an HL7 message or a FHIR body, and leaves every other byte as it is.
 */
public final class MessageTimes {
  /** The fields that tell when something was sent or observed. A date of birth is none. */
  private static final Map<String, Set<Integer>> FIELDS =
      Map.of(
          "MSH",
          Set.of(7),
          "EVN",
          Set.of(2, 6),
          "PV1",
          Set.of(44, 45),
          "ORC",
          Set.of(9),
          "OBR",
          Set.of(6, 7, 8, 22),
          "OBX",
          Set.of(14, 19),
          "PRT",
          Set.of(11, 12),
          "NCK",
          Set.of(1));

  private static final Pattern SEGMENT =
      Pattern.compile("(?<=^|[\\r\\n])(\\w{3})([^\\w\\s])[^\\r\\n]*");
  private static final Pattern HL7_TIME = Pattern.compile("^\\d{12}(\\d\\d)?");
  private static final Pattern FHIR_TIME =
      Pattern.compile(
          "(?<=[\"'])(\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d)((?:\\.\\d{1,9})?(?:Z|[+-]\\d\\d:\\d\\d)?)(?=[\"'])");
  private static final DateTimeFormatter HL7 =
      DateTimeFormatter.ofPattern("uuuuMMddHHmmss", Locale.ROOT);

  private MessageTimes() {}

  /** MSH-7, or else the latest time in the message. */
  static Optional<Instant> sentAt(byte[] message, ZoneId zone) {
    if (FhirReader.looksLikeFhir(message)) {
      return FHIR_TIME
          .matcher(TextFiles.decode(message))
          .results()
          .flatMap(
              time ->
                  Times.parse(time.group(1).replaceAll("\\D", "") + time.group(2), zone).stream())
          .map(OffsetDateTime::toInstant)
          .max(Comparator.naturalOrder());
    }
    Map<Boolean, Instant> byIsHeader = new HashMap<>();
    var unused =
        rewrite(
            message,
            (segment, field) -> {
              Times.parse(field, zone)
                  .ifPresent(
                      time ->
                          byIsHeader.merge(
                              segment.equals("MSH"),
                              time.toInstant(),
                              BinaryOperator.maxBy(Comparator.naturalOrder())));
              return field;
            });
    return Optional.ofNullable(byIsHeader.getOrDefault(true, byIsHeader.get(false)));
  }

  /**
   * By whole seconds, so that fractions stay. A time with no offset is moved as one of {@code
   * zone}.
   */
  public static byte[] moved(byte[] message, long seconds, ZoneId zone) {
    if (FhirReader.looksLikeFhir(message)) {
      return FHIR_TIME
          .matcher(TextFiles.decode(message))
          .replaceAll(
              time ->
                  moved(time.group(1).replaceAll("\\D", ""), time.group(2), seconds, zone)
                          .map(DateTimeFormatter.ISO_LOCAL_DATE_TIME::format)
                          .orElse(time.group(1))
                      + time.group(2))
          .getBytes(UTF_8);
    }
    return rewrite(
        message,
        (segment, field) -> {
          Matcher time = HL7_TIME.matcher(field);
          return !time.find()
              ? field
              : moved(time.group(), field.substring(time.end()), seconds, zone)
                      .map(HL7::format)
                      .orElse(time.group())
                  + field.substring(time.end());
        });
  }

  private static Optional<LocalDateTime> moved(
      String digits, String rest, long seconds, ZoneId zone) {
    ZoneId own = rest.matches("[.\\d]*[Z+-].*") ? ZoneOffset.UTC : zone;
    return Times.parse(digits, own)
        .map(time -> time.plusSeconds(seconds).atZoneSameInstant(own).toLocalDateTime());
  }

  /** Latin-1 maps each byte to one character and back, whatever the real character set is. */
  private static byte[] rewrite(byte[] message, BinaryOperator<String> change) {
    return SEGMENT
        .matcher(new String(message, ISO_8859_1))
        .replaceAll(
            segment -> {
              String name = segment.group(1);
              String[] fields = segment.group().split(Pattern.quote(segment.group(2)), -1);
              for (int number : FIELDS.getOrDefault(name, Set.of())) {
                int index = name.equals("MSH") ? number - 1 : number;
                if (index < fields.length) {
                  fields[index] = change.apply(name, fields[index]);
                }
              }
              return Matcher.quoteReplacement(String.join(segment.group(2), fields));
            })
        .getBytes(ISO_8859_1);
  }
}
