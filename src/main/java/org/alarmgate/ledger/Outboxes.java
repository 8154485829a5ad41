package org.alarmgate.ledger;

import static java.util.Objects.requireNonNull;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.Decision;
import org.alarmgate.alarm.Lateness;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Priority;
import org.alarmgate.alarm.Receipt;
import org.alarmgate.feed.Slots;
import org.alarmgate.ledger.sql.Database;
import org.alarmgate.ledger.sql.Lease;
import org.jspecify.annotations.Nullable;

/** What each destination is owed, and what became of it. Thread-safe. */
public final class Outboxes {
  public static final String ENTRY =
      "id, destination, alarm_id, sequence, type, urgency, source_key, received_at";

  /** Of an answer that is kept. */
  private static final int MAX_ANSWER_CHARS = 16_384;

  private static final String KEY = " WHERE alarm_id = ? AND sequence = ? AND destination = ?";

  /** Where the last message of an alarm went. */
  public record LastRouting(Set<String> destinations, boolean shadow, Priority urgency) {}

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

  /** The role that a destination had for its oldest ready message. */
  public Destination.Role role(OutboxEntry entry) {
    return database.transaction(
        () ->
            database
                .query(
                    "SELECT role FROM outbox WHERE id = ?",
                    row -> AlarmJson.word(Destination.Role.class, row.getString(1)),
                    entry.id())
                .get(0));
  }

  /** For the alarms of {@link Ledger#unfinished}. */
  public Map<UUID, LastRouting> lastRoutings(Instant recent, Instant open) {
    Map<UUID, LastRouting> found = new HashMap<>();
    database.transaction(
        () ->
            database.query(
                "SELECT o.alarm_id, o.destination, o.shadow, o.urgency FROM "
                    + Ledger.UNFINISHED
                    + database.syntax().orderedJoin()
                    + "alarm a ON a.id = u.id"
                    + database.syntax().orderedJoin()
                    + "outbox o ON o.alarm_id = a.id AND o.sequence = (SELECT MAX(sequence) FROM report WHERE alarm_id = a.id) WHERE "
                    + database.lease().covers(),
                row ->
                    requireNonNull(
                        found.merge(
                            UUID.fromString(row.getString(1)),
                            new LastRouting(
                                Set.of(row.getString(2).intern()),
                                row.getBoolean(3),
                                AlarmJson.word(Priority.class, row.getString(4))),
                            (a, b) ->
                                new LastRouting(
                                    Stream.concat(
                                            a.destinations().stream(), b.destinations().stream())
                                        .collect(Collectors.toUnmodifiableSet()),
                                    a.shadow() || b.shadow(),
                                    a.urgency()))),
                recent,
                open));
    return found;
  }

  public OutboundMessage message(OutboxEntry entry) {
    return read(entry, true, "").orElseThrow();
  }

  /** Empty if the message is no longer to be sent. */
  public Optional<OutboundMessage> owed(OutboxEntry entry, boolean withStrip) {
    return read(entry, withStrip, " AND o.state = 'ready'");
  }

  /** Empty unless the message has been delivered. */
  public Optional<OutboundMessage> taken(OutboxEntry entry) {
    return read(entry, false, " AND o.state = 'delivered'");
  }

  public boolean exists(OutboxEntry entry) {
    return !database
        .transaction(
            () ->
                database.query(
                    "SELECT 1 FROM outbox" + KEY,
                    row -> true,
                    entry.alarmId(),
                    entry.sequence(),
                    entry.destination()))
        .isEmpty();
  }

  /**
   * Fixes what a message says of its lateness, so that a resend after a crash says the same (S1).
   */
  public void beginTry(OutboxEntry entry, Lateness lateness) {
    database.unsynced(
        () ->
            update(
                entry,
                "late_ms = ?, late_ended = ?",
                "",
                lateness.by().toMillis(),
                lateness.ended()));
  }

