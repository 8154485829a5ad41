package org.alarmgate.ledger;

import java.time.Instant;
import java.util.List;
import org.alarmgate.ledger.sql.Database;

/** The record of edits to the configuration. Thread-safe. */
public final class ConfigChanges {
  /**
   * One version of a file or set of files.
   *
   * @param subject such as {@code policy}
   * @param refusal why it was not taken; empty when it was
   */
  public record Change(Instant at, String subject, String refusal, String content) {}

  private final Database database;

  ConfigChanges(Database database) {
    this.database = database;
  }

  /** Adds a change, unless it is just what was last recorded of its subject. */
  public void add(Change change) {
    database.unsynced(
        () -> {
          boolean known =
              database
                  .query(
                      "SELECT refusal = ? AND content = ? FROM config_change WHERE subject = ? ORDER BY id DESC LIMIT 1",
                      row -> row.getBoolean(1),
                      change.refusal(),
                      change.content(),
                      change.subject())
                  .contains(true);
          return known
              ? 0
              : database.update(
                  "INSERT INTO config_change (changed_at, subject, refusal, content) VALUES (?, ?, ?, ?)",
                  change.at(),
                  change.subject(),
                  change.refusal(),
                  change.content());
        });
  }

  /** Newest first. */
  public List<Change> list(int limit) {
    return read("ORDER BY id DESC LIMIT ?", limit);
  }

  /** The edits that were refused, and that no later one of their subject has followed. */
  public List<Change> refused() {
    return read(
        "WHERE id IN (SELECT MAX(id) FROM config_change GROUP BY subject) AND refusal != '' ORDER BY id DESC");
  }

  private List<Change> read(String clause, Object... values) {
    return database.transaction(
        () ->
            database.query(
                "SELECT * FROM config_change " + clause,
                row ->
                    new Change(
                        Instant.ofEpochMilli(row.getLong("changed_at")),
                        row.getString("subject"),
                        row.getString("refusal"),
                        row.getString("content")),
                values));
  }
}
