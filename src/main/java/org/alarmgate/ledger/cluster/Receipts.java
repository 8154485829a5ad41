package org.alarmgate.ledger.cluster;

import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.ledger.AlarmRows;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.OutboxEntry;
import org.alarmgate.ledger.Routing;
import org.alarmgate.ledger.sql.Database;

/** Which envelopes a ledger has taken. Thread-safe. */
public final class Receipts {
  /** Far longer than Kafka keeps an envelope. One that led to an alarm lasts as long as that. */
  private static final Duration BARE_LIFE = Duration.ofDays(7);

  private static final int BATCH = 50;

  private final Ledger ledger;
  private final Database database;

  public Receipts(Ledger ledger) {
    this.ledger = ledger;
    this.database = ledger.database();
  }

  /** What a ledger knows of an envelope. */
  public enum Status {
    NEW,
    STORED,
    /** Its sender gave up waiting, and another node has since been sent the same. */
    DUPLICATE
  }

  /** As {@link Ledger#accept}, with a receipt for the envelope in the same transaction. */
  public List<OutboxEntry> accept(AlarmMessage message, Routing routing, EnvelopeHeader envelope) {
    return database.unsynced(
        () -> {
          ledger.insert(message);
          write(envelope, message);
          return ledger.outboxes().reserve(message, routing, envelope.paged());
        });
  }

  public Status status(EnvelopeHeader envelope) {
    List<Boolean> same =
        database.transaction(
            () ->
                database.query(
                    "SELECT id = ? FROM receipt WHERE id = ? OR (digest = ? AND digest != '' AND node != ? AND posted_at >= ?)",
                    row -> row.getBoolean(1),
                    envelope.id(),
                    envelope.id(),
                    envelope.digest(),
                    envelope.node(),
                    envelope.earliest()));
    return same.isEmpty() ? Status.NEW : same.contains(true) ? Status.STORED : Status.DUPLICATE;
  }

  /** For an envelope that leads to no stored message. */
  public void note(EnvelopeHeader envelope) {
    database.unsynced(
        () ->
            database.update(
                "INSERT INTO receipt (id, node, digest, posted_at) VALUES (?, ?, '', ?) ON CONFLICT DO NOTHING",
                envelope.id(),
                envelope.node(),
                envelope.millis()));
  }

  /** Of the envelopes that have been taken, whether every pager is done with each. */
  public Map<UUID, Boolean> settled(List<UUID> envelopes) {
    return database.transaction(
        () -> {
          Map<UUID, Boolean> found = new HashMap<>();
          for (int from = 0; from < envelopes.size(); from += BATCH) {
            List<UUID> some = envelopes.subList(from, Math.min(envelopes.size(), from + BATCH));
            database
                .query(
                    "SELECT r.id, NOT EXISTS (SELECT 1 FROM outbox o WHERE o.alarm_id = r.alarm_id AND o.sequence = r.sequence AND o.role = 'pager' AND o.state IN ('waiting', 'ready')) FROM receipt r WHERE r.id IN (?"
                        + ", ?".repeat(some.size() - 1)
                        + ")",
                    row -> Map.entry(UUID.fromString(row.getString(1)), row.getBoolean(2)),
                    some.toArray())
                .forEach(each -> found.put(each.getKey(), each.getValue()));
          }
          return found;
        });
  }

  /** The end of the alarm that an envelope was about, once it has one. */
  public Optional<Outcome> end(UUID envelope) {
    return database
        .transaction(
            () ->
                database.query(
                    "SELECT "
                        + AlarmRows.MESSAGE
                        + ", "
                        + AlarmRows.OUTCOME
                        + " FROM receipt l JOIN alarm a ON a.id = l.alarm_id JOIN report r ON r.alarm_id = a.id WHERE l.id = ? AND r.ended IS NOT NULL ORDER BY r.sequence LIMIT 1",
                    row -> AlarmRows.outcome(row, AlarmRows.message(row)),
                    envelope))
        .stream()
        .findFirst();
  }

  /** The node that took an alarm's latest message, and so has its reporter's connection. */
  public Optional<String> node(UUID alarmId) {
    return database
        .transaction(
            () ->
                database.query(
                    "SELECT node FROM receipt WHERE alarm_id = ? ORDER BY sequence DESC LIMIT 1",
                    row -> row.getString(1),
                    alarmId))
        .stream()
        .findFirst();
  }

  public void prune(Instant now) {
    database.unsynced(
        () ->
            database.update(
                "DELETE FROM receipt WHERE alarm_id IS NULL AND posted_at < ?",
                now.minus(BARE_LIFE)));
  }

  private void write(EnvelopeHeader envelope, AlarmMessage report) throws SQLException {
    database.update(
        "INSERT INTO receipt VALUES (?, ?, ?, ?, ?, ?)",
        envelope.id(),
        envelope.node(),
        envelope.digest(),
        envelope.millis(),
        report.alarmId(),
        report.sequence());
  }
}
