package org.alarmgate.config;

import java.time.DayOfWeek;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.alarmgate.alarm.Words;
import org.alarmgate.input.Value;
import org.alarmgate.paging.Shift;

/** Reads hours and days as people and spreadsheets write them. */
final class Shifts {
  private static final Pattern TIME =
      Pattern.compile(
          "(?:(?:1899|1900)-\\d\\d-\\d\\d[ T])?(\\d{1,2})(?:[:.h]?(\\d\\d))?(?::00)? ?(?:([ap])\\.?m?\\.?)?",
          Pattern.CASE_INSENSITIVE);
  private static final Pattern SPAN = Pattern.compile(" ?(?:[-\u2013\u2014]| to ) ?");

  private Shifts() {}

  /** The hours are in {@code from} and {@code to}, or together in {@code span}; none is all day. */
  static Shift read(Value from, Value to, Value span, Value days) {
    if (from.text().isEmpty() && to.text().isEmpty()) {
      if (span.text().isEmpty()) {
        return new Shift(days(days), LocalTime.MIDNIGHT, LocalTime.MIDNIGHT);
      }
      String[] ends = SPAN.split(span.text(), -1);
      if (ends.length != 2) {
        throw span.expected("the shift's hours, such as 07:00-19:00");
      }
      return new Shift(
          days(days),
          time(new Value(span.place(), ends[0])),
          time(new Value(span.place(), ends[1])));
    }
    return new Shift(days(days), time(from), time(to));
  }

  private static LocalTime time(Value value) {
    Matcher time = TIME.matcher(value.text().replace('\u202f', ' '));
    if (time.matches()) {
      int hour = Integer.parseInt(time.group(1));
      int minute = time.group(2) == null ? 0 : Integer.parseInt(time.group(2));
      String half = time.group(3);
      if (minute < 60 && (half == null ? hour * 60 + minute <= 24 * 60 : hour >= 1 && hour <= 12)) {
        return LocalTime.of(
            half == null ? hour % 24 : hour % 12 + (half.equalsIgnoreCase("p") ? 12 : 0), minute);
      }
    }
    throw value.expected("a time such as 07:00, 1900 or 7:00 PM");
  }

  private static Set<DayOfWeek> days(Value value) {
    String text =
        SPAN.matcher(value.text().toLowerCase(Locale.ROOT))
            .replaceAll("-")
            .replaceAll("weekdays?", "mon-fri")
            .replaceAll("weekends?", "sat-sun");
    if (Set.of("", "*", "all", "daily", "every day").contains(text)) {
      return Set.of(DayOfWeek.values());
    }
    Set<DayOfWeek> days = EnumSet.noneOf(DayOfWeek.class);
    for (String part : text.split("[,;/ ]+", -1)) {
      String[] ends = part.split("-", 2);
      DayOfWeek last = day(ends[ends.length - 1], value);
      for (DayOfWeek day = day(ends[0], value); day != last; day = day.plus(1)) {
        days.add(day);
      }
      days.add(last);
    }
    return Set.copyOf(days);
  }

  private static DayOfWeek day(String word, Value whole) {
    return Arrays.stream(DayOfWeek.values())
        .filter(day -> word.length() >= 2 && Words.of(day).startsWith(word))
        .findFirst()
        .orElseThrow(() -> whole.expected("days such as Mon-Fri or Sat, Sun"));
  }
}