  /** If a power cut undoes this, the message is sent once more. */
  public void delivered(OutboxEntry entry, Instant at, Receipt receipt) {
    byte[] sent = Compression.deflate(receipt.sent());
    database.unsynced(
        () -> {
          AlarmKeys.add(database, entry.alarmId(), entry.sequence(), receipt.sent());
          if (entry.sequence() > 1) {
            database.update(
                "UPDATE outbox SET unlinked = NULL, unlinked_key = NULL WHERE alarm_id = ? AND sequence < ? AND destination = ? AND unlinked IS NOT NULL",
                entry.alarmId(),
                entry.sequence(),
                entry.destination());
          }
          return update(
              entry,
              "state = 'delivered', attempts = attempts + 1, tried_at = ?, payload = NULL, suspect = FALSE, sent = ?, answer = ?, unlinked = ?, unlinked_key = ?",
              "",
              at,
              sent,
              cut(receipt.answer()),
              receipt.unlinked().map(Receipt.Unlinked::cause).orElse(null),
              receipt.unlinked().map(Receipt.Unlinked::key).orElse(null));
        });
  }

  /**
   * Whether an earlier message of an entry's alarm has gone to its destination, or is parked for
   * it.
   */
  public boolean hasEarlier(OutboxEntry entry) {
    return !database
        .transaction(
            () ->
                database.query(
                    "SELECT 1 FROM outbox WHERE alarm_id = ? AND sequence < ? AND destination = ? AND state IN ('delivered', 'parked') LIMIT 1",
                    row -> true,
                    entry.alarmId(),
                    entry.sequence(),
                    entry.destination()))
        .isEmpty();
  }

  /**
   * Notes a failed try.
   *
   * @param payload is kept, so that the resend is identical even after an upgrade; null if the
   *     receiver cannot have seen it, so that the next try may say how late it is
   */
  public void failed(
      OutboxEntry entry, Instant at, byte @Nullable [] payload, String error, String answer) {
    database.unsynced(
        () -> {
          update(
              entry,
              "attempts = attempts + 1, tried_at = ?, last_error = ?, answer = ?, payload = COALESCE(payload, ?)",
              "",
              at,
              error,
              cut(answer),
              payload);
          if (payload == null) {
            return update(entry, "late_ms = NULL", " AND payload IS NULL");
          }
          AlarmKeys.add(database, entry.alarmId(), entry.sequence(), payload);
          return 0;
        });
  }

  /** The destination keeps rejecting it, though it may be rejecting everything. */
  public void suspect(OutboxEntry entry) {
    database.unsynced(() -> update(entry, "suspect = TRUE", " AND state = 'ready'"));
  }

  /** Sets aside a message whose last try has {@link #failed}, until an operator sees to it. */
  public void park(OutboxEntry entry) {
    database.unsynced(
        () -> update(entry, "state = 'parked', suspect = FALSE", " AND state = 'ready'"));
  }

  /** A message that its route has dropped. */
  public void filtered(OutboxEntry entry, Instant at) {
    database.unsynced(
        () ->
            update(
                    entry,
                    "state = 'filtered', tried_at = ?, payload = NULL, suspect = FALSE",
                    "",
                    at)
                + noteIfUnrouted(entry));
  }

