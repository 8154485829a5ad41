package org.alarmgate.ledger;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Decision;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Priority;
import org.alarmgate.feed.Slots;
import org.alarmgate.ledger.sql.Database;
import org.alarmgate.ledger.sql.Lease;
import org.jspecify.annotations.Nullable;

/** What each destination is owed. Every public method commits before it returns. Thread-safe. */
public final class Outboxes {
  public static final String ENTRY = "id, destination, alarm_id, urgency, received_at";

  private final Database database;

  Outboxes(Database database) {
    this.database = database;
  }

  /** Every message that is ready and not yet delivered, in the order to send them. */
  public List<OutboxEntry> ready() {
    return database.transaction(
        () ->
            database.query(
                "SELECT "
                    + ENTRY
                    + " FROM outbox WHERE state = 'ready' AND "
                    + leased(database)
                    + " ORDER BY id",
                this::entry));
  }

  /** Whether any message is still to be sent. */
  public boolean owesAny() {
    return database.transaction(
        () ->
            !database
                .query(
                    "SELECT 1 FROM outbox WHERE state IN ('waiting', 'ready') LIMIT 1", row -> true)
                .isEmpty());
  }

  public OutboundMessage message(OutboxEntry entry) {
    return messages(entry, true, "").get(0);
  }

  /** Empty if the message is no longer to be sent. */
  public Optional<OutboundMessage> owed(OutboxEntry entry, boolean withStrip) {
    return messages(entry, withStrip, " AND o.state = 'ready'").stream().findFirst();
  }

  private List<OutboundMessage> messages(OutboxEntry entry, boolean withStrip, String condition) {
    return database.transaction(
        () ->
            database.query(
                "SELECT "
                    + AlarmRows.MESSAGE
                    + ", "
                    + AlarmRows.OUTCOME
                    + ", o.shadow, o.payload FROM outbox o JOIN report r ON r.alarm_id = o.alarm_id AND r.sequence = o.sequence JOIN alarm a ON a.id = o.alarm_id WHERE o.id = ?"
                    + condition,
                row -> message(row, withStrip),
                entry.id()));
  }

  /** If a power cut undoes this, the message is sent once more. */
  public void delivered(OutboxEntry entry, Instant at) {
    database.unsynced(
        () ->
            database.update(
                "UPDATE outbox SET state = 'delivered', attempts = attempts + 1, tried_at = ?, payload = NULL WHERE id = ?",
                at,
                entry.id()));
  }

  /**
   * Notes a failed try. Its bytes are kept so that the resend is identical even after an upgrade;
   * within one release, making them again gives the same.
   */
  public void failed(OutboxEntry entry, Instant at, byte @Nullable [] payload, String error) {
    database.unsynced(
        () ->
            database.update(
                "UPDATE outbox SET attempts = attempts + 1, tried_at = ?, last_error = ?, payload = COALESCE(payload, ?) WHERE id = ?",
                at,
                error,
                payload,
                entry.id()));
  }

  /** A fallback's message that its primary has delivered. */
  public void skip(OutboxEntry entry) {
    database.unsynced(
        () -> database.update("UPDATE outbox SET state = 'skipped' WHERE id = ?", entry.id()));
  }

  /** Whether a fallback is to send a message. */
  public enum Need {
    NO,
    NOT_YET,
    YES
  }

  /**
   * A fallback sends what its primary has tried in vain, and then the rest of that alarm, so that
   * whoever was told of its start is told of its end.
   */
  public Need need(OutboxEntry fallback, String primary) {
    return database.transaction(
        () -> {
          boolean begun =
              !database
                  .query(
                      "SELECT 1 FROM outbox WHERE alarm_id = ? AND destination = ? AND attempts > 0 LIMIT 1",
                      row -> true,
                      fallback.alarmId(),
                      fallback.destination())
                  .isEmpty();
          List<Need> primarys =
              database.query(
                  "SELECT p.state IN ('delivered', 'skipped'), p.attempts FROM outbox f JOIN outbox p ON p.alarm_id = f.alarm_id AND p.sequence = f.sequence WHERE f.id = ? AND p.destination = ?",
                  row -> row.getBoolean(1) ? Need.NO : row.getInt(2) > 0 ? Need.YES : Need.NOT_YET,
                  fallback.id(),
                  primary);
          return begun || primarys.isEmpty() ? Need.YES : primarys.get(0);
        });
  }

