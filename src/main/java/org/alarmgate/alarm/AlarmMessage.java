package org.alarmgate.alarm;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.UUID;

/**
 * One message about an alarm, as it is stored before its ACK (S1).
 *
 * @param sequence counts the alarm's messages from 1
 * @param message the PCD-04 to send on
 * @param readable false for a message that goes on as it came (S2)
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
public record AlarmMessage(
    UUID alarmId, int sequence, Instant receivedAt, Alarm alarm, byte[] message, boolean readable) {
  /** The time of this phase: the monitor's, or else the arrival. */
  public OffsetDateTime time() {
    return alarm.time().orElse(receivedAt.atOffset(ZoneOffset.UTC));
  }

  /** When the alarm ended, if this message says that it has. */
  public Optional<OffsetDateTime> endTime() {
    return alarm.isOver() && alarm.phase() != Phase.START_ONLY
        ? Optional.of(time())
        : Optional.empty();
  }
}
