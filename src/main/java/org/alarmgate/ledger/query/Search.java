package org.alarmgate.ledger.query;

import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.alarm.Words;
import org.alarmgate.ledger.AlarmKeys;
import org.alarmgate.ledger.AlarmRows;
import org.alarmgate.ledger.Archive;
import org.alarmgate.ledger.Escalations;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.sql.Database;

/** Finds stored alarms. Meant for a connection from {@link Ledger#read}. */
public final class Search {
  /**
   * What to look for. An empty text matches anything.
   *
   * @param to the open end
   * @param bed see {@link BedQuery}
   * @param verdict the first one
   * @param patient any of the patient's identifiers, in any case
   * @param controlId MSH-10 of a message that came in or went out
   * @param before an alarm's id: only older ones are found
   */
  public record Filter(
      Instant from,
      Instant to,
      String unit,
      String bed,
      String kind,
      String verdict,
      String action,
      String patient,
      String controlId,
      String before) {}

  /** An alarm as it stands, and how it began. */
  public record Hit(Instant receivedAt, Assessment first, Archive.Entry entry, Progress progress) {}

  /** A bed with alarms that got no verdict, and the reason of the last. */
  public record Unscored(
      String bed, long alarms, long unscored, UUID last, Instant lastAt, String reason) {}

  private final Database database;

  public Search(Ledger ledger) {
    this.database = ledger.database();
  }

  /** Newest first. */
  public List<Hit> find(Filter filter, int limit) {
    StringBuilder sql =
        new StringBuilder(
            "SELECT id FROM fact " + source(filter) + " received_at >= ? AND received_at < ?");
    List<Object> values = new ArrayList<>(List.of(filter.from(), filter.to()));
    BiConsumer<String, String> where =
        (condition, value) -> {
          if (!value.isEmpty()) {
            sql.append(" AND ").append(condition);
            values.add(value);
          }
        };
    where.accept("place IN (SELECT id FROM place WHERE lower(unit) = lower(?))", filter.unit());
    if (!filter.bed().isEmpty()) {
      sql.append(" AND place IN (").append(places(new BedQuery(filter.bed()))).append(")");
    }
    String among = "(received_at, id) IN (SELECT received_at, id FROM alarm WHERE id IN (%s))";
    where.accept(among.formatted(AlarmKeys.OF_PATIENT), filter.patient());
    where.accept(among.formatted(AlarmKeys.OF_CONTROL_ID), filter.controlId());
    where.accept("kind = ?", filter.kind());
    where.accept("verdict = ?", filter.verdict());
    where.accept("action = ?", filter.action());
    where.accept(
        "(received_at, id) < (SELECT a.received_at, a.id FROM alarm a WHERE a.id = ?)",
        filter.before());
    sql.append(" ORDER BY received_at DESC, id DESC LIMIT ?");
    values.add(limit);
    return database.transaction(
        () -> {
          List<Hit> hits = new ArrayList<>();
          for (String id :
              database.query(sql.toString(), row -> row.getString(1), values.toArray())) {
            hits.addAll(hit(id));
          }
          return hits;
        });
  }

  /**
   * The alarms that have a message of just these bytes, which came about then or has the same
   * control id.
   */
  public List<UUID> withMessage(byte[] message, Instant about) {
    return database.transaction(
        () ->
            database.query(
                "SELECT alarm_id FROM report WHERE received_at BETWEEN ? AND ? AND message = ? UNION SELECT alarm_id FROM report WHERE alarm_id IN ("
                    + AlarmKeys.OF_CONTROL_ID
                    + ") AND message = ?",
                row -> UUID.fromString(row.getString(1)),
                about.minusSeconds(10),
                about.plusSeconds(10),
                message,
                AlarmKeys.controlId(message),
                message));
  }

  public long count(Instant from, Instant to) {
    return database.transaction(
        () ->
            database
                .query(
                    "SELECT COUNT(*) FROM fact WHERE received_at >= ? AND received_at < ?",
                    row -> row.getLong(1),
                    from,
                    to)
                .get(0));
  }

  /** Every place that has been monitored. */
  public List<Bed> beds() {
    return database.transaction(
        () ->
            database.query(
                "SELECT bed FROM place ORDER BY bed", row -> Bed.parse(row.getString(1))));
  }

  /** Every unit that has been monitored. */
  public List<String> units() {
    return database.transaction(
        () ->
            database.query(
                "SELECT DISTINCT unit FROM place WHERE unit != '' ORDER BY unit",
                row -> row.getString(1)));
  }

