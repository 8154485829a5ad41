package org.alarmgate.ledger.query;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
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
   * @param from the first of the site's days
   * @param to the last
   * @param unit empty for all
   */
  public record Scope(LocalDate from, LocalDate to, String unit, ZoneId zone) {
    Instant start() {
      return from.atStartOfDay(zone).toInstant();
    }

    Instant end() {
      return to.plusDays(1).atStartOfDay(zone).toInstant();
    }
  }

  /** One place. {@code days} are those on which it was monitored. */
  public record OfBed(
      String unit, String bed, long days, long alarms, long likelyFalse, long avoided) {
    /** Not so for alarms that name no bed. */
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

  /** A run of one bed's alarms, in which ten came within ten minutes throughout. */
  public record Flood(Instant start, Instant end, String bed, long alarms) {}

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
            + "AND (alarms > 0 OR monitored) GROUP BY t.place, unit, bed ORDER BY t.place",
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
            + "AND alarms > 0 GROUP BY kind ORDER BY 2 DESC, 1",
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
            + "AND alarms > 0 AND kind NOT IN ('technical', 'other') GROUP BY day ORDER BY day",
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
    return database.transaction(
        () ->
            database.query(
                "SELECT half_hour * 1800, SUM(alarms) FROM tally_clock WHERE half_hour >= ? / 1800000 AND half_hour < ? / 1800000 AND ? IN ('', unit) GROUP BY half_hour ORDER BY half_hour",
                row -> Map.entry(Instant.ofEpochSecond(row.getLong(1)), row.getLong(2)),
                scope.start(),
                scope.end(),
                scope.unit()));
  }

  /** Those that began in the period, the worst first. */
  public List<Flood> floods(Scope scope) {
    return database.transaction(
        () ->
            database.query(
                "SELECT start_at, end_at, bed, alarms FROM tally_flood WHERE start_at >= ? AND start_at < ? AND ? IN ('', unit) ORDER BY alarms DESC, start_at DESC, bed",
                row ->
                    new Flood(
                        Instant.ofEpochMilli(row.getLong(1)),
                        Instant.ofEpochMilli(row.getLong(2)),
                        row.getString(3),
                        row.getLong(4)),
                scope.start(),
                scope.end(),
                scope.unit()));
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
            + "AND alarms > 0 GROUP BY bin ORDER BY bin",
        row -> new Bin(row.getLong(1), row.getLong(2), row.getLong(3)));
  }

  private <T> List<T> read(Scope scope, String sql, Database.RowReader<T> reader) {
    return database.transaction(
        () ->
            database.query(
                sql, reader, scope.from().toEpochDay(), scope.to().toEpochDay(), scope.unit()));
  }
}
