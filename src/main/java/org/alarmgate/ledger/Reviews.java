package org.alarmgate.ledger;

import java.security.SecureRandom;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.alarm.Words;
import org.alarmgate.ledger.sql.Database;

/** What clinicians have said of alarms. Thread-safe. */
public final class Reviews {
  /** Whether the alarm was right. */
  public enum Mark {
    TRUE,
    FALSE,
    UNSURE;

    @Override
    public String toString() {
      return Words.of(this);
    }
  }

  /**
   * A reviewed alarm.
   *
   * @param verdict the gateway's first
   * @param record its name in exports
   */
  public record Review(
      UUID alarmId,
      Kind kind,
      Verdict verdict,
      Mark mark,
      String reviewer,
      Instant at,
      String record) {}

  private static final SecureRandom RANDOM = new SecureRandom();

  private final Database database;

  Reviews(Database database) {
    this.database = database;
  }

  /** Replaces any earlier mark. The audit entry, which names the reviewer, commits with it. */
  public void mark(UUID alarmId, Mark mark, AuditTrail.Entry entry) {
    database.transaction(
        () -> {
          AuditTrail.write(database, entry);
          return database.update(
              "INSERT INTO review VALUES (?, ?, ?, ?, ?) ON CONFLICT (alarm_id) DO UPDATE SET mark = excluded.mark, reviewer = excluded.reviewer, reviewed_at = excluded.reviewed_at",
              alarmId,
              mark,
              entry.who(),
              entry.at(),
              "r" + HexFormat.of().toHexDigits(RANDOM.nextLong()));
        });
  }

  public Optional<Review> of(UUID alarmId) {
    return database
        .transaction(
            () -> database.query(select() + "WHERE v.alarm_id = ?", Reviews::review, alarmId))
        .stream()
        .findFirst();
  }

  /** By their names in exports, which is an order that tells nothing. */
  public List<Review> all() {
    return database.transaction(
        () -> database.query(select() + "ORDER BY v.record", Reviews::review));
  }

  /**
   * The unreviewed alarm with a strip whose id follows {@code start}. Ids are random, so a random
   * start draws one without regard to its verdict, bed or time.
   */
  public Optional<UUID> next(Set<Kind> kinds, UUID start) {
    String sql =
        "SELECT s.alarm_id FROM strip s"
            + database.syntax().orderedJoin()
            + "alarm a ON a.id = s.alarm_id WHERE s.alarm_id > ? AND s.position = 0 AND a.kind IN ("
            + kinds.stream()
                .map(kind -> "'" + kind + "'")
                .sorted()
                .collect(Collectors.joining(", "))
            + ") AND NOT EXISTS (SELECT 1 FROM review WHERE alarm_id = a.id) ORDER BY s.alarm_id LIMIT 1";
    Function<String, Optional<UUID>> after =
        id ->
            database
                .transaction(
                    () -> database.query(sql, row -> UUID.fromString(row.getString(1)), id))
                .stream()
                .findFirst();
    return after.apply(start.toString()).or(() -> after.apply(""));
  }

  private static Review review(ResultSet row) throws SQLException {
    return new Review(
        UUID.fromString(row.getString("alarm_id")),
        AlarmJson.word(Kind.class, row.getString("kind")),
        AlarmJson.word(Verdict.class, row.getString("verdict")),
        AlarmJson.word(Mark.class, row.getString("mark")),
        row.getString("reviewer"),
        Instant.ofEpochMilli(row.getLong("reviewed_at")),
        row.getString("record"));
  }

  private String select() {
    return "SELECT v.*, a.kind, r.verdict FROM review v"
        + database.syntax().orderedJoin()
        + "alarm a ON a.id = v.alarm_id"
        + database.syntax().orderedJoin()
        + "report r ON r.alarm_id = a.id AND r.sequence = 1 ";
  }
}
