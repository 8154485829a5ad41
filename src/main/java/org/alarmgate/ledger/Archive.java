package org.alarmgate.ledger;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.UUID;
import java.util.function.Consumer;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Sighting;
import org.alarmgate.signal.Waveform;

/** Looks back at stored alarms. Thread-safe. */
public final class Archive {

  /**
   * An alarm after its last decided message.
   *
   * @param shadow the shadow model's verdict, if one ran
   */
  public record Entry(Outcome outcome, Optional<Assessment> shadow, List<Escalations.News> pages) {}

  /**
   * A decided message, without its bytes.
   *
   * @param sightings of its alarm, if it is the first
   */
  public record Past(Report report, Outcome outcome, List<Sighting> sightings) {}

  private static final int BATCH = 500;

  private final Database database;

  Archive(Database database) {
    this.database = database;
  }

  public void noteShadow(UUID alarmId, Assessment assessment) {
    OptionalDouble probability = assessment.probability();
    database.unsynced(
        () ->
            database.update(
                "INSERT INTO shadow_verdict VALUES (?, ?, ?, ?, ?) ON CONFLICT DO NOTHING",
                alarmId,
                assessment.verdict(),
                probability.isPresent() ? probability.getAsDouble() : null,
                assessment.reason(),
                assessment.model()));
  }

  public void note(UUID alarmId, Sighting sighting) {
    Assessment assessment = sighting.assessment();
    OptionalDouble probability = assessment.probability();
    database.unsynced(
        () ->
            database.update(
                "INSERT INTO sighting (alarm_id, type, after_ms, cause, verdict, probability, reason, model) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                alarmId,
                sighting.type(),
                sighting.after().toMillis(),
                sighting.cause(),
                assessment.verdict(),
                probability.isPresent() ? probability.getAsDouble() : null,
                assessment.reason(),
                assessment.model()));
  }

  /** In the order in which they were made. */
  public List<Sighting> sightings(UUID alarmId) {
    return database.transaction(
        () ->
            database.query(
                "SELECT * FROM sighting WHERE alarm_id = ? ORDER BY after_ms, id",
                row ->
                    new Sighting(
                        AlarmJson.word(Sighting.Type.class, row.getString("type")),
                        Duration.ofMillis(row.getLong("after_ms")),
                        Ledger.assessment(row),
                        row.getString("cause")),
                alarmId));
  }

  public List<Waveform> strip(UUID alarmId) {
    return database.transaction(() -> Strips.read(database, alarmId));
  }

  /** Gives every decided message of a period in the order of arrival, in constant memory. */
  public void replay(Instant from, Instant to, Consumer<Past> each) {
    record Row(long rowid, Report report, Outcome outcome) {}
    Instant at = from;
    long rowid = -1;
    while (true) {
      Object[] values = {at, rowid, to, BATCH};
      List<Row> rows =
          database.transaction(
              () ->
                  database.query(
                      "SELECT r.rowid AS n, "
                          + Ledger.REPORT_WITHOUT_MESSAGE
                          + ", "
                          + Ledger.OUTCOME
                          + " FROM report r JOIN alarm a ON a.id = r.alarm_id WHERE (r.received_at, r.rowid) > (?, ?) AND r.received_at < ? AND r.decided_at IS NOT NULL ORDER BY r.received_at, r.rowid LIMIT ?",
                      row -> {
                        Report report = Ledger.report(row);
                        return new Row(row.getLong("n"), report, Ledger.outcome(row, report));
                      },
                      values));
      for (Row row : rows) {
        each.accept(
            new Past(
                row.report(),
                row.outcome(),
                row.report().sequence() == 1 ? sightings(row.report().alarmId()) : List.of()));
        at = row.report().receivedAt();
        rowid = row.rowid();
      }
      if (rows.size() < BATCH) {
        return;
      }
    }
  }
}
