package org.alarmgate.hl7.decode;

import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmId;
import org.alarmgate.alarm.AlarmState;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Mdc;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Priority;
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
   * A screen for each bed of the message, and what was unmapped; nothing if it holds no list.
   *
   * @param data the message's numerics, which have the units that the texts lack
   */
  static List<Item> read(
      Message message, List<Group> groups, ReadContext reading, List<Item> data) {
    Optional<ScreenLayout> layout =
        reading
            .dialect()
            .screen()
            .filter(l -> l.lists().isEmpty() || l.lists().containsKey(message.controlId()));
    if (layout.isEmpty()) {
      return List.of();
    }
    ScreenReader reader = new ScreenReader(reading, layout.get(), message);
    for (Item item : data) {
      if (item instanceof Item.Numeric numeric) {
        reader.units.put(numeric.measurement().code().id(), numeric.measurement().unit());
      }
    }
    groups.stream()
        .collect(
            Collectors.groupingBy(
                group -> group.origin().bed(), LinkedHashMap::new, Collectors.toList()))
        .values()
        .forEach(reader::read);
    return reader.items;
  }

  private void read(List<Group> groups) {
    Origin written = groups.get(0).origin();
    // With no bed, only the connection tells one monitor's screen from another's.
    Origin origin =
        new Origin(
            written.sender(),
            written.bed().isKnown() ? "" : reading.address(),
            written.bed(),
            written.patient());
    String list = layout.lists().isEmpty() ? "" : message.controlId();
    Map<String, Alarm> alarms = new LinkedHashMap<>();
    for (Group group : groups) {
      for (Segment row : group.rows()) {
        if (row.text(2).equalsIgnoreCase(layout.valueType())
            && layout.system().matches(row.text(3, 3))
            && !layout.ignored().contains(row.text(3))) {
          Alarm alarm = alarm(row, origin, list);
          alarms.merge(
              alarm.id().branch(),
              alarm,
              (first, second) -> second.priority().isAbove(first.priority()) ? second : first);
        }
      }
    }
    Optional<OffsetDateTime> time =
        groups.get(0).request().flatMap(obr -> Times.parse(obr.text(7), reading.zone()));
    items.add(new Item.Screen(origin, list, time, List.copyOf(alarms.values())));
  }

  private Alarm alarm(Segment row, Origin origin, String list) {
    String code = layout.coded() ? row.text(5, 1) : "";
    String shown = layout.coded() ? row.text(5, 2) : row.wholeText(5);
    String text = shown.substring(0, Math.min(shown.length(), MAX_TEXT)).replaceAll("\\s+", " ");
    String words = text.replaceFirst("^[*!\\s]+", "");
    ScreenLayout.Level level = layout.levels().getOrDefault(row.text(3), UNKNOWN_LEVEL);
    boolean technical = level.technical() || layout.lists().getOrDefault(list, false);

    Optional<Vocabulary.Reading> read = reading.vocabulary().text(words);
    Optional<Vocabulary.Meaning> meaning =
        Optional.ofNullable(reading.vocabulary().events().get(code.toLowerCase(Locale.ROOT)))
            .or(() -> read.map(Vocabulary.Reading::meaning))
            .filter(found -> !technical || found.kind() == Kind.TECHNICAL);
    Kind kind =
        technical ? Kind.TECHNICAL : meaning.map(Vocabulary.Meaning::kind).orElse(Kind.OTHER);
    Measurement source =
        meaning.flatMap(found -> read).map(Vocabulary.Reading::source).orElse(Measurement.NONE);

    String wording =
        NUMBER
            .matcher(words)
            .replaceAll("")
            .replaceAll("\\s+", " ")
            .strip()
            .toLowerCase(Locale.ROOT);
    if (meaning.isEmpty() && !technical) {
      items.add(new Item.Unmapped(origin, "alarm", (code + " " + wording).strip()));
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
        Times.parse(row.text(14), reading.zone()));
  }
}
