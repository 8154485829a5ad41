package org.alarmgate.ledger.query;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.ledger.AlarmRows;
import org.alarmgate.ledger.Compression;
import org.alarmgate.ledger.DeliveryRecord;
import org.alarmgate.ledger.Escalations;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.Outboxes;
import org.alarmgate.ledger.sql.Database;
import org.alarmgate.policy.Situation;

/** All that is stored of one alarm. Meant for a connection from {@link Ledger#read}. */
public final class AlarmDetails {
  /**
   * An alarm that lasts for hours repeats itself: this many of its first and last messages show.
   */
  private static final int EACH_END = 50;

  /**
   * A message in, and its outcome unless it still waits for one.
   *
   * @param repeats how many unchanged messages it stands for; 0 if it changed something
   */
  public record Received(AlarmMessage message, Optional<Outcome> outcome, int repeats) {}

  /** A page as it was worded. */
  public record Call(String recipient, String text, Instant madeAt) {}

  /**
   * One alarm.
   *
   * @param repeat its number among the alarms of its kind and bed within the policy's window
   * @param policy the text of the policy in force when it came
   * @param mode the setting then; empty if that is not on record
   * @param firstVerdict empty until there is one
   */
  public record Details(
      List<Received> received,
      List<DeliveryRecord> deliveries,
      List<Call> calls,
      List<Escalations.StatusChange> statusChanges,
      Optional<Assessment> shadow,
      Progress progress,
      int repeat,
      Optional<String> policy,
      Optional<String> mode,
      Optional<Assessment> firstVerdict) {
    public Received first() {
      return received.get(0);
    }
  }

  private final Database database;

  public AlarmDetails(Ledger ledger) {
    this.database = ledger.database();
  }

  public Optional<Details> of(UUID id) {
    return database.transaction(
        () -> {
          int last =
              database
                  .query(
                      "SELECT MAX(sequence) FROM report WHERE alarm_id = ?",
                      row -> row.getInt(1),
                      id)
                  .get(0);
          return last == 0 ? Optional.empty() : Optional.of(read(id, last - EACH_END));
        });
  }

  private Details read(UUID id, int tail) throws SQLException {
    List<Received> received =
        database.query(
            "SELECT "
                + AlarmRows.MESSAGE
                + ", "
                + AlarmRows.OUTCOME
                + ", r.repeats FROM report r JOIN alarm a ON a.id = r.alarm_id WHERE r.alarm_id = ? AND (r.sequence <= ? OR r.sequence > ?) ORDER BY r.sequence",
            AlarmDetails::received,
            id,
            EACH_END,
            tail);
    AlarmMessage first = received.get(0).message();
    return new Details(
        received,
        database.query(
            "SELECT "
                + Outboxes.ENTRY
                + ", state, attempts, tried_at, last_error, answer FROM outbox WHERE alarm_id = ? AND (sequence <= ? OR sequence > ?) ORDER BY id",
            DeliveryRecord::read,
            id,
            EACH_END,
            tail),
        database.query(
            "SELECT recipient, text, made_at FROM page WHERE alarm_id = ? ORDER BY made_at, position",
            row ->
                new Call(row.getString(1), row.getString(2), Instant.ofEpochMilli(row.getLong(3))),
            id),
        Escalations.statusChanges(database, id),
        database
            .query("SELECT * FROM shadow_verdict WHERE alarm_id = ?", AlarmRows::assessment, id)
            .stream()
            .findFirst(),
        Progress.read(database, id).orElseThrow(),
        database
            .query(
                "SELECT COUNT(*) FROM alarm WHERE received_at BETWEEN ? AND ? AND bed = ? AND kind = ?",
                row -> row.getInt(1),
                first.receivedAt().minus(Situation.REPEAT_WINDOW),
                first.receivedAt(),
                first.alarm().origin().bed().toString(),
                first.alarm().kind())
            .get(0),
        inForce("policy", first.receivedAt()),
        inForce("mode", first.receivedAt()),
        firstVerdict(database, id));
  }

  /** A held alarm's stored outcome has the verdict at its release, which may be a later one. */
  static Optional<Assessment> firstVerdict(Database database, UUID id) throws SQLException {
    List<Assessment> found =
        database.query(
            "SELECT s.* FROM sighting s JOIN report r ON r.alarm_id = s.alarm_id AND r.sequence = 1 WHERE s.alarm_id = ? AND s.type = 'judged' AND COALESCE(r.action, '') != 'forwarded' ORDER BY s.id",
            AlarmRows::assessment,
            id);
    return (found.isEmpty()
            ? database.query(
                "SELECT verdict, probability, reason, model FROM report WHERE alarm_id = ? AND sequence = 1 AND decided_at IS NOT NULL",
                AlarmRows::assessment,
                id)
            : found)
        .stream().findFirst();
  }

  private Optional<String> inForce(String subject, Instant at) throws SQLException {
    return database
        .query(
            "SELECT content FROM config_change WHERE subject = ? AND refusal = '' AND changed_at <= ? ORDER BY id DESC LIMIT 1",
            row -> row.getString(1),
            subject,
            at)
        .stream()
        .findFirst();
  }

  private static Received received(ResultSet row) throws SQLException {
    AlarmMessage report = AlarmRows.message(row);
    return new Received(
        report,
        row.getObject("decided_at") == null
            ? Optional.empty()
            : Optional.of(AlarmRows.outcome(row, report)),
        row.getInt("repeats"));
  }

  /**
   * The bytes that a receiver took. Empty if none did, or if the ledger's format did not keep them.
   */
  public Optional<byte[]> sent(long messageId) {
    return database
        .transaction(
            () ->
                database.query(
                    "SELECT sent FROM outbox WHERE id = ? AND sent IS NOT NULL",
                    row -> Compression.inflate(row.getBytes(1)),
                    messageId))
        .stream()
        .findFirst();
  }
}
