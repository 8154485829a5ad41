package org.alarmgate.ledger;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Decision;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.OwnAlarms;
import org.alarmgate.alarm.StoredAlarm;
import org.alarmgate.feed.Slots;
import org.alarmgate.ledger.sql.Database;
import org.alarmgate.ledger.sql.Lease;
import org.alarmgate.ledger.sql.LedgerException;
import org.alarmgate.ledger.sql.Postgres;
import org.alarmgate.ledger.sql.PostgresLogin;
import org.alarmgate.ledger.sql.Sqlite;
import org.alarmgate.signal.Waveform;
import org.alarmgate.support.Threads;

/**
 * Alarms, their messages and their outcomes. Every method commits before it returns. Thread-safe.
 */
public final class Ledger implements AutoCloseable {

  /** The ids {@code u.id} of {@link #unfinished}, with its two parameters. */
  static final String UNFINISHED =
      "(SELECT alarm_id AS id FROM report WHERE decided_at IS NULL UNION SELECT id FROM alarm WHERE updated_at >= ? UNION SELECT id FROM alarm WHERE updated_at >= ? AND NOT ended) u";

  /** Of a unit or bed in the columns that are searched; PostgreSQL's indexes take no more. */
  private static final int MAX_NAME = 600;

  private final Database database;
  private final boolean shared;
  private final Outboxes outboxes;

  public Ledger(Database database) {
    this(database, false);
  }

  /** A {@code shared} database outlasts {@link #close}. */
  public Ledger(Database database, boolean shared) {
    this.database = database;
    this.shared = shared;
    this.outboxes = new Outboxes(database);
  }

  /** Opens the ledger in a data folder, making or upgrading it as needed. */
  public static Ledger open(Path folder) {
    return open(folder, Threads.PLAIN);
  }

  public static Ledger open(Path folder, Threads threads) {
    return new Ledger(Sqlite.open(folder, threads));
  }

  /** Opens it for reading only, on a connection of its own: a running gateway is not held up. */
  public static Ledger read(Path folder) {
    return new Ledger(Sqlite.read(folder.resolve(Sqlite.FILE), Database.FORMAT));
  }

  /** Likewise, a cluster's. Its queries may take as long as they need. */
  public static Ledger read(PostgresLogin login) {
    return new Ledger(new Postgres(login, 1, Duration.ZERO));
  }

  /** Whether a data folder has one. */
  public static boolean exists(Path folder) {
    return Files.exists(folder.resolve(Sqlite.FILE));
  }

  public Database database() {
    return database;
  }

  public Lease lease() {
    return database.lease();
  }

  /** Asks the database whether the lease still holds. */
  public boolean isLeased() {
    try {
      return lease().isSingleNode() || database.transaction(() -> true);
    } catch (LedgerException e) {
      return false;
    }
  }

  public Outboxes outboxes() {
    return outboxes;
  }

  public QueueAdministration queues() {
    return new QueueAdministration(database);
  }

  public UnlinkedAlarms unlinked() {
    return new UnlinkedAlarms(database);
  }

  public Escalations escalations() {
    return new Escalations(database);
  }

  public Admissions admissions() {
    return new Admissions(database);
  }

  public ConfigChanges changes() {
    return new ConfigChanges(database);
  }

  public Reviews reviews() {
    return new Reviews(database);
  }

  public AuditTrail audit() {
    return new AuditTrail(database);
  }

  public SiteDays siteDays() {
    return new SiteDays(database);
  }

  public StoredSessions sessions() {
    return new StoredSessions(database);
  }

  public Archive archive() {
    return new Archive(database);
  }

  /**
   * Stores a message and reserves its place in each outbox, so that no crash, and no change of the
   * routes after one, can drop it. It may be acknowledged once it is {@link #synced} (S1).
   *
   * @return the messages that are ready already
   */
  public List<OutboxEntry> accept(AlarmMessage message, Routing routing) {
    return database.unsynced(
        () -> {
          insert(message);
          return outboxes.reserve(message, routing, Set.of());
        });
  }

