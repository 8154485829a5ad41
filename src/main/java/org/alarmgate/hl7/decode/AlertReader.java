package org.alarmgate.hl7.decode;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Stream;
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
import org.alarmgate.alarm.Words;
import org.alarmgate.feed.Decoded;
import org.alarmgate.feed.Fault;
import org.alarmgate.feed.Item;
import org.alarmgate.feed.Vocabulary;
import org.alarmgate.hl7.Facet;
import org.alarmgate.hl7.MalformedException;
import org.alarmgate.hl7.Message;
import org.alarmgate.hl7.Segment;
import org.alarmgate.hl7.Times;
import org.alarmgate.signal.WaveBlock;
import org.jspecify.annotations.Nullable;

/** Reads a PCD-04. An odd part makes the alarm doubtful or unreadable, and never loses it (S2). */
final class AlertReader {
  private static final Set<String> PRIORITIES = Set.of("ph", "pm", "pl", "pn");
  private static final Set<String> TYPES = Set.of("sp", "st", "sa");

  private final Message message;
  private final List<Group> groups;
  private final ReadContext reading;
  private final ZoneId zone;
  private final List<Item> unmapped = new ArrayList<>();
  private @Nullable Fault fault;
  private @Nullable String doubt;

  private AlertReader(Message message, List<Group> groups, ReadContext reading) {
    this.message = message;
    this.groups = groups;
    this.reading = reading;
    this.zone = reading.zone();
  }

  static Decoded read(Message message, List<Group> groups, ReadContext reading) {
    AlertReader reader = new AlertReader(message, groups, reading);
    try {
      Item item = reader.read();
      return new Decoded(
          Stream.concat(Stream.of(item), reader.unmapped.stream()).toList(),
          Optional.ofNullable(reader.fault));
    } catch (MalformedException e) {
      return new Decoded(
          List.of(new Item.UnreadableAlarm(groups.get(0).origin())), Optional.of(e.fault()));
    }
  }

  private Item read() throws MalformedException {
    List<Alert> alerts = Alert.in(groups);
    if (alerts.isEmpty()) {
      throw new MalformedException(
          new Fault(Fault.Type.MISSING, "OBX", 1, 3, "expected a row with the alarm's event code"));
    }
    Alert alert =
        alerts.stream()
            .filter(a -> !Mdc.isKeepAlive(a.eventCode()))
            .findFirst()
            .orElse(alerts.get(0));
    Code event = alert.eventCode();
    Origin origin = alert.group().origin();
    if (Mdc.isKeepAlive(event)) {
      return new Item.KeepAlive(origin, alert.word(Facet.STATE).equals("inactive"));
    }
    if (event.isEmpty() && alert.text().isEmpty()) {
      throw alert.event().malformed(Fault.Type.MISSING, 5, "expected the alarm's event code");
    }
    // Holding or ending the first would take the others with it.
    for (Alert other : alerts) {
      if (!isRepeat(other, alert)) {
        throw other.event().malformed(Fault.Type.STRUCTURE, 3, "expected one alarm in a message");
      }
    }
    if (message.all("MSH").size() > 1) {
      throw message
          .all("MSH")
          .get(1)
          .malformed(Fault.Type.STRUCTURE, 0, "expected one message in a frame");
    }
    Phase phase = phase(alert);
    AlarmState state =
        Words.parse(AlarmState.class, alert.word(Facet.STATE))
            .orElse(phase.closes() ? AlarmState.INACTIVE : AlarmState.ACTIVE);
    Optional<Vocabulary.Meaning> meaning =
        reading
            .vocabulary()
            .event(event)
            .or(() -> reading.vocabulary().text(alert.text()).map(Vocabulary.Reading::meaning));
    Kind kind =
        alert.wordOrFlag(Facet.TYPE, TYPES).equals("st")
            ? Kind.TECHNICAL
            : meaning.map(Vocabulary.Meaning::kind).orElse(Kind.OTHER);
    if (meaning.isEmpty() && kind == Kind.OTHER) {
      unmapped.add(new Item.Unmapped(origin, "alarm", Group.written(event)));
    }
    Alarm alarm =
        new Alarm(
            origin,
            id(alert),
            kind,
            meaning.flatMap(Vocabulary.Meaning::event).orElse(event),
            alert.text(),
            source(alert, kind),
            priority(alert),
            phase,
            state,
            time(alert));
    List<WaveBlock> attached = attached(origin);
    Optional<Instant> sentAt =
        Times.parse(message.header().text(7), zone).map(OffsetDateTime::toInstant);
    return new Item.AlarmReport(alarm, sentAt, attached, Optional.ofNullable(doubt));
  }

