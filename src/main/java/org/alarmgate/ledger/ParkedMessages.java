package org.alarmgate.ledger;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import org.alarmgate.ledger.sql.Database;
import org.alarmgate.ledger.sql.Lease;
import org.jspecify.annotations.Nullable;

/** The messages that a destination has refused for good. Thread-safe. */
public final class ParkedMessages {
  /**
   * A parked message.
   *
   * @param answer the destination's own words, such as an OperationOutcome
   */
  public record Parked(OutboxEntry entry, int sequence, Instant at, String error, String answer) {}

  private final Database database;

  ParkedMessages(Database database) {
    this.database = database;
  }

  public void park(
      OutboxEntry entry, Instant at, byte @Nullable [] payload, String error, String answer) {
    database.transaction(
        () ->
            database.update(
                "UPDATE outbox SET state = 'parked', attempts = attempts + 1, tried_at = ?, last_error = ?, answer = ?, payload = COALESCE(payload, ?) WHERE id = ?",
                at,
                error,
                answer,
                payload,
                entry.id()));
  }

  /** Newest first. */
  public List<Parked> list(int limit) {
    return database.transaction(
        () ->
            database.query(
                "SELECT "
                    + Outboxes.ENTRY
                    + ", sequence, tried_at, last_error, answer FROM outbox WHERE state = 'parked' ORDER BY id DESC LIMIT ?",
                row ->
                    new Parked(
                        Outboxes.entry(row, Lease.SINGLE_NODE),
                        row.getInt("sequence"),
                        Instant.ofEpochMilli(row.getLong("tried_at")),
                        row.getString("last_error"),
                        row.getString("answer")),
                limit));
  }

  public int count() {
    return database.transaction(
        () ->
            database
                .query("SELECT COUNT(*) FROM outbox WHERE state = 'parked'", row -> row.getInt(1))
                .get(0));
  }

  /**
   * Makes every parked message ready again, except those that a later message of their alarm has
   * overtaken: that one holds all they said, and they would undo it (S7).
   */
  public List<OutboxEntry> retry() {
    return database.transaction(
        () -> {
          database.update(
              "UPDATE outbox SET state = 'skipped', payload = NULL WHERE state = 'parked' AND "
                  + Outboxes.leased(database)
                  + " AND EXISTS (SELECT 1 FROM outbox later WHERE later.alarm_id = outbox.alarm_id AND later.destination = outbox.destination AND later.sequence > outbox.sequence AND later.state IN ('ready', 'delivered'))");
          return database
              .query(
                  "UPDATE outbox SET state = 'ready' WHERE state = 'parked' AND "
                      + Outboxes.leased(database)
                      + " RETURNING "
                      + Outboxes.ENTRY,
                  row -> Outboxes.entry(row, database.lease()))
              .stream()
              .sorted(Comparator.comparingLong(OutboxEntry::id))
              .toList();
        });
  }
}
