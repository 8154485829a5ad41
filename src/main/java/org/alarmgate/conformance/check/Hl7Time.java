package org.alarmgate.conformance.check;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An HL7 time. One with no offset is taken as UTC, which still lets a sender's times be compared.
 *
 * @param wellFormed false for Mindray's milliseconds with no dot, or more than four decimals
 */
record Hl7Time(Instant instant, boolean zoned, boolean wellFormed) {
  private static final Pattern DTM =
      Pattern.compile(
          "(\\d{4})(\\d\\d)(\\d\\d)(\\d\\d)(\\d\\d)(\\d\\d)(?:(\\.?)(\\d{1,9}))?([+-]\\d{4})?");

  static Optional<Hl7Time> parse(String text) {
    Matcher parts = DTM.matcher(text);
    if (!parts.matches()) {
      return Optional.empty();
    }
    int[] numbers = new int[6];
    Arrays.setAll(numbers, i -> Integer.parseInt(parts.group(i + 1)));
    String fraction = Objects.requireNonNullElse(parts.group(8), "");
    String zone = parts.group(9);
    try {
      Instant instant =
          LocalDateTime.of(numbers[0], numbers[1], numbers[2], numbers[3], numbers[4], numbers[5])
              .withNano(Integer.parseInt((fraction + "000000000").substring(0, 9)))
              .toInstant(zone == null ? ZoneOffset.UTC : ZoneOffset.of(zone));
      boolean wellFormed =
          fraction.isEmpty() || (".".equals(parts.group(7)) && fraction.length() <= 4);
      return Optional.of(new Hl7Time(instant, zone != null, wellFormed));
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  static Optional<Hl7Time> of(Segment segment, int field) {
    return parse(segment.text(field));
  }

  /** Seconds from this to another; NaN when only one has an offset, so that nobody can tell. */
  double secondsTo(Hl7Time other) {
    Duration span = Duration.between(instant, other.instant);
    return zoned == other.zoned ? span.toSeconds() + span.toNanosPart() / 1e9 : Double.NaN;
  }
}
