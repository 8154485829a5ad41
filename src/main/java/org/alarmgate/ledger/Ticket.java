package org.alarmgate.ledger;

import java.time.Instant;
import java.util.UUID;
import org.alarmgate.alarm.Priority;

/**
 * A message that is ready for a destination: enough to queue it without holding its bytes.
 *
 * @param lease under which it was read, and may be sent
 */
public record Ticket(
    long id, String destination, UUID alarmId, Priority urgency, Instant receivedAt, Lease lease) {
  public Ticket(long id, String destination, UUID alarmId, Priority urgency, Instant receivedAt) {
    this(id, destination, alarmId, urgency, receivedAt, Lease.SOLE);
  }
}
