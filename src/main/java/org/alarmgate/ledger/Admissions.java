package org.alarmgate.ledger;

import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Patient;
import org.alarmgate.feed.Census;

/** The stored {@link Census}. Thread-safe. */
public final class Admissions {
  private final Database database;

  Admissions(Database database) {
    this.database = database;
  }

  public Census census() {
    Census census = new Census();
    database
        .transaction(
            () ->
                database.query(
                    "SELECT * FROM admission ORDER BY rowid",
                    row ->
                        new Census.Admission(
                            new Bed(
                                row.getString("unit"),
                                row.getString("room"),
                                row.getString("bed"),
                                row.getString("facility")),
                            new Patient(row.getString("patient"), row.getString("authority")))))
        .forEach(census::add);
    return census;
  }

  public void apply(Census.Change change) {
    database.unsynced(
        () -> {
          for (Census.Admission ended : change.ended()) {
            database.update("DELETE FROM admission WHERE patient = ?", ended.patient().id());
          }
          if (change.begun().isEmpty()) {
            return 0;
          }
          Patient patient = change.begun().get().patient();
          Bed bed = change.begun().get().bed();
          return database.update(
              "INSERT OR REPLACE INTO admission VALUES (?, ?, ?, ?, ?, ?)",
              patient.id(),
              patient.authority(),
              bed.unit(),
              bed.room(),
              bed.bed(),
              bed.facility());
        });
  }
}
