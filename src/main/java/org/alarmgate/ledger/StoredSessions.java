package org.alarmgate.ledger;

import java.sql.SQLException;
import java.time.Instant;
import java.util.Optional;
import org.alarmgate.ledger.sql.Database;

/** The console's sessions, which outlive a restart and are shared by a cluster. Thread-safe. */
public final class StoredSessions {
  /**
   * One sign-in.
   *
   * @param digest of its cookie
   * @param credential what it was opened with
   */
  public record Row(
      String digest,
      String csrf,
      String who,
      String roles,
      String credential,
      Instant began,
      Instant used) {
    public Row usedAt(Instant now) {
      return new Row(digest, csrf, who, roles, credential, began, now);
    }
  }

  private final Database database;

  StoredSessions(Database database) {
    this.database = database;
  }

  public void add(Row row) {
    database.transaction(
        () ->
            database.update(
                "INSERT INTO console_session VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING",
                row.digest(),
                row.csrf(),
                row.who(),
                row.roles(),
                row.credential(),
                row.began(),
                row.used()));
  }

  public Optional<Row> find(String digest) {
    return database
        .transaction(
            () ->
                database.query(
                    "SELECT * FROM console_session WHERE digest = ?",
                    row ->
                        new Row(
                            digest,
                            row.getString("csrf"),
                            row.getString("who"),
                            row.getString("roles"),
                            row.getString("credential"),
                            Instant.ofEpochMilli(row.getLong("began_at")),
                            Instant.ofEpochMilli(row.getLong("used_at"))),
                    digest))
        .stream()
        .findFirst();
  }

  public void use(String digest, Instant at) {
    database.unsynced(
        () ->
            database.update("UPDATE console_session SET used_at = ? WHERE digest = ?", at, digest));
  }

  public void remove(String digest) {
    database.transaction(
        () -> database.update("DELETE FROM console_session WHERE digest = ?", digest));
  }

  public void removeUnusedSince(Instant since) {
    database.unsynced(
        () -> database.update("DELETE FROM console_session WHERE used_at < ?", since));
  }

  /** Ends the sessions that a user began up to a time. Inside the caller's transaction. */
  static void removeOf(Database database, String who, Instant until) throws SQLException {
    database.update("DELETE FROM console_session WHERE who = ? AND began_at <= ?", who, until);
  }
}
