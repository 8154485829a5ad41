package org.alarmgate.ledger;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import org.alarmgate.ledger.sql.Database;

/** Deletes old alarms with all that belongs to them. Thread-safe. */
public final class Retention {
  /** Few enough that a new alarm never waits long for the ledger. */
  private static final int BATCH = 25;

  private final Database database;

  Retention(Database database) {
    this.database = database;
  }

  /**
   * Deletes the alarms last heard of before a time, except those that some destination is still
   * owed and those that a clinician has reviewed. Stops early if the thread is interrupted.
   *
   * @return how many
   */
  public long prune(Instant before) {
    // Outbox rows refer to reports.
    List<String> tables =
        database.transaction(database::tablesOfAlarms).stream()
            .sorted(Comparator.comparing("report"::equals))
            .toList();
    String kept =
        "EXISTS (SELECT 1 FROM outbox WHERE alarm_id = a.id AND state IN ('waiting', 'ready', 'parked')) OR EXISTS (SELECT 1 FROM review WHERE alarm_id = a.id)"
            + " OR EXISTS (SELECT 1 FROM receipt r JOIN spool s ON s.letter = r.id WHERE r.alarm_id = a.id)";
    record Old(String id, long updatedAt, long rowid, boolean kept) {}
    Old last = new Old("", Long.MIN_VALUE, 0, false);
    long pruned = 0;
    while (!Thread.currentThread().isInterrupted()) {
      Old after = last;
      List<Old> batch =
          database.unsynced(
              () -> {
                List<Old> old =
                    database.query(
                        "SELECT id, updated_at, rowid, "
                            + kept
                            + " FROM alarm a WHERE (updated_at, rowid) > (?, ?) AND updated_at < ? ORDER BY updated_at, rowid LIMIT ?",
                        row ->
                            new Old(
                                row.getString(1),
                                row.getLong(2),
                                row.getLong(3),
                                row.getBoolean(4)),
                        after.updatedAt(),
                        after.rowid(),
                        before,
                        BATCH);
                for (Old alarm : old.stream().filter(one -> !one.kept()).toList()) {
                  for (String table : tables) {
                    database.update("DELETE FROM " + table + " WHERE alarm_id = ?", alarm.id());
                  }
                  database.update("DELETE FROM alarm WHERE id = ?", alarm.id());
                }
                return old;
              });
      if (batch.isEmpty()) {
        break;
      }
      pruned += batch.stream().filter(one -> !one.kept()).count();
      last = batch.get(batch.size() - 1);
    }
    return pruned;
  }
}
