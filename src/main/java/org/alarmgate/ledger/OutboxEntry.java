package org.alarmgate.ledger;

import java.time.Instant;
import java.util.UUID;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.Priority;
import org.alarmgate.alarm.Words;
import org.alarmgate.ledger.sql.Lease;

/**
 * A message that is ready for a destination: enough to queue it without holding its bytes. Its
 * destination, alarm and sequence identify it.
 *
 * @param id of its row; 0 for one that goes out before the ledger has it
 * @param sourceKey is the same for alarms that a receiver could take for one another; 0 if unknown
 * @param lease under which it may be sent
 */
public record OutboxEntry(
    long id,
    String destination,
    UUID alarmId,
    int sequence,
    Type type,
    Priority urgency,
    long sourceKey,
    Instant receivedAt,
    Lease lease) {
  /** What a message says, as far as its place in a queue goes. */
  public enum Type {
    CHANGE,
    /** Nothing new, so a newer one can take its place. */
    REPEAT,
    END;

    @Override
    public String toString() {
      return Words.of(this);
    }
  }

  public static OutboxEntry unstored(
      AlarmMessage message, String destination, Type type, Priority urgency, Lease lease) {
    return new OutboxEntry(
        0,
        destination,
        message.alarmId(),
        message.sequence(),
        type,
        urgency,
        sourceKey(message.alarm()),
        message.receivedAt(),
        lease);
  }

  public boolean isStored() {
    return id != 0;
  }

  /** Many monitors give a new alarm the id of one that has ended. */
  static long sourceKey(Alarm alarm) {
    String id = alarm.id().value().isEmpty() ? alarm.kind().toString() : alarm.id().value();
    return ((long) (alarm.origin().sender() + "|" + alarm.origin().bed()).hashCode() << 32)
        + id.hashCode();
  }
}
