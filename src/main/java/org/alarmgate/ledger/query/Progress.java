package org.alarmgate.ledger.query;

import java.sql.SQLException;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Priority;
import org.alarmgate.alarm.Words;
import org.alarmgate.ledger.AlarmJson;
import org.alarmgate.ledger.DeliveryRecord;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.Outboxes;
import org.alarmgate.ledger.sql.Database;
import org.alarmgate.paging.PageStatus;

/**
 * How far an alarm has got.
 *
 * @param priority the highest that any of its messages had
 * @param heldBy the rule's name; empty if none held it
 * @param action empty while it is judged or held
 * @param pagers its first message to each pager, and any later change that one has failed to take
 * @param page the furthest that a page of it has got, if a paging system was asked
 */
public record Progress(
    Priority priority,
    String heldBy,
    Optional<Action> action,
    List<Attempt> pagers,
    Optional<PageStatus> page) {
  /** From the least to the most that a page can have achieved. */
  private static final List<PageStatus> PAGE_ORDER =
      List.of(
          PageStatus.CANCELLED,
          PageStatus.UNDELIVERABLE,
          PageStatus.REJECTED,
          PageStatus.PENDING,
          PageStatus.RECEIVED,
          PageStatus.DELIVERED,
          PageStatus.READ,
          PageStatus.ACCEPTED);

  /**
   * One message to one pager.
   *
   * @param waited from when it could first go until its last try
   */
  public record Attempt(DeliveryRecord delivery, Duration waited) {}

  /** Of those of some alarms that are stored. */
  public static Map<UUID, Progress> of(Ledger ledger, Collection<UUID> alarmIds) {
    return ledger
        .database()
        .transaction(
            () -> {
              Map<UUID, Progress> found = new HashMap<>();
              for (UUID id : alarmIds) {
                read(ledger.database(), id).ifPresent(progress -> found.put(id, progress));
              }
              return found;
            });
  }

  static Optional<Progress> read(Database database, UUID id) throws SQLException {
    List<Attempt> pagers =
        database.query(
            "SELECT "
                + Outboxes.ENTRY
                + ", state, attempts, tried_at, last_error, answer,"
                + " tried_at - CASE WHEN shadow THEN received_at ELSE (SELECT decided_at FROM report r WHERE r.alarm_id = outbox.alarm_id AND r.sequence = outbox.sequence) END AS waited"
                + " FROM outbox WHERE alarm_id = ? AND role = 'pager' AND (sequence = 1 OR (type = 'change' AND attempts > 0 AND state IN ('ready', 'parked'))) ORDER BY id LIMIT 50",
            row ->
                new Attempt(
                    DeliveryRecord.read(row),
                    Duration.ofMillis(Math.max(0, row.getLong("waited")))),
            id);
    Optional<PageStatus> page =
        database
            .query(
                "SELECT status FROM page WHERE alarm_id = ? AND cancels = '' UNION SELECT status FROM page_news WHERE alarm_id = ? AND status IN ('Delivered', 'Read', 'Accepted')",
                row -> AlarmJson.word(PageStatus.class, row.getString(1)),
                id,
                id)
            .stream()
            .max(Comparator.comparingInt(PAGE_ORDER::indexOf));
    // Quotes inside a JSON text are escaped, so only the field itself can match.
    return database
        .query(
            """
        SELECT COALESCE(held_by, ''), (SELECT action FROM report WHERE alarm_id = a.id AND sequence = 1),
          (SELECT MAX(CASE WHEN alarm LIKE '%"priority":"high"%' THEN 3 WHEN alarm LIKE '%"priority":"medium"%' THEN 2
            WHEN alarm LIKE '%"priority":"low"%' THEN 1 ELSE 0 END) FROM report WHERE alarm_id = a.id)
        FROM alarm a WHERE id = ?
        """,
            row ->
                new Progress(
                    List.of(Priority.NONE, Priority.LOW, Priority.MEDIUM, Priority.HIGH)
                        .get(row.getInt(3)),
                    row.getString(1),
                    Optional.ofNullable(row.getString(2))
                        .flatMap(word -> Words.parse(Action.class, word)),
                    pagers,
                    page),
            id)
        .stream()
        .findFirst();
  }
}
