package org.alarmgate.hl7.decode;

import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmId;
import org.alarmgate.alarm.AlarmState;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Glob;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Mdc;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Priority;
import org.alarmgate.alarm.UsualNames;
import org.alarmgate.feed.FieldPath;
import org.alarmgate.feed.Item;
import org.alarmgate.feed.ScreenLayout;
import org.alarmgate.feed.Screens;
import org.alarmgate.feed.Vocabulary;
import org.alarmgate.hl7.Facet;
import org.alarmgate.hl7.Message;
import org.alarmgate.hl7.Segment;
import org.alarmgate.hl7.Times;

/** Reads the alarms that a result message lists as the text on a monitor's screen. */
final class ScreenReader {
  /** A reading or a limit, which changes during one alarm; not the digit of SpO2 or V4. */
  private static final Pattern NUMBER = Pattern.compile("(?<![\\p{L}\\d.])-?\\d++(?:\\.\\d++)?");

  private static final int MAX_TEXT = 200;

  /** A level that the dialect does not know may be the highest. */
  private static final ScreenLayout.Level UNKNOWN_LEVEL =
      new ScreenLayout.Level(Priority.HIGH, false);

  /** Where no dialect says which rows are alarms. Any level may be the highest. */
  private static final ScreenLayout GUESSED =
      new ScreenLayout(
          "",
          new Glob("*"),
          false,
          Map.of(),
          Set.of(),
          Map.of(),
          Map.of(),
          Map.of(),
          Map.of(),
          false);

  private static final Set<String> TEXT_TYPES = Set.of("ST", "TX", "FT", "CE", "CWE", "CNE");
  private static final Pattern ALARM_MARK = Pattern.compile("(?i)alert|alarm|_alm$");

  private final ReadContext reading;
  private final ScreenLayout layout;
  private final Message message;
  private final Predicate<Segment> isAlarm;
  private final Map<String, Code> units = new HashMap<>();
  private final List<Item> items = new ArrayList<>();

  private ScreenReader(
      ReadContext reading, ScreenLayout layout, Message message, Predicate<Segment> isAlarm) {
    this.isAlarm = isAlarm;
    this.reading = reading;
    this.layout = layout;
    this.message = message;
  }

  /**
   * A screen for each bed of the message if it holds a list, and what was unmapped. Any other row
   * that looks like an alarm is taken for one (S2).
   *
   * @param data the message's numerics, which have the units that the texts lack
   */
  static List<Item> read(
      Message message, List<Group> groups, ReadContext reading, List<Item> data) {
    Optional<ScreenLayout> layout =
        reading
            .dialect()
            .screen()
            .filter(l -> l.lists().isEmpty() || l.lists().containsKey(message.controlId()))
            .filter(l -> fits(message, Optional.empty(), l.messages()));
    Predicate<Segment> isListed =
        row ->
            layout
                .filter(
                    l ->
                        row.text(2).equalsIgnoreCase(l.valueType())
                            && l.system().matches(row.text(3, 3))
                            && !l.ignored().contains(row.text(3))
                            && fits(message, Optional.of(row), l.rows()))
                .isPresent();
    Set<String> ignored = reading.dialect().screen().map(ScreenLayout::ignored).orElse(Set.of());
    Predicate<Segment> isGuessed =
        row ->
            looksLikeAlarm(row)
                && !isListed.test(row)
                && !ignored.contains(row.text(3))
                && !reading.vocabulary().isKeepAlive(row.code(5), row.wholeText(5));
    List<Item> items = new ArrayList<>();
    layout.ifPresent(
        l -> items.addAll(new ScreenReader(reading, l, message, isListed).read(groups, data)));
    List<Group> withGuesses =
        groups.stream().filter(group -> group.rows().stream().anyMatch(isGuessed)).toList();
    if (!withGuesses.isEmpty()) {
      items.addAll(new ScreenReader(reading, GUESSED, message, isGuessed).read(withGuesses, data));
    }
    return items;
  }

  /** A text that is marked as an alarm, or that names a lethal arrhythmia. */
  private static boolean looksLikeAlarm(Segment row) {
    return TEXT_TYPES.contains(row.text(2).toUpperCase(Locale.ROOT))
        && !row.raw(5).isEmpty()
        && !row.text(3, 3).equals(Facet.ANNOTATION_SYSTEM)
        && (ALARM_MARK.matcher(row.text(3, 3)).find()
            || ALARM_MARK.matcher(row.text(13)).find()
            || UsualNames.kind(row.wholeText(5)).isPresent());
  }

