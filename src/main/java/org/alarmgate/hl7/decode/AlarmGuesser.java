package org.alarmgate.hl7.decode;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Mdc;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.alarm.UsualNames;
import org.alarmgate.hl7.Facet;
import org.alarmgate.hl7.Message;
import org.alarmgate.hl7.Segment;

/**
 * Finds what looks like an alarm in a message that no dialect explains, so that none is dropped in
 * silence (S2).
 */
final class AlarmGuesser {
  private static final Set<String> TEXT_TYPES =
      Set.of("ST", "TX", "FT", "CE", "CWE", "CNE", "ID", "IS");
  private static final Pattern ALARM_MARK =
      Pattern.compile("(?i)alert|alarm|(?<![a-z])alm(?![a-z])");

  /** In a row's name, these tell of how alarms are set up, or of a part of one. */
  private static final Pattern SETTING =
      Pattern.compile(
          "(?i)limit|threshold|setting|volume|tone|delay|enabl|silenc|suspen|paus|mute|mode|switch|profile|priority|level|_attr_");

  private static final Pattern ABSENT =
      Pattern.compile(
          "(?i)|\"\"|-+|0|off|no|none|false|ok|normal|inactive|clear(ed)?|disabled|enabled|no (active )?al(arm|ert)s?");
  private static final Pattern PRESENT =
      Pattern.compile("(?i)1|on|yes|true|active|present|start|detected|alarm");

  /** A longer text in a note is prose about a patient. */
  private static final int MAX_NOTE = 40;

  private AlarmGuesser() {}

  /** {@code isExplained} leaves rows out. */
  static List<ShownAlarm> in(
      Message message, List<Group> groups, ReadContext reading, Predicate<Segment> isExplained) {
    List<ShownAlarm> found = new ArrayList<>();
    for (Group group : groups) {
      boolean isOfAlarms = group.request().filter(request -> isMark(request.raw(4))).isPresent();
      for (Segment row : group.rows()) {
        inRow(row, group.origin(), isOfAlarms)
            .filter(
                alarm ->
                    !isExplained.test(row)
                        && !reading.vocabulary().isKeepAlive(row.code(5), row.wholeText(5))
                        && !reading.vocabulary().isKeepAlive(row.code(3), ""))
            .ifPresent(found::add);
      }
    }
    Optional<Segment> visit = message.first("PV1");
    for (Segment segment : message.segments()) {
      if (segment.is("PV1")) {
        visit = Optional.of(segment);
      } else if (segment.is("NTE") || segment.name().startsWith("Z")) {
        Bed bed = reading.bed(message, visit, 3);
        Origin origin =
            groups.stream()
                .map(Group::origin)
                .filter(each -> each.bed().equals(bed))
                .findFirst()
                .orElse(new Origin(reading.sender(message), "", bed, Patient.UNKNOWN));
        IntStream.rangeClosed(1, 8)
            .filter(field -> segment.raw(field).length() <= MAX_NOTE)
            .mapToObj(segment::wholeText)
            .filter(text -> UsualNames.kind(text).isPresent())
            .findFirst()
            .ifPresent(
                text -> found.add(new ShownAlarm(origin, "", text, Optional.empty(), segment)));
      }
    }
    return found;
  }

  private static Optional<ShownAlarm> inRow(Segment row, Origin origin, boolean isOfAlarms) {
    boolean isText = TEXT_TYPES.contains(row.text(2).toUpperCase(Locale.ROOT));
    // Nearly every row is a number or a wave. The lethal events all begin with these digits.
    if (!isText && !row.text(3).startsWith("199")) {
      return Optional.empty();
    }
    Code label = row.code(3);
    boolean isCoded = row.text(2).startsWith("C") && !row.text(5, 2).isEmpty();
    String text = isCoded ? row.text(5, 2) : row.wholeText(5);
    if (ABSENT.matcher(text).matches() || label.system().equals(Facet.ANNOTATION_SYSTEM)) {
      return Optional.empty();
    }
    boolean isSetting = SETTING.matcher(label.name()).find();
    Optional<Kind> byCode = Mdc.kind(label).or(() -> Mdc.kind(row.code(5)).filter(kind -> isCoded));
    if (PRESENT.matcher(text).matches()) {
      // The row's name is the alarm, and its value only says that it is on.
      boolean isAlarm =
          byCode.isPresent()
              || (!isSetting
                  && (UsualNames.kind(label.name())
                          .or(() -> UsualNames.kind(label.id()))
                          .isPresent()
                      || isOfAlarms
                      || isMarked(row)));
      String name =
          byCode.isPresent() && !label.name().contains(" ")
              ? byCode.get().toString().replace('-', ' ')
              : label.name().isEmpty() ? label.id() : label.name();
      return Optional.of(new ShownAlarm(origin, "", name, byCode, row)).filter(alarm -> isAlarm);
    }
    boolean isAlarm =
        isText
            && (byCode.isPresent()
                || UsualNames.kind(text).isPresent()
                || isMarked(row)
                || (!isSetting && (isOfAlarms || isMark(label.id() + " " + label.name()))));
    return Optional.of(new ShownAlarm(origin, isCoded ? row.text(5, 1) : "", text, byCode, row))
        .filter(alarm -> isAlarm);
  }

  private static boolean isMarked(Segment row) {
    return isMark(row.text(3, 3)) || isMark(row.text(13));
  }

  private static boolean isMark(String text) {
    return ALARM_MARK.matcher(text).find();
  }
}
