package org.alarmgate.ledger;

import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import org.alarmgate.ledger.sql.Database;

/** Who saw or changed what. Nothing is ever taken from it. Thread-safe. */
public final class AuditTrail {
  /** One act. {@code subject} is what it was done to, such as an alarm's id. */
  public record Entry(Instant at, String who, String action, String subject, String detail) {}

  /** An entry and its place in the trail. */
  public record Numbered(long number, Entry entry) {}

  private final Database database;

  AuditTrail(Database database) {
    this.database = database;
  }

  public void add(Entry entry) {
    database.transaction(() -> write(database, entry));
  }

  /** Newest first, from below the number {@code before}. An empty text matches anything. */
  public List<Numbered> list(String who, String subject, long before, int limit) {
    return database.transaction(
        () ->
            database.query(
                "SELECT * FROM audit WHERE "
                    + (who.isEmpty() ? "''" : "who")
                    + " = ? AND "
                    + (subject.isEmpty() ? "''" : "subject")
                    + " = ? AND id < ? ORDER BY id DESC LIMIT ?",
                row ->
                    new Numbered(
                        row.getLong("id"),
                        new Entry(
                            Instant.ofEpochMilli(row.getLong("done_at")),
                            row.getString("who"),
                            row.getString("action"),
                            row.getString("subject"),
                            row.getString("detail"))),
                who,
                subject,
                before,
                limit));
  }

  static int write(Database database, Entry entry) throws SQLException {
    return database.update(
        "INSERT INTO audit (done_at, who, action, subject, detail) VALUES (?, ?, ?, ?, ?)",
        entry.at(),
        entry.who(),
        entry.action(),
        entry.subject(),
        entry.detail());
  }
}
