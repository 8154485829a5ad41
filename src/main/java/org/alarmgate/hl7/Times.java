package org.alarmgate.hl7;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.alarmgate.feed.Fault;

/** HL7 DTM values. */
public final class Times {
  private static final DateTimeFormatter MILLIS =
      DateTimeFormatter.ofPattern("uuuuMMddHHmmss.SSSZ", Locale.ROOT);

  /** To the minute at least. Mindray leaves out the dot before the milliseconds. */
  private static final Pattern DTM =
      Pattern.compile("(\\d{12})(?:(\\d\\d)(?:\\.?(\\d{1,9}))?)?(?:([+-]\\d\\d):?(\\d\\d)|(Z))?");

  private Times() {}

  public static String format(OffsetDateTime time) {
    return MILLIS.format(time);
  }

  /**
   * A field's time; empty when the field is empty or all zeros.
   *
   * @param zone of a time that has no offset
   */
  static Optional<OffsetDateTime> read(Segment segment, int field, ZoneId zone)
      throws MalformedException {
    String text = segment.text(field);
    if (text.isEmpty() || text.startsWith("00000000")) {
      return Optional.empty();
    }
    return Optional.of(
        parse(text, zone)
            .orElseThrow(
                () ->
                    segment.malformed(
                        Fault.Type.BAD_VALUE,
                        field,
                        "expected a time as YYYYMMDDHHMMSS[.SSSS][+ZZZZ]")));
  }

  static Optional<OffsetDateTime> parse(String text, ZoneId zone) {
    Matcher dtm = DTM.matcher(text);
    if (!dtm.matches()) {
      return Optional.empty();
    }
    try {
      String fraction = dtm.group(3) == null ? "" : dtm.group(3);
      LocalDateTime local =
          LocalDateTime.of(
              Integer.parseInt(text, 0, 4, 10),
              Integer.parseInt(text, 4, 6, 10),
              Integer.parseInt(text, 6, 8, 10),
              Integer.parseInt(text, 8, 10, 10),
              Integer.parseInt(text, 10, 12, 10),
              dtm.group(2) == null ? 0 : Integer.parseInt(dtm.group(2)),
              Integer.parseInt(fraction + "0".repeat(9 - fraction.length())));
      if (dtm.group(4) != null) {
        return Optional.of(local.atOffset(ZoneOffset.of(dtm.group(4) + dtm.group(5))));
      }
      return Optional.of(
          local.atZone(dtm.group(6) == null ? zone : ZoneOffset.UTC).toOffsetDateTime());
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }
}
