package org.alarmgate.ledger.query;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.ledger.AlarmJson;
import org.alarmgate.ledger.AlarmRows;
import org.alarmgate.ledger.Destination;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.sql.Database;

/**
 * Finds the alarms that have not reached someone, and that call for a technical alarm (S9, S12).
 */
public final class Undelivered {
  /** Of each sort. More would only be noise, and the rest come up as these are dealt with. */
  private static final int LIMIT = 20;

  /** So that an alarm which was over at once is still heard of. */
  private static final Duration MIN_REPORTED = Duration.ofMinutes(1);

  /** For an alarm that never gets an end. */
  private static final Duration MAX_REPORTED = Duration.ofHours(1);

  /** An alarm that a destination keeps rejecting, or has had parked. */
  public record Rejected(String destination, boolean isPager, AlarmMessage first) {}

  private final Database database;

  public Undelivered(Ledger ledger) {
    this.database = ledger.database();
  }

  /** The newest of the pagers', and one for each record. */
  public List<Rejected> rejected() {
    String rows =
        "(SELECT id, destination, role, alarm_id FROM outbox WHERE state = 'parked' UNION ALL SELECT id, destination, role, alarm_id FROM outbox WHERE suspect AND state = 'ready') s";
    return database.transaction(
        () ->
            database.query(
                "SELECT x.destination, x.role, "
                    + AlarmRows.MESSAGE_WITHOUT_BYTES
                    + " FROM (SELECT * FROM (SELECT destination, role, alarm_id FROM "
                    + rows
                    + " WHERE role = 'pager' GROUP BY destination, role, alarm_id ORDER BY MIN(id) DESC LIMIT ?) p"
                    + " UNION ALL SELECT destination, role, MIN(alarm_id) FROM "
                    + rows
                    + " WHERE role = 'record' GROUP BY destination, role) x"
                    + database.syntax().orderedJoin()
                    + "report r ON r.alarm_id = x.alarm_id AND r.sequence = 1",
                row ->
                    new Rejected(
                        row.getString(1),
                        AlarmJson.word(Destination.Role.class, row.getString(2))
                            == Destination.Role.PAGER,
                        AlarmRows.messageWithoutBytes(row)),
                LIMIT));
  }

  /** The first messages of the newest alarms that every pager's route has dropped. */
  public List<AlarmMessage> unrouted(Instant now) {
    return database.transaction(
        () ->
            database.query(
                "SELECT "
                    + AlarmRows.MESSAGE_WITHOUT_BYTES
                    + " FROM alarm a"
                    + database.syntax().indexedBy("alarm_unrouted")
                    + database.syntax().orderedJoin()
                    + "report r ON r.alarm_id = a.id AND r.sequence = 1 WHERE unrouted AND a.updated_at > ? AND (NOT a.ended OR a.updated_at > ?) ORDER BY a.received_at DESC LIMIT ?",
                AlarmRows::messageWithoutBytes,
                now.minus(MAX_REPORTED),
                now.minus(MIN_REPORTED),
                LIMIT));
  }
}
