package org.alarmgate.feed;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The named groups of a site's pattern that matched a whole text. */
record Groups(Matcher matcher) {
  /** Longer than any screen text or bed; it bounds the time that a careless pattern can take. */
  private static final int MAX_TEXT = 120;

  static Optional<Groups> match(Pattern pattern, String text) {
    Matcher matcher = pattern.matcher(text);
    return text.length() <= MAX_TEXT && matcher.matches()
        ? Optional.of(new Groups(matcher))
        : Optional.empty();
  }

  /** Empty when the pattern has no such group, or it matched nothing. */
  String get(String name) {
    String found =
        matcher.pattern().pattern().contains("(?<" + name + ">") ? matcher.group(name) : null;
    return found == null ? "" : found.strip();
  }

  OptionalDouble number(String name) {
    String text = get(name);
    return text.matches("-?\\d{1,9}(\\.\\d+)?")
        ? OptionalDouble.of(Double.parseDouble(text))
        : OptionalDouble.empty();
  }
}
