package org.alarmgate.conformance.check;

import java.util.Comparator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Hides patient details in a finding, and keeps their shape, which is often the fault. */
final class Mask {
  /** Shorter values, such as an initial, would match all over a text. */
  private static final int MIN_LENGTH = 3;

  private static final int MAX_DETAILS = 2000;

  private Mask() {}

  /** Each letter becomes x and each digit 9. */
  static String shape(String text) {
    StringBuilder out = new StringBuilder();
    text.codePoints()
        .limit(80)
        .forEach(
            c ->
                out.appendCodePoint(
                    Character.isDigit(c) ? '9' : c > 0x7F || Character.isLetter(c) ? 'x' : c));
    return text.isEmpty() ? "" : out + " (masked)";
  }

  /** Replaces each detail where it stands as a word of its own, in either case. */
  static String without(Stream<String> details, String text) {
    String masked = text;
    for (String detail :
        details
            .filter(d -> d.length() >= MIN_LENGTH && d.length() <= text.length())
            .distinct()
            .limit(MAX_DETAILS)
            .sorted(Comparator.comparing(String::length).reversed())
            .toList()) {
      // A short number may be part of any code; a longer id is hidden wherever it is.
      String edge = detail.length() >= 6 ? "%s" : "(?<![\\p{L}\\d])%s(?![\\p{L}\\d])";
      masked = masked.replaceAll("(?iu)" + edge.replace("%s", Pattern.quote(detail)), "***");
    }
    return masked;
  }
}
