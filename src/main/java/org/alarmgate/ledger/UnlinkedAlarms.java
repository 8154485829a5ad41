package org.alarmgate.ledger;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.alarmgate.ledger.sql.Database;

/** The alarms that an EHR has taken without a Patient or an Encounter. Thread-safe. */
public final class UnlinkedAlarms {
  /** The last message of the newest alarm with one key. */
  public record Newest(String key, OutboxEntry entry) {}

  private final Database database;

  UnlinkedAlarms(Database database) {
    this.database = database;
  }

  /** Of the greatest key that is less than {@code key}. */
  public Optional<Newest> newestBelow(String destination, String key) {
    return database
        .transaction(
            () ->
                database.query(
                    "SELECT unlinked_key, "
                        + Outboxes.ENTRY
                        + " FROM outbox"
                        + database.syntax().indexedBy("outbox_unlinked")
                        + " WHERE destination = ? AND unlinked IS NOT NULL AND unlinked_key < ? AND "
                        + Outboxes.leased(database)
                        + " ORDER BY unlinked_key DESC, id DESC LIMIT 1",
                    row -> new Newest(row.getString(1), Outboxes.entry(row, database.lease())),
                    destination,
                    key))
        .stream()
        .findFirst();
  }

  /** Empty if its alarm has been deleted since. */
  public byte[] sent(OutboxEntry entry) {
    return database
        .transaction(
            () ->
                database.query(
                    "SELECT sent FROM outbox WHERE id = ?",
                    row -> Compression.inflate(row.getBytes(1)),
                    entry.id()))
        .stream()
        .findFirst()
        .orElse(new byte[0]);
  }

  /** How many alarms there are for each cause, the commonest first. */
  public List<Map.Entry<String, Long>> counts(String destination) {
    return database.transaction(
        () ->
            database.query(
                "SELECT unlinked, COUNT(*) FROM outbox"
                    + database.syntax().indexedBy("outbox_unlinked")
                    + " WHERE destination = ? AND unlinked IS NOT NULL GROUP BY unlinked ORDER BY 2 DESC, 1",
                row -> Map.entry(row.getString(1), row.getLong(2)),
                destination));
  }
}
