package org.alarmgate.hl7.decode;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Stream;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmId;
import org.alarmgate.alarm.AlarmState;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.EventReading;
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
  private static final Map<String, Priority> PRIORITIES =
      Map.of("ph", Priority.HIGH, "pm", Priority.MEDIUM, "pl", Priority.LOW, "pn", Priority.NONE);

  /** Only in the priority's own row: among the flags, "high" and "low" are said of the value. */
  private static final Map<String, Priority> USUAL_PRIORITIES =
      Map.of(
          "hi",
          Priority.HIGH,
          "high",
          Priority.HIGH,
          "crisis",
          Priority.HIGH,
          "red",
          Priority.HIGH,
          "med",
          Priority.MEDIUM,
          "medium",
          Priority.MEDIUM,
          "me",
          Priority.MEDIUM,
          "yellow",
          Priority.MEDIUM,
          "lo",
          Priority.LOW,
          "low",
          Priority.LOW);

  /** HL7 table 0078: beyond the panic limits. */
  private static final Set<String> PANIC = Set.of("ll", "hh", "aa");

  private static final Set<String> TYPES = Set.of("sp", "st", "sa");

  private final Message message;
  private final List<Group> groups;
  private final ReadContext reading;
  private final Clock clock;
  private final List<Item> unmapped = new ArrayList<>();
  private @Nullable Fault fault;
  private @Nullable String doubt;

  private AlertReader(Message message, List<Group> groups, ReadContext reading) {
    this.message = message;
    this.groups = groups;
    this.reading = reading;
    this.clock = reading.clock();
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
            .filter(a -> !reading.vocabulary().isKeepAlive(a.eventCode(), a.text()))
            .findFirst()
            .orElse(alerts.get(0));
    Code event = alert.eventCode();
    Origin origin = alert.group().origin();
    if (reading.vocabulary().isKeepAlive(event, alert.text())) {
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
    EventReading standard = EventReading.of(event, alert.text());
    Optional<Vocabulary.Meaning> meaning =
        reading
            .vocabulary()
            .event(event)
            .or(
                () ->
                    Mdc.kind(event).isPresent()
                        ? Optional.empty()
                        : reading.vocabulary().text(alert.text()).map(Vocabulary.Reading::meaning));
    Optional<Kind> named = meaning.map(Vocabulary.Meaning::kind).or(standard::kind);
    Kind kind =
        alert.wordOrFlag(Facet.TYPE, TYPES).equals("st")
            ? Kind.TECHNICAL
            : named.orElse(Kind.OTHER);
    if (named.isEmpty() && kind == Kind.OTHER) {
      list(origin, Group.written(event));
    }
    if (meaning.isEmpty() && kind != Kind.TECHNICAL) {
      standard.guess().ifPresent(guess -> list(origin, Group.written(event) + ": " + guess));
    }
    Optional<String> neverHeld =
        meaning
            .map(own -> EventReading.of(own.event().orElse(Code.NONE), ""))
            .orElse(standard)
            .unscoredReason()
            .or(
                () ->
                    Optional.of("the monitor marks it as critical")
                        .filter(
                            reason ->
                                kind.isLimit() && !Collections.disjoint(alert.flags(), PANIC)));
    Alarm alarm =
        new Alarm(
            origin,
            id(alert),
            kind,
            meaning.flatMap(Vocabulary.Meaning::event).orElse(event),
            alert.text(),
            source(alert, kind),
            priority(alert, kind),
            phase,
            state(alert, phase),
            time(alert),
            message.isTraining());
    List<WaveBlock> attached = attached(origin);
    Optional<Instant> sentAt =
        Times.parse(message.header().text(7), clock).map(OffsetDateTime::toInstant);
    return new Item.AlarmReport(
        alarm, sentAt, attached, Optional.ofNullable(doubt).or(() -> neverHeld));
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

  /** A lethal alarm with no priority that can be read is high. */
  private Priority priority(Alert alert, Kind kind) {
    String word = alert.word(Facet.PRIORITY);
    Map<String, Priority> own = reading.vocabulary().priorities();
    Optional<Priority> stated =
        Stream.concat(Stream.of(word), alert.flags().stream())
            .flatMap(each -> Stream.of(own.get(each), PRIORITIES.get(each)))
            .filter(Objects::nonNull)
            .findFirst();
    if (stated.isPresent()) {
      return stated.get();
    }
    Priority guess =
        USUAL_PRIORITIES.getOrDefault(word, kind.isArrhythmia() ? Priority.HIGH : Priority.NONE);
    if (!word.isEmpty() || kind.isArrhythmia()) {
      list(
          alert.group().origin(),
          (word.isEmpty() ? kind + " with no priority" : "priority " + word)
              + ": taken as "
              + guess);
    }
    return guess;
  }

  /** An alarm can be inactive and latched at once, and is then still shown (PCD TF-2 B.8.5). */
  private static AlarmState state(Alert alert, Phase phase) {
    List<String> words = alert.words(Facet.STATE);
    return Stream.of(AlarmState.LATCHED, AlarmState.ACTIVE, AlarmState.INACTIVE)
        .filter(state -> words.contains(state.toString()))
        .findFirst()
        .orElse(phase.closes() ? AlarmState.INACTIVE : AlarmState.ACTIVE);
  }

  private void list(Origin origin, String what) {
    unmapped.add(new Item.Unmapped(origin, "alarm", what));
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
      Optional<OffsetDateTime> own = Times.read(alert.event(), 14, clock);
      return own.isPresent() ? own : alert.group().time(7, clock);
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
        } else if (item instanceof Item.Unmapped) {
          unmapped.add(item);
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
