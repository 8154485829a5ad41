package org.alarmgate.hl7;

import java.time.Clock;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;
import org.alarmgate.feed.Fault;

/** HL7 DTM values. */
public final class Times {
  private static final DateTimeFormatter MILLIS =
      DateTimeFormatter.ofPattern("uuuuMMddHHmmss.SSSZ", Locale.ROOT);

  private Times() {}

  public static String format(OffsetDateTime time) {
    return MILLIS.format(time);
  }

  /**
   * A field's time; empty when the field is empty or all zeros.
   *
   * @param clock has the zone of a time with no offset, and the time of its arrival
   */
  public static Optional<OffsetDateTime> read(Segment segment, int field, Clock clock)
      throws MalformedException {
    String text = segment.text(field);
    if (text.isEmpty() || text.startsWith("00000000")) {
      return Optional.empty();
    }
    return Optional.of(
        parse(text, clock)
            .orElseThrow(
                () ->
                    segment.malformed(
                        Fault.Type.BAD_VALUE,
                        field,
                        "expected a time as YYYYMMDDHHMMSS[.SSSS][+ZZZZ]")));
  }

  public static Optional<OffsetDateTime> parse(String text, ZoneId zone) {
    return parse(text, Clock.fixed(Instant.EPOCH, zone));
  }

  /** To the minute at least. Mindray leaves out the dot before the milliseconds. */
  public static Optional<OffsetDateTime> parse(String text, Clock clock) {
    int whole = digitsEnd(text, 0);
    boolean dotted = whole == 14 && text.startsWith(".", whole);
    int fraction = dotted ? 15 : Math.min(whole, 14);
    int end = dotted ? digitsEnd(text, fraction) : whole;
    if (whole < 12 || whole == 13 || end - fraction > 9 || (dotted && end == fraction)) {
      return Optional.empty();
    }
    int nanos = number(text, fraction, end);
    for (int places = end - fraction; places < 9; places++) {
      nanos *= 10;
    }
    try {
      LocalDateTime local =
          LocalDateTime.of(
              number(text, 0, 4),
              number(text, 4, 6),
              number(text, 6, 8),
              number(text, 8, 10),
              number(text, 10, 12),
              number(text, 12, Math.min(whole, 14)),
              nanos);
      return end == text.length()
          ? Optional.of(inZone(local, clock))
          : offset(text, end).map(local::atOffset);
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  /**
   * Of the two times that the repeated autumn hour allows, the one nearer to the arrival. For a
   * message of another day it is the first.
   */
  private static OffsetDateTime inZone(LocalDateTime local, Clock clock) {
    ZonedDateTime first = local.atZone(clock.getZone());
    ZonedDateTime second = first.withLaterOffsetAtOverlap();
    if (first.equals(second)) {
      return first.toOffsetDateTime();
    }
    Instant now = clock.instant();
    Duration fromSecond = Duration.between(second.toInstant(), now).abs();
    return (fromSecond.toHours() < 12
                && fromSecond.compareTo(Duration.between(first.toInstant(), now).abs()) < 0
            ? second
            : first)
        .toOffsetDateTime();
  }

  /** {@code Z}, {@code +HHMM} or {@code +HH:MM}, up to the end of the text. */
  private static Optional<ZoneOffset> offset(String text, int at) {
    char sign = text.charAt(at);
    int minutes = text.startsWith(":", at + 3) ? at + 4 : at + 3;
    if ((sign != '+' && sign != '-')
        || text.length() != minutes + 2
        || digitsEnd(text, at + 1) < at + 3
        || digitsEnd(text, minutes) < text.length()) {
      return sign == 'Z' && at + 1 == text.length()
          ? Optional.of(ZoneOffset.UTC)
          : Optional.empty();
    }
    int way = sign == '-' ? -1 : 1;
    return Optional.of(
        ZoneOffset.ofHoursMinutes(
            way * number(text, at + 1, at + 3), way * number(text, minutes, minutes + 2)));
  }

  private static int digitsEnd(String text, int from) {
    int at = from;
    while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
      at++;
    }
    return at;
  }

  private static int number(String digits, int from, int to) {
    return from == to ? 0 : Integer.parseInt(digits, from, to, 10);
  }
}
