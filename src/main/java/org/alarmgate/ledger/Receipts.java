package org.alarmgate.ledger;

import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.alarmgate.alarm.Outcome;

/** Which letters a ledger has taken. Thread-safe. */
public final class Receipts {
  /** Far longer than Kafka keeps a letter. One that led to an alarm lasts as long as that. */
  private static final Duration BARE_LIFE = Duration.ofDays(7);

  private static final int BATCH = 50;

  private final Database database;

  Receipts(Database database) {
    this.database = database;
  }

  /** What a ledger knows of a letter. */
  public enum Standing {
    NEW,
    TAKEN,
    /** Its sender gave up waiting, and another node has since been sent the same. */
    OVERTAKEN
  }

  public Standing standing(Postmark letter) {
    List<Boolean> same =
        database.transaction(
            () ->
                database.query(
                    "SELECT id = ? FROM receipt WHERE id = ? OR (digest = ? AND digest != '' AND node != ? AND posted_at >= ?)",
                    row -> row.getBoolean(1),
                    letter.id(),
                    letter.id(),
                    letter.digest(),
                    letter.node(),
                    letter.earliest()));
    return same.isEmpty()
        ? Standing.NEW
        : same.contains(true) ? Standing.TAKEN : Standing.OVERTAKEN;
  }

  /** For a letter that leads to no stored message. */
  public void note(Postmark letter) {
    database.unsynced(
        () ->
            database.update(
                "INSERT INTO receipt (id, node, digest, posted_at) VALUES (?, ?, '', ?) ON CONFLICT DO NOTHING",
                letter.id(),
                letter.node(),
                letter.millis()));
  }

  /** Of the letters that have been taken, whether every pager is done with each. */
  public Map<UUID, Boolean> settled(List<UUID> letters) {
    return database.transaction(
        () -> {
          Map<UUID, Boolean> found = new HashMap<>();
          for (int from = 0; from < letters.size(); from += BATCH) {
            List<UUID> some = letters.subList(from, Math.min(letters.size(), from + BATCH));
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

  /** The end of the alarm that a letter was about, once it has one. */
  public Optional<Outcome> end(UUID letter) {
    return database
        .transaction(
            () ->
                database.query(
                    "SELECT "
                        + Ledger.REPORT
                        + ", "
                        + Ledger.OUTCOME
                        + " FROM receipt l JOIN alarm a ON a.id = l.alarm_id JOIN report r ON r.alarm_id = a.id WHERE l.id = ? AND r.ended IS NOT NULL ORDER BY r.sequence LIMIT 1",
                    row -> Ledger.outcome(row, Ledger.report(row)),
                    letter))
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

  static void write(Database database, Postmark letter, Report report) throws SQLException {
    database.update(
        "INSERT INTO receipt VALUES (?, ?, ?, ?, ?, ?)",
        letter.id(),
        letter.node(),
        letter.digest(),
        letter.millis(),
        report.alarmId(),
        report.sequence());
  }
}
