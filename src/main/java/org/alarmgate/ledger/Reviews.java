package org.alarmgate.ledger;

import java.security.SecureRandom;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Collection;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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

  /** Which alarms a reviewer is given. */
  public enum Queue {
    /** Those with a strip that nobody has marked. */
    UNMARKED,
    /** Those that were sent to Review, and that nobody has marked. */
    REQUESTED,
    /** Those that only other reviewers have marked. */
    SECOND,
    /** Those that this reviewer has skipped. The other queues leave them out. */
    SKIPPED;

    @Override
    public String toString() {
      return Words.of(this);
    }
  }

  /**
   * One mark by one reviewer.
   *
   * @param blind false if the reviewer had been shown the verdict
   */
  public record Opinion(String reviewer, Mark mark, Instant at, boolean blind) {}

  /**
   * A reviewed alarm.
   *
   * @param verdict the gateway's first
   * @param history every mark, oldest first
   * @param record its name in exports
   */
  public record Review(
      UUID alarmId, Kind kind, Verdict verdict, List<Opinion> history, String record) {
    /** Each reviewer's last mark. */
    public List<Opinion> standing() {
      return List.copyOf(
          history.stream()
              .collect(
                  Collectors.toMap(
                      Opinion::reviewer,
                      each -> each,
                      (earlier, later) -> later,
                      LinkedHashMap::new))
              .values());
    }

    public boolean isMarked(Mark mark) {
      return standing().stream().anyMatch(each -> each.mark() == mark);
    }

    public boolean isDisputed() {
      return isMarked(Mark.TRUE) && isMarked(Mark.FALSE);
    }

    /** What the reviewers who were sure agree on; unsure if they do not. */
    public Mark mark() {
      return isMarked(Mark.TRUE) == isMarked(Mark.FALSE)
          ? Mark.UNSURE
          : isMarked(Mark.TRUE) ? Mark.TRUE : Mark.FALSE;
    }

    public boolean isBlind() {
      return standing().stream().allMatch(Opinion::blind);
    }
  }

  private static final SecureRandom RANDOM = new SecureRandom();

  private final Database database;

  Reviews(Database database) {
    this.database = database;
  }

  /** The audit entry, which names the reviewer, commits with it. */
  public void mark(UUID alarmId, Mark mark, AuditTrail.Entry entry) {
    database.transaction(
        () -> {
          // A mark that is only made again stays as blind as it was.
          boolean blind =
              database
                      .query(
                          "SELECT blind AND mark = ? FROM review_mark WHERE alarm_id = ? AND reviewer = ? ORDER BY id DESC LIMIT 1",
                          row -> row.getBoolean(1),
                          mark,
                          alarmId,
                          entry.who())
                      .contains(true)
                  || !AuditTrail.hasShownVerdict(database, entry.who(), alarmId);
          database.update(
              "INSERT INTO review VALUES (?, ?) ON CONFLICT DO NOTHING",
              alarmId,
              "r" + HexFormat.of().toHexDigits(RANDOM.nextLong()));
          database.update(
              "INSERT INTO review_mark (alarm_id, reviewer, mark, marked_at, blind) VALUES (?, ?, ?, ?, ?)",
              alarmId,
              entry.who(),
              mark,
              entry.at(),
              blind);
          database.update(
              "DELETE FROM review_skip WHERE alarm_id = ? AND reviewer = ?", alarmId, entry.who());
          return AuditTrail.write(database, entry);
        });
  }

  public void skip(UUID alarmId, String reviewer) {
    database.transaction(
        () ->
            database.update(
                "INSERT INTO review_skip VALUES (?, ?) ON CONFLICT DO NOTHING", alarmId, reviewer));
  }

  /** Puts alarms into {@link Queue#REQUESTED}, and tells how many were stored and not there yet. */
  public int request(Collection<UUID> alarmIds) {
    return database.transaction(
        () -> {
          int added = 0;
          for (UUID alarmId : alarmIds) {
            added +=
                database.update(
                    "INSERT INTO review_request SELECT id FROM alarm WHERE id = ? ON CONFLICT DO NOTHING",
                    alarmId);
          }
          return added;
        });
  }

  public Optional<Review> of(UUID alarmId) {
    return read("WHERE v.alarm_id = ?", alarmId).stream().findFirst();
  }

  /** By their names in exports, which is an order that tells nothing. */
  public List<Review> all() {
    return read("");
  }

  /**
   * The alarm of a reviewer's queue whose id follows {@code start}. Ids are random, so a random
   * start draws one without regard to its verdict, bed or time.
   */
  public Optional<UUID> next(Queue queue, String reviewer, Set<Kind> kinds, UUID start) {
    String sql =
        "SELECT q.alarm_id"
            + from(queue)
            + " AND q.alarm_id > ? AND a.kind IN ("
            + kinds.stream()
                .map(kind -> "'" + kind + "'")
                .sorted()
                .collect(Collectors.joining(", "))
            + ") ORDER BY q.alarm_id LIMIT 1";
    Function<String, Optional<UUID>> after =
        id ->
            database
                .transaction(
                    () ->
                        database.query(sql, row -> UUID.fromString(row.getString(1)), reviewer, id))
                .stream()
                .findFirst();
    return after.apply(start.toString()).or(() -> after.apply(""));
  }

  public long count(Queue queue, String reviewer) {
    return database.transaction(
        () ->
            database
                .query("SELECT COUNT(*)" + from(queue), row -> row.getLong(1), reviewer)
                .get(0));
  }

  /**
   * A queue's alarms {@code a}, with the reviewer as its parameter. One that is being held is in
   * none.
   */
  private String from(Queue queue) {
    String join = database.syntax().orderedJoin();
    String alarms =
        " q"
            + join
            + "alarm a ON a.id = q.alarm_id"
            + join
            + "fact f ON f.received_at = a.received_at AND f.id = a.id WHERE ";
    String unmarked = "NOT EXISTS (SELECT 1 FROM review WHERE alarm_id = a.id) AND ";
    String unskipped =
        "NOT EXISTS (SELECT 1 FROM review_skip WHERE alarm_id = a.id AND reviewer = ?)";
    return switch (queue) {
      case UNMARKED ->
          " FROM strip" + alarms + "q.position = 0 AND a.counted AND " + unmarked + unskipped;
      case REQUESTED -> " FROM review_request" + alarms + unmarked + unskipped;
      case SECOND ->
          " FROM review"
              + alarms
              + "? NOT IN (SELECT reviewer FROM review_mark WHERE alarm_id = a.id UNION ALL SELECT reviewer FROM review_skip WHERE alarm_id = a.id)";
      case SKIPPED -> " FROM review_skip" + alarms + "q.reviewer = ?";
    };
  }

  private List<Review> read(String condition, Object... values) {
    String join = database.syntax().orderedJoin();
    Map<UUID, Review> found = new LinkedHashMap<>();
    database
        .transaction(
            () ->
                database.query(
                    "SELECT v.record, f.kind, f.verdict, m.* FROM review v"
                        + join
                        + "alarm a ON a.id = v.alarm_id"
                        + join
                        + "fact f ON f.received_at = a.received_at AND f.id = a.id"
                        + join
                        + "review_mark m ON m.alarm_id = a.id "
                        + condition
                        + " ORDER BY v.record, m.id",
                    Reviews::review,
                    values))
        .forEach(
            one ->
                found.merge(
                    one.alarmId(),
                    one,
                    (earlier, later) ->
                        new Review(
                            one.alarmId(),
                            one.kind(),
                            one.verdict(),
                            Stream.concat(earlier.history().stream(), later.history().stream())
                                .toList(),
                            one.record())));
    return List.copyOf(found.values());
  }

  private static Review review(ResultSet row) throws SQLException {
    return new Review(
        UUID.fromString(row.getString("alarm_id")),
        AlarmJson.word(Kind.class, row.getString("kind")),
        AlarmJson.word(Verdict.class, row.getString("verdict")),
        List.of(
            new Opinion(
                row.getString("reviewer"),
                AlarmJson.word(Mark.class, row.getString("mark")),
                Instant.ofEpochMilli(row.getLong("marked_at")),
                row.getBoolean("blind"))),
        row.getString("record"));
  }
}
