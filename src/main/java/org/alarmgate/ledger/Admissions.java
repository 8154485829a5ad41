package org.alarmgate.ledger;

import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Patient;
import org.alarmgate.feed.Census;
import org.alarmgate.ledger.sql.Database;

/** The stored {@link Census}. Thread-safe. */
public final class Admissions {
  private final Database database;

  public Admissions(Database database) {
    this.database = database;
  }

  /** Replaces what {@code census} holds, and gives it back. */
  public Census loadInto(Census census) {
    census.replace(database.transaction(this::read));
    return census;
  }

  public void apply(Census.Change change) {
    database.unsynced(() -> write(change));
  }

  public List<Census.Admission> read() throws SQLException {
    return database.query(
        "SELECT * FROM admission ORDER BY rowid",
        row ->
            new Census.Admission(
                new Bed(
                    row.getString("unit"),
                    row.getString("room"),
                    row.getString("bed"),
                    row.getString("facility")),
                AlarmJson.patient(
                    row.getString("patient"),
                    row.getString("authority"),
                    row.getString("identifiers"))));
  }

  public int write(Census.Change change) throws SQLException {
    for (Census.Admission gone :
        Stream.concat(change.ended().stream(), change.begun().stream()).toList()) {
      database.update(
          "DELETE FROM admission WHERE patient = ? AND authority = ? AND unit = ? AND room = ? AND bed = ? AND facility = ?",
          gone.patient().id(),
          gone.patient().authority(),
          gone.bed().unit(),
          gone.bed().room(),
          gone.bed().bed(),
          gone.bed().facility());
    }
    if (change.begun().isEmpty()) {
      return 0;
    }
    Patient patient = change.begun().get().patient();
    Bed bed = change.begun().get().bed();
    return database.update(
        "INSERT INTO admission (patient, authority, identifiers, unit, room, bed, facility) VALUES (?, ?, ?, ?, ?, ?, ?)",
        patient.id(),
        patient.authority(),
        AlarmJson.identifiers(patient),
        bed.unit(),
        bed.room(),
        bed.bed(),
        bed.facility());
  }
}
