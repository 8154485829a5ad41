package org.alarmgate.ledger.query;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.alarmgate.alarm.Bed;

/** A bed as someone asks for it: {@code 3}, {@code ICU^12^3}, or as the console shows it. */
record BedQuery(String text) {
  /**
   * A name's last parts match. Only with carets can a room stand for its beds, as in {@code
   * ICU^12}.
   */
  boolean matches(Bed bed) {
    if (text.contains("^") && lower("^" + bed + "^").contains(lower("^" + text + "^"))) {
      return true;
    }
    String asked = words(text);
    List<String> parts =
        Stream.of(bed.unit(), bed.room(), bed.bed())
            .map(BedQuery::words)
            .filter(part -> !part.isEmpty())
            .toList();
    return IntStream.range(0, parts.size())
        .mapToObj(from -> String.join(" ", parts.subList(from, parts.size())))
        .anyMatch(name -> asked.equals(name) || asked.equals(words(name + " " + bed.facility())));
  }

  private static String words(String text) {
    return lower(text).replaceAll("[\\^·\\s\\h]+", " ").strip();
  }

  private static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
