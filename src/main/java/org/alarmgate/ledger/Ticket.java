package org.alarmgate.ledger;

import java.time.Instant;
import java.util.UUID;
import org.alarmgate.alarm.Priority;

/** A message that is ready for a destination: enough to queue it without holding its bytes. */
public record Ticket(
    long id, String destination, UUID alarmId, Priority urgency, Instant receivedAt) {}
