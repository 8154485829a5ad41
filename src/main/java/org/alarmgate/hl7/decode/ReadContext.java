package org.alarmgate.hl7.decode;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Optional;
import org.alarmgate.alarm.Bed;
import org.alarmgate.feed.Dialect;
import org.alarmgate.feed.Vocabulary;
import org.alarmgate.hl7.Message;
import org.alarmgate.hl7.Segment;

/**
 * The setting in which one message is read.
 *
 * @param zone of its times that have no offset
 * @param address its sender's IP address; empty for a file
 */
public record ReadContext(Dialect dialect, ZoneId zone, String address) {
  public static final ReadContext PLAIN = new ReadContext(Dialect.STANDARD, ZoneOffset.UTC, "");

  Vocabulary vocabulary() {
    return dialect.vocabulary();
  }

  Bed bed(Optional<Segment> pv1, int field) {
    Bed written =
        pv1.map(
                s ->
                    new Bed(s.text(field, 1), s.text(field, 2), s.text(field, 3), s.text(field, 4)))
            .orElse(Bed.NONE);
    return dialect.beds().apply(written, address);
  }

  /** MSH-3, or the dialect's name for a sender that gives none. */
  String sender(Message message) {
    String sender = Group.joined(message.header().components(3));
    return sender.isEmpty() && !dialect.matches().isEmpty() ? dialect.name() : sender;
  }
}
