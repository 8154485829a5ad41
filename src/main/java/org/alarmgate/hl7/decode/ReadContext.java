package org.alarmgate.hl7.decode;

import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.alarmgate.alarm.Bed;
import org.alarmgate.feed.Dialect;
import org.alarmgate.feed.FieldPath;
import org.alarmgate.feed.Vocabulary;
import org.alarmgate.hl7.Message;
import org.alarmgate.hl7.Segment;

/**
 * The setting in which one message is read.
 *
 * @param clock has the zone of its times that have no offset
 * @param address its sender's IP address; empty for a file
 */
public record ReadContext(Dialect dialect, Clock clock, String address) {
  public static final ReadContext PLAIN =
      new ReadContext(Dialect.STANDARD, Clock.fixed(Instant.EPOCH, ZoneOffset.UTC), "");

  Vocabulary vocabulary() {
    return dialect.vocabulary();
  }

  /** {@code field} is 3 for the bed, or 6 for the one before a transfer. */
  Bed bed(Message message, Optional<Segment> pv1, int field) {
    Map<String, FieldPath> paths = dialect.beds().fields();
    Bed written =
        pv1.map(
                s ->
                    new Bed(
                        place(s, field, 1),
                        place(s, field, 2),
                        place(s, field, 3),
                        facility(s, field)))
            .orElse(Bed.NONE);
    if (!paths.isEmpty() && field == 3) {
      UnaryOperator<String> part =
          name ->
              Optional.ofNullable(paths.get(name))
                  .map(path -> value(message, pv1, path))
                  .orElse("");
      Bed found =
          new Bed(part.apply("unit"), part.apply("room"), part.apply("bed"), written.facility());
      written = found.isKnown() ? found : written;
    }
    return dialect.beds().apply(written, address);
  }

  /**
   * From {@code own} if the path is in a segment of its name, and else from the message's first.
   */
  static String value(Message message, Optional<Segment> own, FieldPath path) {
    return own.filter(segment -> segment.is(path.segment()))
        .or(() -> message.first(path.segment()))
        .map(
            segment -> {
              List<String> parts = segment.subcomponents(path.field(), path.component());
              return path.subcomponent() == 0
                  ? String.join("&", parts)
                  : parts.stream().skip(path.subcomponent() - 1L).findFirst().orElse("");
            })
        .orElse("");
  }

  /**
   * With all its subcomponents, since they may be all that tells two beds apart (S8). Those of an
   * HD only name it again, and zeros at the end say nothing.
   */
  private static String place(Segment pv1, int field, int component) {
    String first = pv1.text(field, component);
    List<String> parts =
        pv1.hasSubcomponents(field) ? pv1.subcomponents(field, component) : List.of();
    boolean isDesignator =
        parts.size() == 3
            && !first.isEmpty()
            && parts.get(2).matches("ISO|UUID|GUID|URI|DNS|EUI-64|L");
    int count = parts.size();
    while (count > 1 && parts.get(count - 1).matches("0?")) {
      count--;
    }
    return count < 2 || isDesignator ? first : String.join("&", parts.subList(0, count));
  }

  private static String facility(Segment pv1, int field) {
    String name = pv1.text(field, 4);
    return name.isEmpty() && pv1.hasSubcomponents(field)
        ? pv1.subcomponents(field, 4).stream().skip(1).findFirst().orElse("")
        : name;
  }

  /** MSH-3, or the dialect's name for a sender that gives none. */
  String sender(Message message) {
    String sender = Group.joined(message.header().components(3));
    return sender.isEmpty() && !dialect.matches().isEmpty() ? dialect.name() : sender;
  }
}