  /** Stores a message inside the caller's transaction, which must also reserve its outbox rows. */
  public void insert(AlarmMessage report) throws SQLException {
    Alarm alarm = report.alarm();
    if (report.sequence() == 1) {
      Bed bed = alarm.origin().bed();
      database.update(
          "INSERT INTO alarm (id, received_at, updated_at, onset, unit, bed, kind, slot, source_id, counted) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
          report.alarmId(),
          report.receivedAt(),
          report.receivedAt(),
          report.time(),
          cut(bed.unit()),
          cut(bed.toString()),
          alarm.kind(),
          Slots.of(alarm.origin()),
          cut(alarm.id().value()),
          !alarm.training() && !OwnAlarms.isOwn(alarm));
    } else {
      database.update(
          "UPDATE alarm SET updated_at = ? WHERE id = ?", report.receivedAt(), report.alarmId());
    }
    database.update(
        "INSERT INTO report (alarm_id, sequence, received_at, alarm, message, readable) VALUES (?, ?, ?, ?, ?, ?)",
        report.alarmId(),
        report.sequence(),
        report.receivedAt(),
        AlarmJson.write(alarm),
        report.message(),
        report.readable());
    AlarmKeys.add(database, report);
  }

  /** Stores a held alarm's strip, which its outcome will replace. */
  public void keepStrip(UUID alarmId, List<Waveform> strip) {
    database.unsynced(
        () -> {
          replaceStrip(alarmId, strip);
          return strip.size();
        });
  }

  /** Notes that a rule has begun to hold an alarm. */
  public void hold(UUID alarmId, String rule) {
    database.unsynced(
        () -> database.update("UPDATE alarm SET held_by = ? WHERE id = ?", rule, alarmId));
  }

  /**
   * Stores the outcomes of an alarm's waiting messages, and lets them go.
   *
   * @param strip replaces the alarm's, unless it is empty or a resend may be made from that (S1)
   * @return the messages that are now ready, in order
   */
  public List<OutboxEntry> decide(List<Decision> decisions, List<Waveform> strip) {
    return database.unsynced(
        () -> {
          List<OutboxEntry> ready = new ArrayList<>();
          if (!decisions.isEmpty()) {
            replaceStrip(decisions.get(0).outcome().alarmId(), strip);
          }
          for (Decision decision : decisions) {
            ready.addAll(store(decision));
          }
          return ready;
        });
  }

  /**
   * Stores a message that only brings a late verdict, with its outcome. No pager gets it.
   *
   * @return the messages that are now ready
   */
  public List<OutboxEntry> revise(Decision decision, Routing routing, List<Waveform> strip) {
    AlarmMessage message = decision.message();
    return database.unsynced(
        () -> {
          insert(message);
          outboxes.reserve(message, routing, Set.of());
          outboxes.skipPagers(message);
          replaceStrip(message.alarmId(), strip);
          return store(decision);
        });
  }

  /**
   * What a restart must know, oldest first: every alarm with an undecided message, those with a
   * message since {@code recent}, and those with no end and a message since {@code open}.
   */
  public List<StoredAlarm> unfinished(Instant recent, Instant open) {
    String sql =
        "SELECT "
            + AlarmRows.MESSAGE
            + ", "
            + AlarmRows.OUTCOME
            + ", a.held_by FROM "
            + UNFINISHED
            + database.syntax().orderedJoin()
            + "alarm a ON a.id = u.id"
            + database.syntax().orderedJoin()
            + "report r ON r.alarm_id = a.id WHERE "
            + lease().covers()
            + " AND (r.sequence = 1 OR r.decided_at IS NULL OR r.sequence = (SELECT MAX(sequence) FROM report WHERE alarm_id = a.id AND decided_at IS NOT NULL))"
            + " ORDER BY a.received_at, a.rowid, r.sequence";
    record Row(AlarmMessage report, Optional<Outcome> outcome, boolean held) {}
    Map<UUID, List<Row>> alarms = new LinkedHashMap<>();
    database
        .transaction(
            () ->
                database.query(
                    sql,
                    row -> {
                      AlarmMessage report = AlarmRows.message(row);
                      return new Row(
                          report,
                          row.getObject("decided_at") == null
                              ? Optional.empty()
                              : Optional.of(AlarmRows.outcome(row, report)),
                          row.getObject("held_by") != null);
                    },
                    recent,
                    open))
        .forEach(
            row ->
                alarms.computeIfAbsent(row.report().alarmId(), id -> new ArrayList<>()).add(row));
    return alarms.values().stream()
        .map(
            rows ->
                new StoredAlarm(
                    rows.get(0).report(),
                    rows.get(rows.size() - 1).report(),
                    rows.stream()
                        .flatMap(row -> row.outcome().stream())
                        .reduce((earlier, later) -> later),
                    rows.stream().filter(row -> row.outcome().isEmpty()).map(Row::report).toList(),
                    rows.get(0).held()))
        .toList();
  }