  /**
   * Inside the caller's transaction. {@code paged} are the destinations that a node has sent the
   * message to from its own disk.
   */
  public List<OutboxEntry> reserve(
      AlarmMessage report, Collection<Destination> destinations, boolean shadow, Set<String> paged)
      throws SQLException {
    // An alarm that cannot be read may be the worst kind.
    Priority urgency = report.readable() ? report.alarm().priority() : Priority.HIGH;
    // An end is as urgent as its start, or the next alarm could overtake it and be cancelled by it.
    for (Priority earlier :
        database.query(
            "SELECT urgency FROM outbox WHERE alarm_id = ? AND sequence = ?",
            row -> AlarmJson.word(Priority.class, row.getString(1)),
            report.alarmId(),
            report.sequence() - 1)) {
      urgency = earlier.isAbove(urgency) ? earlier : urgency;
    }
    List<OutboxEntry> ready = new ArrayList<>();
    for (Destination destination : destinations) {
      boolean now = shadow && destination.role() == Destination.Role.PAGER;
      List<OutboxEntry> made =
          database.query(
              "INSERT INTO outbox (destination, role, alarm_id, sequence, urgency, received_at, shadow, state) VALUES (?, ?, ?, ?, ?, ?, ?, ?) RETURNING "
                  + ENTRY,
              this::entry,
              destination.name(),
              destination.role(),
              report.alarmId(),
              report.sequence(),
              urgency,
              report.receivedAt(),
              now,
              now ? "ready" : "waiting");
      if (paged.contains(destination.name()) && isLastWord(report, destination)) {
        database.update(
            "UPDATE outbox SET state = 'delivered', attempts = 1, tried_at = ? WHERE id = ?",
            report.receivedAt(),
            made.get(0).id());
      } else if (now) {
        ready.addAll(made);
      }
    }
    return ready;
  }

  /**
   * Whether all that came before on a message's bed had reached a destination when it came. If not,
   * an earlier message may have undone it there, and it must go again (S7).
   */
  private boolean isLastWord(AlarmMessage report, Destination destination) throws SQLException {
    return database
        .query(
            "SELECT 1 FROM alarm a JOIN outbox o ON o.alarm_id = a.id WHERE a.slot = ? AND a.updated_at >= ? AND o.destination = ?"
                + " AND o.received_at <= ? AND NOT (o.alarm_id = ? AND o.sequence = ?) AND (o.state IN ('waiting', 'ready') OR o.tried_at > ?) LIMIT 1",
            row -> true,
            Slots.of(report.alarm().origin()),
            report.receivedAt().minus(Duration.ofHours(1)),
            destination.name(),
            report.receivedAt(),
            report.alarmId(),
            report.sequence(),
            report.receivedAt())
        .isEmpty();
  }

  /** The condition, in SQL, that a row of {@code outbox} is of the database's shard. */
  static String leased(Database database) {
    return "EXISTS (SELECT 1 FROM alarm a WHERE a.id = outbox.alarm_id AND "
        + database.lease().covers()
        + ")";
  }

  List<OutboxEntry> release(Decision decision) throws SQLException {
    Outcome outcome = decision.outcome();
    String waiting = " WHERE alarm_id = ? AND sequence = ? AND state = 'waiting'";
    String skip = "UPDATE outbox SET state = 'skipped'" + waiting + " AND role = ?";
    if (outcome.action() == Action.SUPPRESSED) {
      database.update(skip, outcome.alarmId(), outcome.sequence(), Destination.Role.PAGER);
    }
    if (!decision.isChange()) {
      database.update(skip, outcome.alarmId(), outcome.sequence(), Destination.Role.RECORD);
    }
    return database.query(
        "UPDATE outbox SET state = 'ready'" + waiting + " RETURNING " + ENTRY,
        this::entry,
        outcome.alarmId(),
        outcome.sequence());
  }

  private OutboundMessage message(ResultSet row, boolean withStrip) throws SQLException {
    AlarmMessage report = AlarmRows.message(row);
    Optional<byte[]> payload = Optional.ofNullable(row.getBytes("payload"));
    if (!row.getBoolean("shadow")) {
      return new OutboundMessage(
          report,
          !report.readable(),
          AlarmRows.outcome(row, report),
          withStrip ? Strips.read(database, report.alarmId()) : List.of(),
          payload);
    }
    // The verdict may be in by now, but a pager in shadow mode is never told it.
    Outcome untold =
        new Outcome(
            report.alarmId(),
            report.sequence(),
            report.alarm(),
            OffsetDateTime.parse(row.getString("onset")),
            report.alarm().phase().closes() ? Optional.of(report.time()) : Optional.empty(),
            Assessment.unscored("shadow mode", ""),
            Action.FORWARDED,
            Duration.ZERO,
            report.receivedAt());
    return new OutboundMessage(report, true, untold, List.of(), payload);
  }

  private OutboxEntry entry(ResultSet row) throws SQLException {
    return entry(row, database.lease());
  }

  public static OutboxEntry entry(ResultSet row, Lease lease) throws SQLException {
    return new OutboxEntry(
        row.getLong("id"),
        row.getString("destination"),
        UUID.fromString(row.getString("alarm_id")),
        AlarmJson.word(Priority.class, row.getString("urgency")),
        Instant.ofEpochMilli(row.getLong("received_at")),
        lease);
  }
}
