package org.alarmgate.hl7.decode;

import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmId;
import org.alarmgate.alarm.AlarmState;
import org.alarmgate.alarm.Bed;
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

  private final ReadContext reading;
  private final ScreenLayout layout;
  private final Message message;

  private final Map<String, Code> units = new HashMap<>();
  private final List<Item> items = new ArrayList<>();

  private ScreenReader(ReadContext reading, ScreenLayout layout, Message message) {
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
    List<Item> items = new ArrayList<>();
    layout.ifPresent(
        l ->
            items.addAll(
                new ScreenReader(reading, l, message)
                    .read(
                        groups.stream().map(Group::origin).toList(),
                        groups.stream()
                            .flatMap(
                                group ->
                                    group.rows().stream()
                                        .filter(isListed)
                                        .map(
                                            row ->
                                                new ShownAlarm(
                                                    group.origin(),
                                                    l.coded() ? row.text(5, 1) : "",
                                                    l.coded() ? row.text(5, 2) : row.wholeText(5),
                                                    Optional.empty(),
                                                    row)))
                            .toList(),
                        groups,
                        data)));
    items.addAll(
        guess(message, groups, reading, isListed.or(row -> ignored.contains(row.text(3))), data));
    return items;
  }

  /** Only what looks like an alarm, for a message that holds no list. */
  static List<Item> guess(Message message, List<Group> groups, ReadContext reading) {
    return guess(message, groups, reading, row -> false, List.of());
  }

  private static List<Item> guess(
      Message message,
      List<Group> groups,
      ReadContext reading,
      Predicate<Segment> isExplained,
      List<Item> data) {
    List<ShownAlarm> guessed = AlarmGuesser.in(message, groups, reading, isExplained);
    return guessed.isEmpty()
        ? List.of()
        : new ScreenReader(reading, GUESSED, message)
            .read(guessed.stream().map(ShownAlarm::origin).toList(), guessed, groups, data);
  }

  private static boolean fits(
      Message message, Optional<Segment> row, Map<FieldPath, Glob> conditions) {
    return conditions.entrySet().stream()
        .allMatch(each -> each.getValue().matches(ReadContext.value(message, row, each.getKey())));
  }

  /** Each bed of these {@code origins} gets a screen, even an empty one. */
  private List<Item> read(
      List<Origin> origins, List<ShownAlarm> shown, List<Group> groups, List<Item> data) {
    for (Item item : data) {
      if (item instanceof Item.Numeric numeric) {
        units.put(numeric.measurement().code().id(), numeric.measurement().unit());
      }
    }
    Map<Bed, List<ShownAlarm>> byBed =
        shown.stream().collect(Collectors.groupingBy(alarm -> alarm.origin().bed()));
    Map<Bed, Optional<Segment>> requests = new HashMap<>();
    groups.forEach(group -> requests.putIfAbsent(group.origin().bed(), group.request()));
    Set<Bed> done = new HashSet<>();
    for (Origin origin : origins) {
      if (done.add(origin.bed())) {
        readBed(
            origin,
            byBed.getOrDefault(origin.bed(), List.of()),
            requests.getOrDefault(origin.bed(), Optional.empty()));
      }
    }
    return items;
  }

  private void readBed(Origin written, List<ShownAlarm> shown, Optional<Segment> request) {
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
    for (ShownAlarm each : shown) {
      Alarm alarm = alarm(each, origin, list);
      alarms.merge(
          alarm.id().branch(),
          alarm,
          (first, second) -> second.priority().isAbove(first.priority()) ? second : first);
    }
    Optional<OffsetDateTime> time =
        request
            .flatMap(obr -> Times.parse(obr.text(7), reading.clock()))
            .or(
                () ->
                    Times.parse(message.header().text(7), reading.clock())
                        .filter(sent -> !layout.ends()));
    items.add(new Item.Screen(origin, list, time, List.copyOf(alarms.values())));
  }

  private Alarm alarm(ShownAlarm alarm, Origin origin, String list) {
    boolean isGuess = layout.equals(GUESSED);
    Segment row = alarm.row();
    String code = alarm.code();
    String shown = alarm.text();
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
                .or(
                    () ->
                        Stream.of(alarm.kind(), UsualNames.kind(words))
                            .flatMap(Optional::stream)
                            .max(Kind.BY_GRAVITY))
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
