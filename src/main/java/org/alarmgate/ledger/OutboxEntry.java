package org.alarmgate.ledger;

import java.time.Instant;
import java.util.UUID;
import org.alarmgate.alarm.Priority;
import org.alarmgate.ledger.sql.Lease;

/**
 * A message that is ready for a destination: enough to queue it without holding its bytes.
 *
 * @param lease under which it was read, and may be sent
 */
public record OutboxEntry(
    long id, String destination, UUID alarmId, Priority urgency, Instant receivedAt, Lease lease) {
  public OutboxEntry(
      long id, String destination, UUID alarmId, Priority urgency, Instant receivedAt) {
    this(id, destination, alarmId, urgency, receivedAt, Lease.SINGLE_NODE);
  }
}
