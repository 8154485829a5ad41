package org.alarmgate.ledger.query;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.alarmgate.ledger.DeliveryRecord;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.OutboxEntry;
import org.alarmgate.ledger.Outboxes;
import org.alarmgate.ledger.sql.Database;

/**
 * What the destinations have not taken, or have put in no chart. Meant for a connection from {@link
 * Ledger#read}.
 */
public final class Backlog {
  /** The messages that one destination is owed of one unit. */
  public record Queue(String destination, String unit, long waiting, long parked, Instant oldest) {}

  /**
   * One unit's alarms that an EHR has, for one cause, in no chart. {@code example} is one of them.
   */
  public record Unlinked(
      String destination, String unit, String cause, long alarms, Instant last, UUID example) {}

  /** Each half has an index of its own. */
  private static final String OWED =
      "(SELECT id FROM outbox WHERE state = 'ready' UNION ALL SELECT id FROM outbox WHERE state = 'parked')";

  /** How far back a delivery is looked for, in messages to all destinations. */
  private static final int RECENT = 5000;

  private final Database database;

  public Backlog(Ledger ledger) {
    this.database = ledger.database();
  }

  public List<Queue> queues() {
    return database.transaction(
        () ->
            database.query(
                "SELECT destination, unit, SUM(CAST(state = 'ready' AS INT)), SUM(CAST(state = 'parked' AS INT)), MIN(o.received_at) FROM outbox o"
                    + database.syntax().orderedJoin()
                    + "alarm a ON a.id = o.alarm_id WHERE o.id IN "
                    + OWED
                    + " GROUP BY destination, unit ORDER BY destination, unit",
                row ->
                    new Queue(
                        row.getString(1),
                        row.getString(2),
                        row.getLong(3),
                        row.getLong(4),
                        Instant.ofEpochMilli(row.getLong(5)))));
  }

  public List<Unlinked> unlinked() {
    return database.transaction(
        () ->
            database.query(
                "SELECT destination, unit, unlinked, COUNT(*), MAX(a.received_at), MAX(a.id) FROM outbox o"
                    + database.syntax().indexedBy("outbox_unlinked")
                    + database.syntax().orderedJoin()
                    + "alarm a ON a.id = o.alarm_id WHERE unlinked IS NOT NULL GROUP BY destination, unit, unlinked ORDER BY unit, destination, 4 DESC",
                row ->
                    new Unlinked(
                        row.getString(1),
                        row.getString(2),
                        row.getString(3),
                        row.getLong(4),
                        Instant.ofEpochMilli(row.getLong(5)),
                        UUID.fromString(row.getString(6)))));
  }

  /** Of the messages that a destination has not taken, the one that was tried last. */
  public Optional<DeliveryRecord> lastFailure(String destination) {
    return database
        .transaction(
            () ->
                database.query(
                    "SELECT "
                        + Outboxes.ENTRY
                        + ", state, attempts, tried_at, last_error, answer FROM outbox WHERE id IN "
                        + OWED
                        + " AND destination = ? AND last_error IS NOT NULL ORDER BY tried_at DESC LIMIT 1",
                    DeliveryRecord::read,
                    destination))
        .stream()
        .findFirst();
  }

  /** Whether a destination has taken any message since this one was made. */
  public boolean hasTakenSince(OutboxEntry entry) {
    return !database
        .transaction(
            () ->
                database.query(
                    "SELECT 1 FROM outbox WHERE id > (SELECT MAX(id) FROM outbox) - ? AND destination = ? AND state = 'delivered' AND tried_at > ? AND id > ? LIMIT 1",
                    row -> true,
                    RECENT,
                    entry.destination(),
                    entry.receivedAt(),
                    entry.id()))
        .isEmpty();
  }
}