  /** A fallback's message that its primary has dealt with, or one that a record does not take. */
  public void skip(OutboxEntry entry) {
    database.unsynced(() -> update(entry, "state = 'skipped'", "") + noteIfUnrouted(entry));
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
          List<Need> ofPrimary =
              database.query(
                  "SELECT state IN ('delivered', 'skipped', 'filtered', 'replaced'), attempts FROM outbox"
                      + KEY,
                  row -> row.getBoolean(1) ? Need.NO : row.getInt(2) > 0 ? Need.YES : Need.NOT_YET,
                  fallback.alarmId(),
                  fallback.sequence(),
                  primary);
          return begun || ofPrimary.isEmpty() ? Need.YES : ofPrimary.get(0);
        });
  }

  /**
   * Inside the caller's transaction. {@code paged} are the destinations that a node has sent the
   * message to from its own disk.
   */
  public List<OutboxEntry> reserve(AlarmMessage message, Routing routing, Set<String> paged)
      throws SQLException {
    List<OutboxEntry> ready = new ArrayList<>();
    for (Destination destination : routing.destinations()) {
      boolean now = routing.shadow() && destination.isPager();
      OutboxEntry made =
          database
              .query(
                  "INSERT INTO outbox (destination, role, alarm_id, sequence, type, urgency, source_key, received_at, shadow, state) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING "
                      + ENTRY,
                  this::entry,
                  destination.name(),
                  destination.role(),
                  message.alarmId(),
                  message.sequence(),
                  routing.type(),
                  routing.urgency(),
                  OutboxEntry.sourceKey(message.alarm()),
                  message.receivedAt(),
                  now,
                  now ? "ready" : "waiting")
              .get(0);
      if (paged.contains(destination.name()) && isLastWord(message, destination)) {
        update(made, "state = 'delivered', attempts = 1, tried_at = ?", "", message.receivedAt());
      } else if (now) {
        ready.add(made);
      }
    }
    return replacingRepeats(ready);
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
    return replacingRepeats(
        database.query(
            "UPDATE outbox SET state = 'ready', type = ?" + waiting + " RETURNING " + ENTRY,
            this::entry,
            typeOf(decision),
            outcome.alarmId(),
            outcome.sequence()));
  }

  /**
   * Inside the caller's transaction. The rows stay, since the alarm's next message follows them.
   */
  void skipPagers(AlarmMessage message) throws SQLException {
    database.update(
        "UPDATE outbox SET state = 'skipped' WHERE alarm_id = ? AND sequence = ? AND role = ?",
        message.alarmId(),
        message.sequence(),
        Destination.Role.PAGER);
  }

  /**
   * Whether a try of one of an alarm's messages may be under way, of which no bytes are kept yet.
   */
  boolean isBeingRecorded(UUID alarmId) throws SQLException {
    return !database
        .query(
            "SELECT 1 FROM outbox WHERE alarm_id = ? AND role = ? AND state = 'ready' AND payload IS NULL",
            row -> true,
            alarmId,
            Destination.Role.RECORD)
        .isEmpty();
  }

  public static OutboxEntry.Type typeOf(Decision decision) {
    Alarm alarm = decision.message().alarm();
    if (alarm.phase().closes() && alarm.isOver()) {
      return OutboxEntry.Type.END;
    }
    return decision.isChange() ? OutboxEntry.Type.CHANGE : OutboxEntry.Type.REPEAT;
  }

  public static OutboxEntry entry(ResultSet row, Lease lease) throws SQLException {
    return new OutboxEntry(
        row.getLong("id"),
        row.getString("destination").intern(),
        UUID.fromString(row.getString("alarm_id")),
        row.getInt("sequence"),
        AlarmJson.word(OutboxEntry.Type.class, row.getString("type")),
        AlarmJson.word(Priority.class, row.getString("urgency")),
        row.getLong("source_key"),
        Instant.ofEpochMilli(row.getLong("received_at")),
        lease);
  }

  /** The condition, in SQL, that a row of {@code outbox} is of the database's shard. */
  static String leased(Database database) {
    return "EXISTS (SELECT 1 FROM alarm a WHERE a.id = outbox.alarm_id AND "
        + database.lease().covers()
        + ")";
  }

  private List<OutboxEntry> replacingRepeats(List<OutboxEntry> ready) throws SQLException {
    for (OutboxEntry entry : ready) {
      if (entry.type() == OutboxEntry.Type.REPEAT) {
        database.update(
            "UPDATE outbox SET state = 'replaced', payload = NULL, suspect = FALSE WHERE alarm_id = ? AND sequence < ? AND destination = ? AND type = 'repeat' AND state = 'ready'",
            entry.alarmId(),
            entry.sequence(),
            entry.destination());
      }
    }
    return ready;
  }

  /** S12: an alarm's first message has been dropped by a route, and no pager is left to get it. */
  private int noteIfUnrouted(OutboxEntry entry) throws SQLException {
    String ofPagers =
        "SELECT 1 FROM outbox WHERE alarm_id = alarm.id AND sequence = 1 AND role = 'pager' AND state";
    return entry.sequence() > 1
        ? 0
        : database.update(
            "UPDATE alarm SET unrouted = TRUE WHERE id = ? AND EXISTS ("
                + ofPagers
                + " = 'filtered') AND NOT EXISTS ("
                + ofPagers
                + " NOT IN ('filtered', 'skipped'))",
            entry.alarmId());
  }

  /**
   * Whether all that came before on a message's bed had reached a destination when it came. If not,
   * an earlier message may have undone it there, and it must go again (S7).
   */
  private boolean isLastWord(AlarmMessage message, Destination destination) throws SQLException {
    return database
        .query(
            "SELECT 1 FROM alarm a JOIN outbox o ON o.alarm_id = a.id WHERE a.slot = ? AND a.updated_at >= ? AND o.destination = ?"
                + " AND o.received_at <= ? AND NOT (o.alarm_id = ? AND o.sequence = ?) AND (o.state IN ('waiting', 'ready') OR o.tried_at > ?) LIMIT 1",
            row -> true,
            Slots.of(message.alarm().origin()),
            message.receivedAt().minus(Duration.ofHours(1)),
            destination.name(),
            message.receivedAt(),
            message.alarmId(),
            message.sequence(),
            message.receivedAt())
        .isEmpty();
  }

  private int update(
      OutboxEntry entry, String assignments, String condition, @Nullable Object... values)
      throws SQLException {
    List<@Nullable Object> all = new ArrayList<>(Arrays.asList(values));
    all.addAll(List.of(entry.alarmId(), entry.sequence(), entry.destination()));
    return database.update("UPDATE outbox SET " + assignments + KEY + condition, all.toArray());
  }

  private Optional<OutboundMessage> read(OutboxEntry entry, boolean withStrip, String condition) {
    return database
        .transaction(
            () ->
                database.query(
                    "SELECT "
                        + AlarmRows.MESSAGE
                        + ", "
                        + AlarmRows.OUTCOME
                        + ", o.shadow, o.payload, o.late_ms, o.late_ended FROM outbox o JOIN report r ON r.alarm_id = o.alarm_id AND r.sequence = o.sequence JOIN alarm a ON a.id = o.alarm_id WHERE o.alarm_id = ? AND o.sequence = ? AND o.destination = ?"
                        + condition,
                    row -> message(row, withStrip),
                    entry.alarmId(),
                    entry.sequence(),
                    entry.destination()))
        .stream()
        .findFirst();
  }

  private OutboundMessage message(ResultSet row, boolean withStrip) throws SQLException {
    AlarmMessage source = AlarmRows.message(row);
    Optional<byte[]> payload = Optional.ofNullable(row.getBytes("payload"));
    Optional<Lateness> lateness =
        row.getObject("late_ms") == null
            ? Optional.empty()
            : Optional.of(
                new Lateness(
                    Duration.ofMillis(row.getLong("late_ms")), row.getBoolean("late_ended")));
    // The verdict may be in by now, but a pager in shadow mode is never told it.
    return row.getBoolean("shadow")
        ? OutboundMessage.shadow(source).tried(payload, lateness)
        : new OutboundMessage(
            source,
            !source.readable(),
            AlarmRows.outcome(row, source),
            withStrip ? Strips.read(database, source.alarmId()) : List.of(),
            payload,
            lateness);
  }

  private OutboxEntry entry(ResultSet row) throws SQLException {
    return entry(row, database.lease());
  }

  private static String cut(String answer) {
    return answer.substring(0, Math.min(answer.length(), MAX_ANSWER_CHARS));
  }
}