  /** The same alert again, possibly cut short. */
  private static boolean isRepeat(Alert other, Alert first) {
    return other.eventCode().equals(first.eventCode())
        && other.event().text(4).equals(first.event().text(4))
        && other.group().origin().bed().equals(first.group().origin().bed())
        && (other.word(Facet.PHASE).isEmpty()
            || other.word(Facet.PHASE).equals(first.word(Facet.PHASE)));
  }

  private Phase phase(Alert alert) throws MalformedException {
    String word = alert.word(Facet.PHASE);
    if (word.isEmpty()) {
      doubt(
          "the message gives no phase",
          new Fault(Fault.Type.MISSING, "OBX", 1, 3, "expected a row MDC_ATTR_EVENT_PHASE"));
      return Phase.PRESENT;
    }
    return Words.parse(Phase.class, word.replace("de-escalate", "deescalate"))
        .orElseThrow(
            () ->
                requireNonNull(alert.facets().get(Facet.PHASE))
                    .malformed(
                        Fault.Type.UNKNOWN_VALUE,
                        5,
                        "expected a phase such as start, continue or end"));
  }

  private static Priority priority(Alert alert) {
    return switch (alert.wordOrFlag(Facet.PRIORITY, PRIORITIES)) {
      case "ph" -> Priority.HIGH;
      case "pm" -> Priority.MEDIUM;
      case "pl" -> Priority.LOW;
      default -> Priority.NONE;
    };
  }

  /** OBR-29.2, else OBR-29.1, else OBR-3: senders use all three. */
  private static AlarmId id(Alert alert) {
    String branch = DataReader.parent(alert.event().text(4));
    Optional<Segment> request = alert.group().request();
    if (request.isEmpty()) {
      return new AlarmId("", false, branch);
    }
    for (int component = 2; component >= 1; component--) {
      String parent = Group.joined(request.get().subcomponents(29, component));
      if (!parent.isEmpty()) {
        return new AlarmId(parent, true, branch);
      }
    }
    return new AlarmId(Group.joined(request.get().components(3)), false, branch);
  }

  private static Measurement source(Alert alert, Kind kind) {
    Segment subsystem = alert.facets().get(Facet.SOURCE);
    if (alert.measurement().isEmpty()) {
      boolean coded = subsystem != null && subsystem.components(5).size() > 1;
      return subsystem != null && coded ? Measurement.of(subsystem.code(5)) : Measurement.NONE;
    }
    Measurement read = NumericReader.lenient(alert.measurement().get());
    if (read.low().isPresent() == read.high().isPresent()) {
      return read;
    }
    // Some write the normal range (<140) and some the breach (>140), so the alarm says which it is.
    OptionalDouble limit = read.low().isPresent() ? read.low() : read.high();
    boolean upper =
        kind == Kind.LIMIT_HIGH
            || kind == Kind.EXTREME_TACHYCARDIA
            || (kind != Kind.LIMIT_LOW
                && kind != Kind.EXTREME_BRADYCARDIA
                && read.value().orElse(Double.NaN) > limit.orElseThrow());
    OptionalDouble none = OptionalDouble.empty();
    return new Measurement(
        read.code(), read.value(), read.unit(), upper ? none : limit, upper ? limit : none);
  }

  private Optional<OffsetDateTime> time(Alert alert) {
    try {
      Optional<OffsetDateTime> own = Times.read(alert.event(), 14, zone);
      return own.isPresent() ? own : alert.group().time(7, zone);
    } catch (MalformedException e) {
      doubt("the alarm's time cannot be read", e.fault());
      return Optional.empty();
    }
  }

  private List<WaveBlock> attached(Origin origin) {
    List<WaveBlock> blocks = new ArrayList<>();
    for (Group group : groups) {
      if (group.rows().stream().noneMatch(row -> row.text(2).equalsIgnoreCase("NA"))) {
        continue;
      }
      if (!group.origin().bed().equals(origin.bed())
          || !group.origin().patient().equals(origin.patient())) {
        doubt(
            "the attached waveform is of another patient or bed",
            Fault.of(Fault.Type.STRUCTURE, "expected one patient and bed in an alarm"));
        continue;
      }
      for (Item item :
          DataReader.read(
              group, reading, bad -> doubt("the attached waveform cannot be read", bad))) {
        if (item instanceof Item.Wave wave) {
          blocks.add(wave.block());
        }
      }
    }
    return blocks;
  }

  private void doubt(String reason, Fault cause) {
    if (doubt == null) {
      doubt = reason;
      fault = cause;
    }
  }
}
