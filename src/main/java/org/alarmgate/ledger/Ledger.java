package org.alarmgate.ledger;

import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Motion;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.alarm.Words;
import org.alarmgate.signal.Waveform;

/**
 * Alarms, their messages and their outcomes. Every method commits before it returns. Thread-safe.
 */
public final class Ledger implements AutoCloseable {
  static final String REPORT =
      "r.alarm_id, r.sequence, r.received_at, r.alarm, r.message, r.readable";
  static final String OUTCOME =
      "r.decided_at, r.verdict, r.probability, r.reason, r.model, r.action, r.held_ms, r.ended, r.motion, a.onset";

  private final Database database;
  private final Outboxes outboxes;

  private Ledger(Database database) {
    this.database = database;
    this.outboxes = new Outboxes(database);
  }

  /** Opens the ledger in a data folder, making or upgrading it as needed. */
  public static Ledger open(Path folder) {
    return new Ledger(Database.open(folder));
  }

  /** Opens it for reading only, on a connection of its own: a running gateway is not held up. */
  public static Ledger read(Path folder) {
    return new Ledger(Database.read(folder));
  }

  public Outboxes outboxes() {
    return outboxes;
  }

  public Parking parking() {
    return new Parking(database);
  }

  public Escalations escalations() {
    return new Escalations(database);
  }

  public Admissions admissions() {
    return new Admissions(database);
  }

  public Changes changes() {
    return new Changes(database);
  }

  public Search search() {
    return new Search(database);
  }

  public Dossiers dossiers() {
    return new Dossiers(database);
  }

  public Tallies tallies() {
    return new Tallies(database);
  }

  public Reviews reviews() {
    return new Reviews(database);
  }

  public AuditTrail audit() {
    return new AuditTrail(database);
  }

  public Archive archive() {
    return new Archive(database);
  }

  /**
   * Stores a message and reserves its place in each outbox, so that no crash, and no change of the
   * routes after one, can drop it. It may be acknowledged once it is {@link #synced} (S1).
   *
   * @param shadow pagers are to get the message now, as it came
   * @return the messages that are ready already
   */
  public List<Ticket> accept(Report report, Collection<Destination> destinations, boolean shadow) {
    return database.unsynced(
        () -> {
          Alarm alarm = report.alarm();
          if (report.sequence() == 1) {
            Bed bed = alarm.origin().bed();
            database.update(
                "INSERT INTO alarm (id, received_at, updated_at, onset, unit, bed, kind) VALUES (?, ?, ?, ?, ?, ?, ?)",
                report.alarmId(),
                report.receivedAt(),
                report.receivedAt(),
                report.time(),
                bed.unit(),
                bed.toString(),
                alarm.kind());
          } else {
            database.update(
                "UPDATE alarm SET updated_at = ? WHERE id = ?",
                report.receivedAt(),
                report.alarmId());
          }
          database.update(
              "INSERT INTO report (alarm_id, sequence, received_at, alarm, message, readable) VALUES (?, ?, ?, ?, ?, ?)",
              report.alarmId(),
              report.sequence(),
              report.receivedAt(),
              AlarmJson.write(alarm),
              report.message(),
              report.readable());
          return outboxes.reserve(report, destinations, shadow);
        });
  }

  /** Notes that a rule has begun to hold an alarm. */
  public void hold(UUID alarmId, String rule) {
    database.unsynced(
        () -> database.update("UPDATE alarm SET held_by = ? WHERE id = ?", rule, alarmId));
  }

  /**
   * One message's outcome.
   *
   * @param isChange false for a mere repeat, which records do without
   */
  public record Decision(Report report, Outcome outcome, boolean isChange) {}

  /**
   * Stores the outcomes of an alarm's waiting messages, and lets them go.
   *
   * @param strip kept with the alarm's first message, and ignored with later ones
   * @return the messages that are now ready, in order
   */
  public List<Ticket> decide(List<Decision> decisions, List<Waveform> strip) {
    return database.unsynced(
        () -> {
          List<Ticket> ready = new ArrayList<>();
          for (Decision decision : decisions) {
            Outcome outcome = decision.outcome();
            Assessment assessment = outcome.assessment();
            OptionalDouble probability = assessment.probability();
            database.update(
                "UPDATE report SET decided_at = ?, verdict = ?, probability = ?, reason = ?, model = ?, action = ?, held_ms = ?, ended = ?, motion = ? WHERE alarm_id = ? AND sequence = ?",
                outcome.decidedAt(),
                assessment.verdict(),
                probability.isPresent() ? probability.getAsDouble() : null,
                assessment.reason(),
                assessment.model(),
                outcome.action(),
                outcome.held().toMillis(),
                outcome.end().orElse(null),
                outcome.motion().orElse(null),
                outcome.alarmId(),
                outcome.sequence());
            if (outcome.end().isPresent()) {
              database.update("UPDATE alarm SET ended = TRUE WHERE id = ?", outcome.alarmId());
            }
            if (outcome.sequence() == 1) {
              Strips.write(database, outcome.alarmId(), strip);
            }
            ready.addAll(outboxes.release(decision));
          }
          return ready;
        });
  }

