package org.alarmgate.input;

import java.net.URI;
import java.net.URISyntaxException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Words;

/**
 * One value as a user wrote it, and where.
 *
 * @param place such as {@code routes/policy.yaml:12: hold}
 */
public record Value(String place, String text) {
  private static final int MAX_LISTED = 30;
  private static final String NUMBER = "[+-]?\\d+(\\.\\d+)?([eE][+-]?\\d+)?";

  private static final Pattern DURATION =
      Pattern.compile(
          "(\\d{1,9}(?:\\.\\d{1,3})?) ?(ms|s|sec|secs|seconds?|m|min|mins|minutes?)",
          Pattern.CASE_INSENSITIVE);

  /**
   * No Western word has three such letters in a row; Cyrillic, Greek or CJK read as Windows-1252
   * do.
   */
  private static final Pattern GARBLED =
      Pattern.compile("[\\u00a1-\\u00ff\\u0152-\\u0192\\u02c6\\u02dc\\u2013-\\u2122\\ufffd]{3}");

  public Value {
    text = text.replace('\u00a0', ' ').strip();
  }

  public <E extends Enum<E>> E word(Class<E> type) {
    return Words.parse(type, text)
        .orElseThrow(
            () -> notOneOf(Arrays.stream(type.getEnumConstants()).map(Object::toString).toList()));
  }

  /** The option whose name this is, exactly. */
  public <T> T choice(List<T> options, Function<T, String> name) {
    List<String> names = options.stream().map(name).toList();
    if (!names.contains(text)) {
      throw notOneOf(names);
    }
    return options.get(names.indexOf(text));
  }

  /** {@code expected} says in words what {@code pattern} takes. */
  public String matching(String pattern, String expected) {
    if (!text.matches(pattern)) {
      throw expected(expected);
    }
    return text;
  }

  public boolean flag() {
    return Boolean.parseBoolean(matching("(?i)true|false", "true or false"));
  }

  public double number(double min, double max) {
    double number = text.matches(NUMBER) ? Double.parseDouble(text) : Double.NaN;
    if (!(number >= min && number <= max)) {
      throw expected("a number from " + min + " to " + max);
    }
    return number;
  }

  public int integer(int min, int max) {
    if (!text.matches("[+-]?\\d{1,9}")
        || Integer.parseInt(text) < min
        || Integer.parseInt(text) > max) {
      throw expected("a whole number from " + min + " to " + max);
    }
    return Integer.parseInt(text);
  }

  /** A bare number is refused: 10 might be seconds or milliseconds. */
  public Duration duration(Duration min, Duration max) {
    Matcher matcher = DURATION.matcher(text.equals("0") ? "0s" : text);
    if (!matcher.matches()) {
      throw expected("a time with its unit, such as 10s or 500ms");
    }
    String unit = matcher.group(2).toLowerCase(Locale.ROOT);
    int millis = unit.equals("ms") ? 1 : unit.startsWith("s") ? 1000 : 60_000;
    Duration duration =
        Duration.ofMillis(Math.round(Double.parseDouble(matcher.group(1)) * millis));
    if (duration.compareTo(min) < 0 || duration.compareTo(max) > 0) {
      throw expected("a time from " + written(min) + " to " + written(max));
    }
    return duration;
  }

  /** Text that must match what a monitor sends. Garbled, it would silently match nothing. */
  public String name() {
    if (GARBLED.matcher(text).find()) {
      throw error(
          Spelling.quoted(text) + " looks like text of another code page; save the file as UTF-8");
    }
    return text;
  }

  public Bed bed() {
    Bed bed = Bed.parse(text);
    if (!bed.isKnown()) {
      throw expected("a bed as unit^room^bed");
    }
    return bed;
  }

  public ZoneId zone() {
    try {
      return ZoneId.of(text);
    } catch (DateTimeException e) {
      throw expected("a time zone such as Europe/Zurich, UTC or +08:00");
    }
  }

  /** A URL of one of the schemes. It is not quoted back, since it may hold a password. */
  public URI url(String example, String... schemes) {
    try {
      URI url = new URI(text);
      String scheme = String.valueOf(url.getScheme()).toLowerCase(Locale.ROOT);
      boolean portFits = scheme.matches("mllps?|tap|espa") ? url.getPort() > 0 : url.getPort() != 0;
      if (List.of(schemes).contains(scheme)
          && url.getHost() != null
          && portFits
          && url.getPort() <= 65_535) {
        return URI.create(scheme + text.substring(scheme.length()));
      }
    } catch (URISyntaxException e) {
      throw error(
          "expected a URL such as "
              + example
              + " ("
              + e.getReason()
              + " at character "
              + (e.getIndex() + 1)
              + ")");
    }
    throw error("expected a URL such as " + example);
  }

  public BadInputException expected(String what) {
    return error(
        "expected " + what + "; found " + (text.isEmpty() ? "nothing" : Spelling.quoted(text)));
  }

  public BadInputException error(String problem) {
    return new BadInputException(place + ": " + problem);
  }

  private BadInputException notOneOf(List<String> names) {
    return error(
        "expected "
            + (names.size() <= MAX_LISTED ? "one of " + String.join(", ", names) : "a known name")
            + "; found "
            + Spelling.quoted(text)
            + " (did you mean '"
            + Spelling.nearest(text, names)
            + "'?)");
  }

  private static String written(Duration duration) {
    return duration.toMillisPart() == 0 ? duration.toSeconds() + "s" : duration.toMillis() + "ms";
  }
}
