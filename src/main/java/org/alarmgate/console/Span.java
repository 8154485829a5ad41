package org.alarmgate.console;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import org.alarmgate.input.Value;

/** A stretch of time with an open end. */
public record Span(Instant from, Instant to) {
  private static final Instant NEVER = Instant.parse("9999-01-01T00:00:00Z");

  /**
   * Each bound is a date or a time; with no offset it is in {@code zone}. An empty one is no bound.
   * The last day or minute counts in full, and so does a last second of the site's own clock.
   */
  public static Span of(Value from, Value to, ZoneId zone) {
    Span span =
        new Span(
            from.text().isEmpty() ? Instant.EPOCH : bound(from, zone, false),
            to.text().isEmpty() ? NEVER : bound(to, zone, true));
    if (!span.from().isBefore(span.to())) {
      throw to.expected("a time after the start");
    }
    return span;
  }

  private static Instant bound(Value value, ZoneId zone, boolean isEnd) {
    String text = value.text();
    String expected = "a date or time such as 2026-03-01 or 2026-03-01T08:00";
    if (!text.matches("\\d{4}-.*")) {
      throw value.expected(expected);
    }
    try {
      if (!text.contains("T")) {
        return LocalDate.parse(text).plusDays(isEnd ? 1 : 0).atStartOfDay(zone).toInstant();
      }
      long rest =
          !isEnd
              ? 0
              : text.matches(".*T\\d\\d:\\d\\d([Z+-].*)?")
                  ? 60
                  : text.matches(".*T\\d\\d:\\d\\d:\\d\\d") ? 1 : 0;
      if (text.matches(".*T.*[Z+-].*")) {
        return OffsetDateTime.parse(text).toInstant().plusSeconds(rest);
      }
      // The hour that is repeated in autumn counts both times.
      ZonedDateTime local = LocalDateTime.parse(text).atZone(zone);
      return (isEnd ? local.withLaterOffsetAtOverlap() : local).toInstant().plusSeconds(rest);
    } catch (DateTimeException e) {
      throw value.expected(expected);
    }
  }
}
