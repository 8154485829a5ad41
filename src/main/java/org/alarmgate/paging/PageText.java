package org.alarmgate.paging;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.time.format.DateTimeFormatter;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Lateness;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Priority;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.paging.TextTemplate.Field;

/**
 * What a destination's pagers show. It never names the patient.
 *
 * @param maxLength in characters
 * @param asciiOnly for a system that takes nothing else
 * @param bedName gives the destination's name for a monitor's bed
 */
public record PageText(
    TextTemplate template, int maxLength, boolean asciiOnly, UnaryOperator<Bed> bedName) {
  /** Room for a short bed and the start of an alarm. */
  public static final int MIN_LENGTH = 20;

  /** One SMS. */
  public static final PageText DEFAULT =
      new PageText(TextTemplate.DEFAULT, 160, false, UnaryOperator.identity());

  private static final String CUT = "...";
  private static final int SHORTEST_REASON = 12;
  private static final int SHORTEST_ALARM = 8;
  private static final Map<String, String> SPELT_OUT =
      Map.of(
          "\u2265", ">=", "\u2264", "<=", "\u00df", "ss", "\u00f8", "o", "\u00e6", "ae", "\u03bc",
          "u", "\u00b0", "", "\u2013", "-");

  /** The start of a page, and a short form of it. */
  private record Prefix(String whole, String brief) {}

  /** As far as a paging system can show it. */
  public PageText within(Communicator system) {
    return new PageText(
        template, Math.min(maxLength, system.maxLength()), system.isAsciiOnly(), bedName);
  }

  /** Whether the site has chosen its wording or its length. */
  public boolean isCustom() {
    return !template.equals(DEFAULT.template) || maxLength != DEFAULT.maxLength;
  }

  public PageText withBedName(UnaryOperator<Bed> names) {
    return new PageText(template, maxLength, asciiOnly, names);
  }

  /** The text for any message of an alarm. {@code ended} is whether that has ended since. */
  public String of(Outcome outcome, Lateness lateness, boolean ended) {
    if (outcome.end().isPresent() && !outcome.alarm().phase().isMomentary()) {
      return cancel(outcome.alarm());
    }
    return ended && lateness.isLate() ? ended(outcome, lateness) : call(outcome, lateness);
  }

  /** Such as {@code HIGH ICU 3: V-Tach. Likely true (97%): ...}. */
  public String call(Outcome outcome, Lateness lateness) {
    return fitted(
        new Prefix(
            lateness.prefix(), !lateness.isLate() ? "" : lateness.ended() ? "Ended " : "Late "),
        outcome.alarm(),
        values(outcome));
  }

  /** For an alarm that was over before anyone could be paged. */
  public String ended(Outcome outcome, Lateness lateness) {
    return fitted(
        new Prefix(
            lateness.isLate() ? new Lateness(lateness.by(), true).prefix() : "Has ended. ",
            "Ended "),
        outcome.alarm(),
        values(outcome));
  }

  public String cancel(Alarm alarm) {
    return fitted(new Prefix("Cancelled, alarm ended: ", "Ended "), alarm, subject(alarm));
  }

  public static String place(Bed bed) {
    return Stream.of(bed.unit(), bed.room(), bed.bed())
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining(" "));
  }

  private Map<Field, String> values(Outcome outcome) {
    Alarm alarm = outcome.alarm();
    Map<Field, String> values = subject(alarm);
    values.put(Field.PRIORITY, alarm.priority() == Priority.NONE ? "" : alarm.priority().name());
    values.put(Field.VALUE, number(alarm.source().value()));
    values.put(
        Field.TIME, DateTimeFormatter.ofPattern("HH:mm", Locale.ROOT).format(outcome.onset()));
    if (outcome.assessment().verdict() != Verdict.UNSCORED) {
      values.put(Field.VERDICT, outcome.assessment().headline());
      values.put(Field.REASON, outcome.assessment().reason());
    }
    return values;
  }

  /**
   * Where and what. Neither is left empty because the template asks for a part that the alarm
   * lacks.
   */
  private Map<Field, String> subject(Alarm alarm) {
    Bed bed = bedName.apply(alarm.origin().bed());
    String place = place(bed).isEmpty() ? alarm.origin().device() : place(bed);
    Map<Field, String> values =
        new EnumMap<>(
            Map.of(
                Field.PLACE,
                place,
                Field.UNIT,
                bed.unit(),
                Field.ROOM,
                bed.room(),
                Field.BED,
                bed.bed()));
    List<Field> asked = template.fields().stream().filter(values::containsKey).toList();
    if (asked.stream()
        .allMatch(field -> field == Field.UNIT || values.getOrDefault(field, "").isEmpty())) {
      asked.forEach(values::remove);
      values.put(asked.get(0), place);
    }
    boolean isShown =
        !alarm.text().isBlank() && (!asciiOnly || line(alarm.text()).matches(".*\\p{Alpha}{2}.*"));
    values.put(Field.ALARM, isShown ? alarm.text() : describe(alarm));
    values.put(
        Field.KIND,
        isGeneral(alarm)
            ? values.getOrDefault(Field.ALARM, "")
            : alarm.kind().toString().replace('-', ' '));
    return values;
  }

  /** Gives up the least needed part first, and the place last. */
  private String fitted(Prefix prefix, Alarm alarm, Map<Field, String> values) {
    values.replaceAll((field, value) -> line(value));
    String test = alarm.training() ? "TEST " : "";
    Function<String, String> text = start -> line(test + start + template.fill(values));
    shorten(values, Field.REASON, excess(text.apply(prefix.whole())), SHORTEST_REASON);
    for (Field field : List.of(Field.REASON, Field.VERDICT, Field.TIME, Field.VALUE)) {
      if (excess(text.apply(prefix.whole())) > 0) {
        values.remove(field);
      }
    }
    String start = excess(text.apply(prefix.whole())) > 0 ? prefix.brief() : prefix.whole();
    if (excess(text.apply(start)) > 0) {
      values.remove(Field.PRIORITY);
    }
    shorten(values, Field.KIND, excess(text.apply(start)), SHORTEST_ALARM);
    shorten(values, Field.ALARM, excess(text.apply(start)), SHORTEST_ALARM);
    if (excess(text.apply(start)) <= 0) {
      return text.apply(start);
    }
    // The template's own words go too. The end of a place is what tells two beds apart.
    String what = head(values.getOrDefault(Field.ALARM, ""), SHORTEST_ALARM).strip();
    String place = line(place(bedName.apply(alarm.origin().bed())));
    String bare = line(test + start + place + " " + what);
    int over = Math.max(0, Math.min(excess(bare), length(place) - SHORTEST_ALARM));
    return head(
        line(test + start + place.substring(place.offsetByCodePoints(0, over)) + " " + what),
        maxLength);
  }

  private static void shorten(Map<Field, String> values, Field field, int by, int shortest) {
    String value = values.getOrDefault(field, "");
    int kept = Math.max(shortest, length(value) - by - CUT.length());
    if (by > 0 && kept + CUT.length() < length(value)) {
      values.put(field, head(value, kept) + CUT);
    }
  }

  private int excess(String text) {
    return length(text) - maxLength;
  }

  private static int length(String text) {
    return text.codePointCount(0, text.length());
  }

  private static String head(String text, int length) {
    return length(text) <= length ? text : text.substring(0, text.offsetByCodePoints(0, length));
  }

  /** For a monitor that sends codes and no text. */
  private static String describe(Alarm alarm) {
    String what =
        isGeneral(alarm) && !alarm.event().name().isEmpty()
            ? plain(alarm.event().name())
            : alarm.kind().toString().replace('-', ' ');
    OptionalDouble value = alarm.source().value();
    return value.isEmpty()
        ? what
        : what + ", " + plain(alarm.source().code().name()) + " " + number(value);
  }

  private static boolean isGeneral(Alarm alarm) {
    return alarm.kind() == Kind.OTHER || alarm.kind() == Kind.TECHNICAL;
  }

  private static String number(OptionalDouble value) {
    return value.isEmpty()
        ? ""
        : BigDecimal.valueOf(value.getAsDouble()).stripTrailingZeros().toPlainString();
  }

  private static String plain(String referenceName) {
    return referenceName.replaceFirst("^[A-Z]+_(EVT_)?", "").replace('_', ' ');
  }

  private String line(String text) {
    String line = text.replaceAll("[\\s\\p{Cntrl}]+", " ").strip();
    return asciiOnly ? ascii(line) : line;
  }

  /** Without accents, and with a question mark for what has no such spelling. */
  public static String ascii(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFKD)
        .replaceAll("\\p{M}", "")
        .codePoints()
        .mapToObj(
            c ->
                c >= ' ' && c <= '~'
                    ? Character.toString(c)
                    : SPELT_OUT.getOrDefault(Character.toString(c), "?"))
        .collect(Collectors.joining());
  }
}
