package org.alarmgate.hl7.decode;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Mdc;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.feed.BedNames;
import org.alarmgate.feed.Decoded;
import org.alarmgate.feed.Dialect;
import org.alarmgate.feed.Fault;
import org.alarmgate.feed.Item;
import org.alarmgate.hl7.Facet;
import org.alarmgate.hl7.MalformedException;
import org.alarmgate.hl7.Message;
import org.alarmgate.hl7.Segment;

/** Reads what an HL7 v2 message says: an alarm, or waveforms and numerics. Thread-safe. */
public final class Hl7Reader {
  private static final Pattern ALARM_WORDS =
      Pattern.compile(
          "ORU.R40|MDC_EVT_ALARM|MDC_ATTR_EVENT_PHASE|IHE_PCD_ACM_001|MDIL-ALERT",
          Pattern.CASE_INSENSITIVE);

  /** Far enough to take in the header and the alert's own rows. */
  private static final int SEARCHED_BYTES = 64 << 10;

  private final Clock clock;
  private final List<Dialect> dialects;
  private final BedNames bedNames;

  /** Reads standard messages only. Times without an offset are taken to be in {@code zone}. */
  public Hl7Reader(ZoneId zone) {
    this(zone, List.of());
  }

  /** For files, which have no time of arrival. */
  public Hl7Reader(ZoneId zone, List<Dialect> dialects) {
    this(Clock.fixed(Instant.EPOCH, zone), dialects);
  }

  /** The {@code clock} has the zone, and tells which of the repeated autumn hour a time is in. */
  public Hl7Reader(Clock clock, List<Dialect> dialects) {
    this(clock, dialects, BedNames.NONE);
  }

  /** Likewise, and the beds of ADT messages get their monitors' names. */
  public Hl7Reader(Clock clock, List<Dialect> dialects, BedNames bedNames) {
    this.bedNames = bedNames;
    this.clock = clock;
    this.dialects = dialects;
  }

  /**
   * What was read, the message to answer, and the dialect that it was read in.
   *
   * @param message empty when the bytes are no HL7 message
   */
  public record Result(Decoded decoded, Optional<Message> message, Dialect dialect) {}

  public Result read(byte[] bytes) {
    return read(bytes, "");
  }

  /** Reads a message that came from an IP address. */
  public Result read(byte[] bytes, String address) {
    try {
      Message message = Message.parse(bytes);
      Dialect dialect = dialect(message, address);
      if (dialect.charset().filter(charset -> !charset.equals(UTF_8)).isPresent()) {
        message = Message.parse(bytes, dialect.charset());
      }
      return new Result(
          read(
              message,
              new ReadContext(dialect, dialect.zone().map(clock::withZone).orElse(clock), address)),
          Optional.of(message),
          dialect);
    } catch (MalformedException e) {
      return new Result(unreadable(bytes, e.fault()), Optional.empty(), Dialect.STANDARD);
    }
  }

  /** Bytes that could not be read are still an alarm if they say so anywhere (S2). */
  public static Decoded unreadable(byte[] bytes, Fault fault) {
    // Without its zero bytes, UTF-16 reads as ASCII.
    String head =
        new String(bytes, 0, Math.min(bytes.length, SEARCHED_BYTES), ISO_8859_1).replace("\0", "");
    Item alarm = new Item.UnreadableAlarm(new Origin("", "", Bed.NONE, Patient.UNKNOWN));
    return new Decoded(
        ALARM_WORDS.matcher(head).find() ? List.of(alarm) : List.of(), Optional.of(fault));
  }

  private Dialect dialect(Message message, String address) {
    Set<String> systems = new HashSet<>();
    Supplier<Set<String>> found =
        () -> {
          if (systems.add("")) {
            for (Segment row : message.all("OBX")) {
              systems.add(row.text(3, 3));
              systems.add(row.text(2).startsWith("C") ? row.text(5, 3) : "");
            }
          }
          return systems;
        };
    return Dialect.choose(
        dialects,
        new Dialect.Marks(
            message.header().text(3),
            message.header().raw(3),
            message.header().text(12),
            address,
            found));
  }

  private Decoded read(Message message, ReadContext reading) {
    if (AdtReader.reads(message)) {
      return AdtReader.read(message, reading, bedNames);
    }
    List<Group> groups = Group.of(message, reading);
    if (saysAlarm(message)) {
      // Some list their alarms as text in a message that they call an alarm. One with facets is a
      // damaged PCD-04.
      List<Item> listed =
          Alert.in(groups).isEmpty()
                  && message.all("OBX").stream()
                      .noneMatch(
                          row -> row.raw(3).contains("MDC_ATTR_") || row.text(3).startsWith("6848"))
              ? ScreenReader.read(message, groups, reading, List.of())
              : List.of();
      boolean mayBeEmpty =
          reading.dialect().screen().filter(layout -> !layout.messages().isEmpty()).isPresent()
              && message.all("OBX").isEmpty();
      boolean isList =
          listed.stream()
              .anyMatch(
                  item ->
                      item instanceof Item.Screen screen
                          && (mayBeEmpty || !screen.alarms().isEmpty()));
      return isList
          ? new Decoded(listed, Optional.empty())
          : AlertReader.read(message, groups, reading);
    }
    Segment header = message.header();
    if (message.type().isEmpty()) {
      return new Decoded(
          List.of(), Optional.of(header.fault(Fault.Type.MISSING, 9, "expected the message type")));
    }
    if (!message.type().equals("ORU") || !Set.of("R01", "").contains(message.trigger())) {
      String type = Group.joined(List.of(message.type(), message.trigger()));
      List<Item> items =
          new ArrayList<>(List.of(new Item.Unrecognised(groups.get(0).origin(), type)));
      // An order or a document may well name an arrhythmia, but a result or a vendor's own type may
      // be an alarm.
      if (message.type().matches("ORU|ORF|OUL|Z..")) {
        items.addAll(ScreenReader.guess(message, groups, reading));
      }
      return new Decoded(items, Optional.empty());
    }
    List<Fault> faults = new ArrayList<>();
    if (message.controlId().isEmpty()) {
      faults.add(header.fault(Fault.Type.MISSING, 10, "expected a message control id"));
    }
    List<Item> items = new ArrayList<>();
    groups.forEach(group -> items.addAll(DataReader.read(group, reading, faults::add)));
    items.addAll(ScreenReader.read(message, groups, reading, items));
    return new Decoded(items, faults.stream().findFirst());
  }

  /** By its type, or by its content under any other type: an alarm sent as R01 is still one. */
  private static boolean saysAlarm(Message message) {
    // A status report (PCD-05) and an ACK quote the alarm's type and codes.
    if (message.type().equals("ACK") || message.trigger().equals("R41")) {
      return false;
    }
    for (int field = 7; field <= 11; field++) {
      // Also where a separator too many or too few has moved MSH-9.
      if (message.header().text(field, 2).equalsIgnoreCase("R40")) {
        return true;
      }
    }
    for (Segment segment : message.segments()) {
      boolean alarmRequest = segment.is("OBR") && isAlarmCode(segment.code(4));
      if (alarmRequest || (segment.is("OBX") && isAlarmRow(segment))) {
        return true;
      }
    }
    return message.header().raw(21).contains("IHE_PCD_ACM_001");
  }

  private static boolean isAlarmRow(Segment row) {
    String id = row.text(3);
    return id.equals(Mdc.ALARM.id()) || id.equals(Facet.PHASE.code().id());
  }

  private static boolean isAlarmCode(Code code) {
    return code.id().equals(Mdc.ALARM.id()) || code.id().equalsIgnoreCase("ALARM");
  }
}
