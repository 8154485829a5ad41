package org.alarmgate.paging;

import java.math.BigDecimal;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Lateness;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Priority;
import org.alarmgate.alarm.Verdict;

/** What a pager shows. It never names the patient. */
public final class PageText {
  /** One SMS; the least that a paging system takes. */
  private static final int MAX_LENGTH = 160;

  private PageText() {}

  /** Such as {@code HIGH ICU 3: V-Tach. Likely true (97%): ...}. The verdict is cut first. */
  public static String call(Outcome outcome, Lateness lateness) {
    Alarm alarm = outcome.alarm();
    String priority = alarm.priority() == Priority.NONE ? "" : alarm.priority().name() + " ";
    boolean scored = outcome.assessment().verdict() != Verdict.UNSCORED;
    return oneLine(
        lateness.prefix()
            + priority
            + subject(alarm)
            + (scored ? ". " + outcome.assessment().summary() : ""));
  }

  /** For an alarm that was over before anyone could be paged. */
  public static String ended(Outcome outcome, Lateness lateness) {
    return oneLine(
        (lateness.isLate() ? new Lateness(lateness.by(), true).prefix() : "Has ended. ")
            + call(outcome, Lateness.NONE));
  }

  public static String place(Bed bed) {
    return Stream.of(bed.unit(), bed.room(), bed.bed())
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining(" "));
  }

  public static String cancel(Alarm alarm) {
    return oneLine("Cancelled, alarm ended: " + subject(alarm));
  }

  private static String subject(Alarm alarm) {
    String place = place(alarm.origin().bed());
    return (place.isEmpty() ? "" : place + ": ")
        + (alarm.text().isEmpty() ? describe(alarm) : alarm.text());
  }

  /** For a monitor that sends codes and no text. */
  private static String describe(Alarm alarm) {
    boolean general = alarm.kind() == Kind.OTHER || alarm.kind() == Kind.TECHNICAL;
    String what =
        general && !alarm.event().name().isEmpty()
            ? plain(alarm.event().name())
            : alarm.kind().toString().replace('-', ' ');
    OptionalDouble value = alarm.source().value();
    return value.isEmpty()
        ? what
        : what
            + ", "
            + plain(alarm.source().code().name())
            + " "
            + BigDecimal.valueOf(value.getAsDouble()).stripTrailingZeros().toPlainString();
  }

  private static String plain(String referenceName) {
    return referenceName.replaceFirst("^[A-Z]+_(EVT_)?", "").replace('_', ' ');
  }

  private static String oneLine(String text) {
    String line = text.replaceAll("[\\s\\p{Cntrl}]+", " ").strip();
    return line.codePointCount(0, line.length()) <= MAX_LENGTH
        ? line
        : line.substring(0, line.offsetByCodePoints(0, MAX_LENGTH - 3)) + "...";
  }
}