  /**
   * What a restart must know, oldest first: every alarm with an undecided message, those heard of
   * since {@code recent}, and those with no end that were heard of since {@code open}.
   */
  public List<StoredAlarm> unfinished(Instant recent, Instant open) {
    return database.transaction(
        () -> {
          List<StoredAlarm> alarms = new ArrayList<>();
          for (Map.Entry<String, Boolean> alarm :
              database.query(
                  "SELECT id, held_by IS NOT NULL FROM alarm WHERE id IN (SELECT alarm_id FROM report WHERE decided_at IS NULL UNION SELECT id FROM alarm WHERE updated_at >= ? AND (updated_at >= ? OR NOT ended)) ORDER BY received_at",
                  row -> Map.entry(row.getString(1), row.getBoolean(2)),
                  open,
                  recent)) {
            alarms.add(stored(alarm.getKey(), alarm.getValue()));
          }
          return alarms;
        });
  }

  /** The message that opened an alarm. */
  public Report first(UUID alarmId) {
    return database.transaction(() -> reports(alarmId.toString(), "AND sequence = 1").get(0));
  }

  /** The last message stored for an alarm. */
  public Report latest(UUID alarmId) {
    return database.transaction(
        () -> reports(alarmId.toString(), "ORDER BY sequence DESC LIMIT 1").get(0));
  }

  /** Completes once all that has been stored would survive a power cut. */
  public CompletableFuture<Void> synced() {
    return database.synced();
  }

  public Retention retention() {
    return new Retention(database);
  }

  /** Fails as a write would, if the disk is full or gone. */
  public void probe() {
    database.transaction(
        () -> {
          database.update("DELETE FROM ledger_format WHERE version = ?", Database.FORMAT);
          return database.update("INSERT INTO ledger_format VALUES (?)", Database.FORMAT);
        });
  }

  @Override
  public void close() {
    database.close();
  }

  private StoredAlarm stored(String id, boolean holdBegun) throws SQLException {
    List<Outcome> last =
        database.query(
            "SELECT "
                + REPORT
                + ", "
                + OUTCOME
                + " FROM report r JOIN alarm a ON a.id = r.alarm_id WHERE r.alarm_id = ? AND r.decided_at IS NOT NULL ORDER BY r.sequence DESC LIMIT 1",
            row -> outcome(row, report(row)),
            id);
    return new StoredAlarm(
        reports(id, "AND sequence = 1").get(0),
        last.stream().findFirst(),
        reports(id, "AND decided_at IS NULL ORDER BY sequence"),
        holdBegun);
  }

  private List<Report> reports(String alarmId, String clause) throws SQLException {
    return database.query(
        "SELECT " + REPORT + " FROM report r WHERE alarm_id = ? " + clause,
        Ledger::report,
        alarmId);
  }

  static Report report(ResultSet row) throws SQLException {
    byte[] message = row.getBytes("message");
    return new Report(
        UUID.fromString(row.getString("alarm_id")),
        row.getInt("sequence"),
        Instant.ofEpochMilli(row.getLong("received_at")),
        AlarmJson.read(row.getString("alarm")),
        message,
        row.getBoolean("readable"));
  }

  static Outcome outcome(ResultSet row, Report report) throws SQLException {
    return new Outcome(
        report.alarmId(),
        report.sequence(),
        report.alarm(),
        OffsetDateTime.parse(row.getString("onset")),
        Optional.ofNullable(row.getString("ended")).map(OffsetDateTime::parse),
        assessment(row),
        AlarmJson.word(Action.class, row.getString("action")),
        Duration.ofMillis(row.getLong("held_ms")),
        Instant.ofEpochMilli(row.getLong("decided_at")),
        Optional.ofNullable(row.getString("motion"))
            .flatMap(word -> Words.parse(Motion.class, word)));
  }

  static Assessment assessment(ResultSet row) throws SQLException {
    double number = row.getDouble("probability");
    OptionalDouble probability = row.wasNull() ? OptionalDouble.empty() : OptionalDouble.of(number);
    return new Assessment(
        AlarmJson.word(Verdict.class, row.getString("verdict")),
        probability,
        row.getString("reason"),
        row.getString("model"));
  }
}