  /**
   * What the last message said of each alarm on a bed that has no end and was heard of since {@code
   * since}.
   */
  public List<Alarm> open(Origin bed, Instant since) {
    return database.transaction(
        () ->
            database.query(
                "SELECT (SELECT alarm FROM report WHERE alarm_id = a.id ORDER BY sequence DESC LIMIT 1) FROM alarm a WHERE slot = ? AND updated_at >= ? AND NOT ended ORDER BY a.rowid",
                row -> AlarmJson.read(row.getString(1)),
                Slots.of(bed),
                since));
  }

  /** The messages that have no outcome yet, oldest first. */
  public List<AlarmMessage> undecided() {
    return database.transaction(
        () ->
            database.query(
                "SELECT "
                    + AlarmRows.MESSAGE
                    + " FROM report r"
                    + database.syntax().indexedBy("report_undecided")
                    + database.syntax().orderedJoin()
                    + "alarm a ON a.id = r.alarm_id WHERE r.decided_at IS NULL AND "
                    + lease().covers()
                    + " ORDER BY r.received_at, r.sequence",
                AlarmRows::message));
  }

  /** The first messages of the newest alarms to which their monitors gave an id. */
  public List<AlarmMessage> withSourceId(String id) {
    return database.transaction(
        () ->
            database.query(
                "SELECT "
                    + AlarmRows.MESSAGE
                    + " FROM alarm a"
                    + database.syntax().orderedJoin()
                    + "report r ON r.alarm_id = a.id AND r.sequence = 1 WHERE a.source_id = ? ORDER BY a.received_at DESC LIMIT 200",
                AlarmRows::message,
                cut(id)));
  }

  /** The message that opened an alarm. */
  public AlarmMessage first(UUID alarmId) {
    return database.transaction(() -> reports(alarmId.toString(), "AND sequence = 1").get(0));
  }

  /** Completes once all that has been stored would survive a power cut. */
  public CompletableFuture<Void> synced() {
    return database.synced();
  }

  public Retention retention() {
    return new Retention(database);
  }

  /** Fails or hangs as any write would. */
  public void probe() {
    database.unsynced(
        () -> {
          database.update("DELETE FROM ledger_format WHERE version = ?", Database.FORMAT);
          return database.update("INSERT INTO ledger_format VALUES (?)", Database.FORMAT);
        });
  }

  @Override
  public void close() {
    if (!shared) {
      database.close();
    }
  }

  private void replaceStrip(UUID alarmId, List<Waveform> strip) throws SQLException {
    if (!strip.isEmpty() && !outboxes.isBeingRecorded(alarmId)) {
      database.update("DELETE FROM strip WHERE alarm_id = ?", alarmId);
      Strips.write(database, alarmId, strip);
    }
  }

  private List<OutboxEntry> store(Decision decision) throws SQLException {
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

    List<OutboxEntry> ready = outboxes.release(decision);
    if (!decision.isChange()) {
      foldRepeat(outcome);
    }
    return ready;
  }

  /** An unchanged message takes the place of the one before it, if that was unchanged too. */
  private void foldRepeat(Outcome outcome) throws SQLException {
    Object[] previous = {outcome.alarmId(), outcome.sequence() - 1};
    int before =
        database
            .query(
                "SELECT repeats FROM report WHERE alarm_id = ? AND sequence = ?",
                row -> row.getInt(1),
                previous)
            .stream()
            .findFirst()
            .orElse(0);
    if (before > 0) {
      database.update("DELETE FROM outbox WHERE alarm_id = ? AND sequence = ?", previous);
      database.update("DELETE FROM alarm_key WHERE alarm_id = ? AND sequence = ?", previous);
      database.update("DELETE FROM report WHERE alarm_id = ? AND sequence = ?", previous);
    }
    database.update(
        "UPDATE report SET repeats = ? WHERE alarm_id = ? AND sequence = ?",
        before + 1,
        outcome.alarmId(),
        outcome.sequence());
  }

  static String cut(String name) {
    return name.substring(0, Math.min(name.length(), MAX_NAME));
  }

  private List<AlarmMessage> reports(String alarmId, String clause) throws SQLException {
    return database.query(
        "SELECT " + AlarmRows.MESSAGE + " FROM report r WHERE alarm_id = ? " + clause,
        AlarmRows::message,
        alarmId);
  }
}