  private static boolean fits(
      Message message, Optional<Segment> row, Map<FieldPath, Glob> conditions) {
    return conditions.entrySet().stream()
        .allMatch(each -> each.getValue().matches(ReadContext.value(message, row, each.getKey())));
  }

  private List<Item> read(List<Group> groups, List<Item> data) {
    for (Item item : data) {
      if (item instanceof Item.Numeric numeric) {
        units.put(numeric.measurement().code().id(), numeric.measurement().unit());
      }
    }
    groups.stream()
        .collect(
            Collectors.groupingBy(
                group -> group.origin().bed(), LinkedHashMap::new, Collectors.toList()))
        .values()
        .forEach(this::readBed);
    return items;
  }

  private void readBed(List<Group> groups) {
    Origin written = groups.get(0).origin();
    // With no bed, only the connection tells one monitor's screen from another's.
    Origin origin =
        new Origin(
            written.sender(),
            written.bed().isKnown() ? "" : reading.address(),
            written.bed(),
            written.patient());
    String list =
        !layout.ends() ? Screens.WITHOUT_ENDS : layout.lists().isEmpty() ? "" : message.controlId();
    Map<String, Alarm> alarms = new LinkedHashMap<>();
    for (Group group : groups) {
      for (Segment row : group.rows()) {
        if (isAlarm.test(row)) {
          Alarm alarm = alarm(row, origin, list);
          alarms.merge(
              alarm.id().branch(),
              alarm,
              (first, second) -> second.priority().isAbove(first.priority()) ? second : first);
        }
      }
    }
    Optional<OffsetDateTime> time =
        groups.get(0).request().flatMap(obr -> Times.parse(obr.text(7), reading.clock()));
    items.add(new Item.Screen(origin, list, time, List.copyOf(alarms.values())));
  }

  private Alarm alarm(Segment row, Origin origin, String list) {
    boolean isGuess = layout.equals(GUESSED);
    boolean coded =
        layout.coded() || (isGuess && row.text(2).startsWith("C") && !row.text(5, 2).isEmpty());
    String code = coded ? row.text(5, 1) : "";
    String shown = coded ? row.text(5, 2) : row.wholeText(5);
    String text = shown.substring(0, Math.min(shown.length(), MAX_TEXT)).replaceAll("\\s+", " ");
    String words = text.replaceFirst("^[*!\\s]+", "");
    ScreenLayout.Level level = layout.levels().getOrDefault(row.text(3), UNKNOWN_LEVEL);
    boolean technical =
        level.technical()
            || layout.lists().getOrDefault(message.controlId(), false)
            || (!layout.technical().isEmpty()
                && fits(message, Optional.of(row), layout.technical()));

    Optional<Vocabulary.Reading> read = reading.vocabulary().text(words);
    Optional<Vocabulary.Meaning> meaning =
        Optional.ofNullable(reading.vocabulary().events().get(code.toLowerCase(Locale.ROOT)))
            .or(() -> read.map(Vocabulary.Reading::meaning))
            .filter(found -> !technical || found.kind() == Kind.TECHNICAL);
    Kind kind =
        technical
            ? Kind.TECHNICAL
            : meaning
                .map(Vocabulary.Meaning::kind)
                .or(() -> UsualNames.kind(words))
                .orElse(Kind.OTHER);
    Measurement source =
        meaning.flatMap(found -> read).map(Vocabulary.Reading::source).orElse(Measurement.NONE);

    String wording =
        NUMBER
            .matcher(words)
            .replaceAll("")
            .replaceAll("\\s+", " ")
            .strip()
            .toLowerCase(Locale.ROOT);
    if (isGuess || (meaning.isEmpty() && !technical)) {
      String guess =
          isGuess
              ? ": its row is taken for an alarm, " + kind
              : kind == Kind.OTHER ? "" : ": taken by its words as " + kind;
      items.add(new Item.Unmapped(origin, "alarm", (code + " " + wording).strip() + guess));
    }
    // "RR 40>30" and "RR High" are one alarm.
    String identity =
        !code.isEmpty()
            ? code
            : kind.isArrhythmia()
                ? kind.toString()
                : source.code().isEmpty() ? wording : kind + " " + source.code().name();
    return new Alarm(
        origin,
        new AlarmId("", true, Screens.BRANCH + list + "/" + identity),
        kind,
        meaning.flatMap(Vocabulary.Meaning::event).orElse(Mdc.event(kind)),
        text,
        new Measurement(
            source.code(),
            source.value(),
            units.getOrDefault(source.code().id(), Code.NONE),
            source.low(),
            source.high()),
        level.priority(),
        Phase.PRESENT,
        AlarmState.ACTIVE,
        Times.parse(row.text(14), reading.clock()),
        message.isTraining());
  }
}
