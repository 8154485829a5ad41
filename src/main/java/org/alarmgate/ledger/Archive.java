package org.alarmgate.ledger;

import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.UUID;
import java.util.function.Consumer;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.HoldEvent;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.ledger.sql.Database;
import org.alarmgate.signal.Waveform;

/** Looks back at stored alarms. Thread-safe. */
public final class Archive {

  /**
   * An alarm after its last decided message.
   *
   * @param shadow the shadow model's verdict, if one ran
   */
  public record Entry(
      Outcome outcome, Optional<Assessment> shadow, List<Escalations.StatusChange> pages) {}

  /**
   * A decided message, without its bytes.
   *
   * @param holdEvents of its alarm, if it is the first
   */
  public record PastMessage(AlarmMessage message, Outcome outcome, List<HoldEvent> holdEvents) {}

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

  public void note(UUID alarmId, HoldEvent event) {
    Assessment assessment = event.assessment();
    OptionalDouble probability = assessment.probability();
    database.unsynced(
        () ->
            database.update(
                "INSERT INTO sighting (alarm_id, type, after_ms, cause, verdict, probability, reason, model) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                alarmId,
                event.type(),
                event.after().toMillis(),
                event.cause(),
                assessment.verdict(),
                probability.isPresent() ? probability.getAsDouble() : null,
                assessment.reason(),
                assessment.model()));
  }

  /** In the order in which they were made. */
  public List<HoldEvent> holdEvents(UUID alarmId) {
    return database.transaction(
        () ->
            database.query(
                "SELECT * FROM sighting WHERE alarm_id = ? ORDER BY after_ms, id",
                row ->
                    new HoldEvent(
                        HoldEvent.Type.parse(row.getString("type"))
                            .orElseThrow(
                                () -> new SQLException("unknown hold event in the ledger")),
                        Duration.ofMillis(row.getLong("after_ms")),
                        AlarmRows.assessment(row),
                        row.getString("cause")),
                alarmId));
  }

  public List<Waveform> strip(UUID alarmId) {
    return database.transaction(() -> Strips.read(database, alarmId));
  }

  /** Gives every decided message of a period in the order of arrival, in constant memory. */
  public void replay(Instant from, Instant to, Consumer<PastMessage> each) {
    record Row(long rowid, AlarmMessage report, Outcome outcome) {}
    Instant at = from;
    long rowid = -1;
    while (true) {
      Object[] values = {at, rowid, to, BATCH};
      List<Row> rows =
          database.transaction(
              () ->
                  database.query(
                      "SELECT r.rowid AS n, "
                          + AlarmRows.MESSAGE_WITHOUT_BYTES
                          + ", "
                          + AlarmRows.OUTCOME
                          + " FROM report r JOIN alarm a ON a.id = r.alarm_id WHERE (r.received_at, r.rowid) > (?, ?) AND r.received_at < ? AND r.decided_at IS NOT NULL ORDER BY r.received_at, r.rowid LIMIT ?",
                      row -> {
                        AlarmMessage report = AlarmRows.messageWithoutBytes(row);
                        return new Row(row.getLong("n"), report, AlarmRows.outcome(row, report));
                      },
                      values));
      for (Row row : rows) {
        each.accept(
            new PastMessage(
                row.report(),
                row.outcome(),
                row.report().sequence() == 1 ? holdEvents(row.report().alarmId()) : List.of()));
        at = row.report().receivedAt();
        rowid = row.rowid();
      }
      if (rows.size() < BATCH) {
        return;
      }
    }
  }
}
