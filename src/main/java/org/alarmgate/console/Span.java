package org.alarmgate.console;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import org.alarmgate.input.Value;

/** A stretch of time with an open end. */
public record Span(Instant from, Instant to) {
  private static final Instant NEVER = Instant.parse("9999-01-01T00:00:00Z");

  /**
   * Each bound is a date, which counts in full, or a time; with no offset it is in {@code zone}. An
   * empty one is no bound.
   */
  public static Span of(Value from, Value to, ZoneId zone) {
    Span span =
        new Span(
            from.text().isEmpty() ? Instant.EPOCH : bound(from, zone, 0),
            to.text().isEmpty() ? NEVER : bound(to, zone, 1));
    if (!span.from().isBefore(span.to())) {
      throw to.expected("a time after the start");
    }
    return span;
  }

  private static Instant bound(Value value, ZoneId zone, int daysOn) {
    String text = value.text();
    String expected = "a date or time such as 2026-03-01 or 2026-03-01T08:00";
    if (!text.matches("\\d{4}-.*")) {
      throw value.expected(expected);
    }
    try {
      if (!text.contains("T")) {
        return LocalDate.parse(text).plusDays(daysOn).atStartOfDay(zone).toInstant();
      }
      return text.matches(".*T.*[Z+-].*")
          ? OffsetDateTime.parse(text).toInstant()
          : LocalDateTime.parse(text).atZone(zone).toInstant();
    } catch (DateTimeException e) {
      throw value.expected(expected);
    }
  }
}
