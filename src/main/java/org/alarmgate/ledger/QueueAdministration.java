package org.alarmgate.ledger;

import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.ledger.sql.Database;

/** What an operator sees of the queues and does to them. Thread-safe. */
public final class QueueAdministration {
  /** A later message of the row's alarm holds all that it said, and it would undo that one (S7). */
  private static final String OVERTAKEN =
      "EXISTS (SELECT 1 FROM outbox later WHERE later.alarm_id = outbox.alarm_id AND later.destination = outbox.destination AND later.sequence > outbox.sequence AND later.state IN ('ready', 'delivered'))";

  private static final String COLUMNS =
      Outboxes.ENTRY + ", state, attempts, tried_at, last_error, answer";

  private final Database database;

  QueueAdministration(Database database) {
    this.database = database;
  }

  /** Newest first. */
  public List<DeliveryRecord> parked(int limit) {
    return list("state = 'parked' ORDER BY id DESC LIMIT ?", limit);
  }

  public int parkedCount() {
    return count("state = 'parked'");
  }

  /**
   * What a destination has yet to get, oldest first, from after the message {@code afterId}. An
   * empty unit is any.
   */
  public List<DeliveryRecord> queue(String destination, String unit, long afterId, int limit) {
    return database.transaction(
        () ->
            database.query(
                "SELECT "
                    + COLUMNS
                    + " FROM outbox WHERE destination = ? AND id > ? AND id IN (SELECT id FROM outbox WHERE state = 'ready' UNION ALL SELECT id FROM outbox WHERE state = 'parked'"
                    + " UNION ALL SELECT o.id FROM report r JOIN outbox o ON o.alarm_id = r.alarm_id AND o.sequence = r.sequence WHERE r.decided_at IS NULL AND o.state = 'waiting')"
                    + " AND lower(?) IN ('', (SELECT lower(unit) FROM alarm a WHERE a.id = alarm_id)) ORDER BY id LIMIT ?",
                DeliveryRecord::read,
                destination,
                afterId,
                unit,
                limit));
  }

  public Optional<DeliveryRecord> find(long id) {
    return list("id = ?", id).stream().findFirst();
  }

  public boolean isOvertaken(long id) {
    return count("id = ? AND " + OVERTAKEN, id) > 0;
  }

  /** How many messages {@link #purge} would discard. */
  public int purgeable(String destination) {
    return count("state = 'ready' AND destination = ?", destination)
        + count("state = 'parked' AND destination = ?", destination);
  }

  /** Makes every parked message ready again, except those that have been overtaken. */
  public List<OutboxEntry> retryParked() {
    return database.unsynced(
        () -> {
          change("state = 'skipped', payload = NULL", "state = 'parked' AND " + OVERTAKEN);
          return change("state = 'ready'", "state = 'parked'");
        });
  }

  /** Makes a message ready again, unless it is still to be sent or has been overtaken. */
  public List<OutboxEntry> resend(long id) {
    return database.unsynced(
        () ->
            change(
                "state = 'ready'",
                "id = ? AND state IN ('parked', 'delivered', 'filtered', 'expired', 'discarded') AND NOT "
                    + OVERTAKEN,
                id));
  }

  public List<OutboxEntry> discard(long id, Instant at) {
    return database.unsynced(
        () ->
            change(
                "state = 'discarded', suspect = FALSE, tried_at = ?",
                "id = ? AND state IN ('ready', 'parked')",
                at,
                id));
  }

  /** Discards all that is ready or parked for a destination. */
  public List<OutboxEntry> purge(String destination, Instant at) {
    return database.unsynced(
        () -> {
          List<OutboxEntry> gone = new ArrayList<>();
          for (String state : List.of("ready", "parked")) {
            gone.addAll(
                change(
                    "state = 'discarded', suspect = FALSE, tried_at = ?",
                    "state = '" + state + "' AND destination = ?",
                    at,
                    destination));
          }
          return gone;
        });
  }

  public Set<String> paused() {
    return Set.copyOf(
        database.transaction(
            () -> database.query("SELECT destination FROM paused", row -> row.getString(1))));
  }

  public void setPaused(String destination, boolean paused) {
    database.transaction(
        () ->
            database.update(
                paused
                    ? "INSERT INTO paused VALUES (?) ON CONFLICT DO NOTHING"
                    : "DELETE FROM paused WHERE destination = ?",
                destination));
  }

  /**
   * The first message of each alarm that ended by {@code cutoff}, and of which a destination cannot
   * have seen anything.
   */
  public List<AlarmMessage> expirable(String destination, Instant cutoff) {
    return database.transaction(
        () ->
            database.query(
                "SELECT "
                    + AlarmRows.MESSAGE_WITHOUT_BYTES
                    + " FROM outbox o JOIN report r ON r.alarm_id = o.alarm_id AND r.sequence = 1 JOIN alarm a ON a.id = o.alarm_id"
                    + " WHERE o.state = 'ready' AND o.sequence = 1 AND o.destination = ? AND o.payload IS NULL AND o.late_ms IS NULL AND o.sent IS NULL AND a.ended AND a.updated_at <= ? AND "
                    + database.lease().covers()
                    + " ORDER BY o.id",
                AlarmRows::messageWithoutBytes,
                destination,
                cutoff));
  }

  public void expire(String destination, Collection<UUID> alarmIds, Instant at) {
    database.unsynced(
        () -> {
          for (UUID alarmId : alarmIds) {
            database.update(
                "UPDATE outbox SET state = 'expired', tried_at = ? WHERE alarm_id = ? AND destination = ? AND state = 'ready'",
                at,
                alarmId,
                destination);
          }
          return alarmIds.size();
        });
  }

  private List<OutboxEntry> change(String assignments, String condition, Object... values)
      throws SQLException {
    return database
        .query(
            "UPDATE outbox SET "
                + assignments
                + " WHERE "
                + condition
                + " AND "
                + Outboxes.leased(database)
                + " RETURNING "
                + Outboxes.ENTRY,
            row -> Outboxes.entry(row, database.lease()),
            values)
        .stream()
        .sorted(Comparator.comparingLong(OutboxEntry::id))
        .toList();
  }

  private List<DeliveryRecord> list(String condition, Object... values) {
    return database.transaction(
        () ->
            database.query(
                "SELECT " + COLUMNS + " FROM outbox WHERE " + condition,
                DeliveryRecord::read,
                values));
  }

  private int count(String condition, Object... values) {
    return database.transaction(
        () ->
            database
                .query(
                    "SELECT COUNT(*) FROM outbox WHERE " + condition, row -> row.getInt(1), values)
                .get(0));
  }
}
