package org.alarmgate.ledger.query;

import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.alarmgate.alarm.Priority;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.sql.Database;

/** Reads the counts that triggers keep, so that no report has to read the alarms themselves. */
public final class Statistics {
  /**
   * What is counted.
   *
   * @param from the first UTC day
   * @param to the last
   * @param unit empty for all
   */
  public record Scope(LocalDate from, LocalDate to, String unit) {}

  /** One place. {@code days} are those on which it had an alarm. */
  public record OfBed(
      String unit, String bed, long days, long alarms, long likelyFalse, long avoided) {
    /** Not so for alarms that name no bed, such as the gateway's own. */
    public boolean isBed() {
      return bed.contains("^");
    }
  }

  /** One kind. */
  public record OfKind(
      String kind, long alarms, long likelyFalse, long unscored, long avoided, long delayed) {}

  /** One day's alarms of the kinds that can have a verdict. {@code scores} have a probability. */
  public record OfDay(
      LocalDate day, long alarms, long likelyFalse, long unscored, long scores, double scoreSum) {}

  /** Ten minutes of the clock in which one bed had ten alarms or more. */
  public record Flood(Instant start, String bed, long alarms) {}

  /** Waits of about the same length. */
  public record Bin(long count, long sumMillis, long worstMillis) {}

  private static final String DAYS = " day BETWEEN ? AND ? AND ? IN ('', unit) ";

  private final Database database;

  public Statistics(Ledger ledger) {
    this.database = ledger.database();
  }

  public List<OfBed> beds(Scope scope) {
    return read(
        scope,
        "SELECT unit, bed, COUNT(*), SUM(alarms), SUM(doubtful), SUM(avoided) FROM tally_bed t"
            + database.syntax().orderedJoin()
            + "place p ON p.id = t.place WHERE"
            + DAYS
            + "GROUP BY t.place, unit, bed ORDER BY t.place",
        row ->
            new OfBed(
                row.getString(1),
                row.getString(2),
                row.getLong(3),
                row.getLong(4),
                row.getLong(5),
                row.getLong(6)));
  }

  public List<OfKind> kinds(Scope scope) {
    return read(
        scope,
        "SELECT kind, SUM(alarms), SUM(doubtful), SUM(unscored), SUM(avoided), SUM(delayed) FROM tally_kind WHERE"
            + DAYS
            + "GROUP BY kind ORDER BY 2 DESC, 1",
        row ->
            new OfKind(
                row.getString(1),
                row.getLong(2),
                row.getLong(3),
                row.getLong(4),
                row.getLong(5),
                row.getLong(6)));
  }

  public List<OfDay> days(Scope scope) {
    return read(
        scope,
        "SELECT day, SUM(alarms), SUM(doubtful), SUM(unscored), SUM(scores), SUM(score_sum) FROM tally_kind WHERE"
            + DAYS
            + "AND kind NOT IN ('technical', 'other') GROUP BY day ORDER BY day",
        row ->
            new OfDay(
                LocalDate.ofEpochDay(row.getLong(1)),
                row.getLong(2),
                row.getLong(3),
                row.getLong(4),
                row.getLong(5),
                row.getDouble(6)));
  }

  /** The start of each half hour that had alarms, and how many. */
  public List<Map.Entry<Instant, Long>> halfHours(Scope scope) {
    return read(
        scope,
        "SELECT half_hour * 1800, SUM(alarms) FROM tally_clock WHERE half_hour BETWEEN ? * 48 AND ? * 48 + 47 AND ? IN ('', unit) GROUP BY half_hour ORDER BY half_hour",
        row -> Map.entry(Instant.ofEpochSecond(row.getLong(1)), row.getLong(2)));
  }

  /** The worst first. */
  public List<Flood> floods(Scope scope) {
    return read(
        scope,
        "SELECT ten_minutes * 600, bed, alarms FROM tally_burst t"
            + database.syntax().indexedBy("flood")
            + database.syntax().orderedJoin()
            + "place p ON p.id = t.place WHERE alarms >= 10 AND ten_minutes BETWEEN ? * 144 AND ? * 144 + 143 AND ? IN ('', unit) ORDER BY alarms DESC, ten_minutes DESC",
        row -> new Flood(Instant.ofEpochSecond(row.getLong(1)), row.getString(2), row.getLong(3)));
  }

  /** The holds of the alarms that were delayed and then paged, shortest first. */
  public List<Bin> delays(Scope scope) {
    return waits(scope, "delay");
  }

  /** From arrival to the first acceptance of a page, shortest first. */
  public List<Bin> responses(Scope scope, Priority priority) {
    return waits(scope, priority.toString());
  }

  private List<Bin> waits(Scope scope, String measure) {
    return read(
        scope,
        "SELECT SUM(alarms), SUM(sum_ms), MAX(worst_ms) FROM tally_wait WHERE measure = '"
            + measure
            + "' AND"
            + DAYS
            + "GROUP BY bin ORDER BY bin",
        row -> new Bin(row.getLong(1), row.getLong(2), row.getLong(3)));
  }

  private <T> List<T> read(Scope scope, String sql, Database.RowReader<T> reader) {
    return database.transaction(
        () ->
            database.query(
                sql, reader, scope.from().toEpochDay(), scope.to().toEpochDay(), scope.unit()));
  }
}