  /**
   * Counts only the kinds that can have a verdict. The worst bed comes first. Left to itself,
   * SQLite would read the whole index of places to save a sort.
   */
  public List<Unscored> unscored(Instant since, int limit) {
    return database.transaction(
        () ->
            database.query(
                """
        SELECT p.bed, b.alarms, b.unscored, r.alarm_id, r.received_at, r.reason
        FROM (SELECT place, COUNT(*) AS alarms, SUM(CAST(verdict = 'unscored' AS INT)) AS unscored,
                MAX(CASE WHEN verdict = 'unscored' THEN CAST(100000000000000 + received_at AS TEXT) || id END) AS last
              FROM fact WHERE received_at >= ? AND kind NOT IN ('technical', 'other') GROUP BY %s) b
        JOIN place p ON p.id = b.place
        JOIN report r ON r.alarm_id = substr(b.last, 16) AND r.sequence = 1
        ORDER BY b.unscored DESC, p.bed LIMIT ?
        """
                    .formatted(database.syntax().withoutIndex("place")),
                row ->
                    new Unscored(
                        row.getString(1),
                        row.getLong(2),
                        row.getLong(3),
                        UUID.fromString(row.getString(4)),
                        Instant.ofEpochMilli(row.getLong(5)),
                        row.getString(6)),
                since,
                limit));
  }

  /**
   * The index to read, and the start of the conditions. Each of an index's leading columns gets a
   * value or a list of all its values, so that SQLite reads only the newest rows of each run.
   */
  private String source(Filter filter) {
    if (!(filter.patient() + filter.controlId()).isEmpty()) {
      return "WHERE";
    }
    boolean sorted = !(filter.kind() + filter.verdict() + filter.action()).isEmpty();
    if (!filter.bed().isEmpty()
        || (!filter.unit().isEmpty() && (!sorted || isSmall(filter.unit())))) {
      return database.syntax().indexedBy("fact_place") + "WHERE";
    }
    return sorted
        ? database.syntax().indexedBy("fact_sort")
            + "WHERE"
            + any("kind", filter.kind(), Kind.class)
            + any("verdict", filter.verdict(), Verdict.class)
            + any("action", filter.action(), Action.class)
        : "WHERE";
  }

  /** The ids of the places that match, as a list in SQL. No place has the id 0. */
  private String places(BedQuery bed) {
    return database
        .transaction(
            () ->
                database.query(
                    "SELECT id, bed FROM place",
                    row -> Map.entry(row.getString(1), Bed.parse(row.getString(2)))))
        .stream()
        .filter(place -> bed.matches(place.getValue()))
        .map(place -> ", " + place.getKey())
        .collect(Collectors.joining("", "0", ""));
  }

  private static String any(String column, String given, Class<? extends Enum<?>> type) {
    return given.isEmpty()
        ? " " + column + " IN ('" + String.join("', '", Words.all(type)) + "') AND"
        : "";
  }

  /** With under a tenth of the alarms: reading all of its own beats sifting those of the others. */
  private boolean isSmall(String unit) {
    return database.transaction(
        () ->
            database
                .query(
                    "SELECT 10 * SUM(CASE WHEN lower(unit) = lower(?) THEN alarms ELSE 0 END) < SUM(alarms) FROM tally_kind",
                    row -> row.getBoolean(1),
                    unit)
                .get(0));
  }

  private List<Hit> hit(String id) throws SQLException {
    Archive.Entry entry =
        new Archive.Entry(
            database
                .query(
                    "SELECT "
                        + AlarmRows.MESSAGE_WITHOUT_BYTES
                        + ", "
                        + AlarmRows.OUTCOME
                        + " FROM report r JOIN alarm a ON a.id = r.alarm_id WHERE r.alarm_id = ? AND r.decided_at IS NOT NULL ORDER BY r.sequence DESC LIMIT 1",
                    row -> AlarmRows.outcome(row, AlarmRows.messageWithoutBytes(row)),
                    id)
                .get(0),
            database
                .query("SELECT * FROM shadow_verdict WHERE alarm_id = ?", AlarmRows::assessment, id)
                .stream()
                .findFirst(),
            Escalations.statusChanges(database, UUID.fromString(id)));
    UUID alarmId = UUID.fromString(id);
    Assessment first = AlarmDetails.firstVerdict(database, alarmId).orElseThrow();
    Progress progress = Progress.read(database, alarmId).orElseThrow();
    return database.query(
        "SELECT received_at FROM alarm WHERE id = ?",
        row -> new Hit(Instant.ofEpochMilli(row.getLong(1)), first, entry, progress),
        id);
  }
}
