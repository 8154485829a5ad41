package org.alarmgate.ledger;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.alarmgate.alarm.Bed;
import org.alarmgate.ledger.sql.Database;

/** Makes the statistics count the site's days, and notes which beds were monitored on each. */
public final class SiteDays {
  private static final Instant HORIZON = Instant.parse("2100-01-01T00:00:00Z");
  private static final long DAY_MILLIS = Duration.ofDays(1).toMillis();
  private static final int BATCH = 5000;

  /** An alarm's place in the order of arrival. */
  public record Position(long receivedAt, String id) {
    public static final Position START = new Position(Long.MIN_VALUE, "");
  }

  private final Database database;

  SiteDays(Database database) {
    this.database = database;
  }

  /**
   * Counts new alarms by the days of a zone. True if stored ones have yet to be {@link #recount}ed.
   */
  public boolean adopt(ZoneId zone) {
    ZoneRules rules = zone.getRules();
    Map<Long, Long> offsets =
        new TreeMap<>(Map.of(0L, 1000L * rules.getOffset(Instant.EPOCH).getTotalSeconds()));
    for (ZoneOffsetTransition next = rules.nextTransition(Instant.EPOCH);
        next != null && next.getInstant().isBefore(HORIZON);
        next = rules.nextTransition(next.getInstant())) {
      offsets.put(
          next.getInstant().toEpochMilli(), 1000L * next.getOffsetAfter().getTotalSeconds());
    }
    return database.unsynced(
        () -> {
          Map<Long, Long> stored = new TreeMap<>(Map.of(0L, 0L));
          database
              .query(
                  "SELECT since_at, offset_ms FROM zone_offset",
                  row -> Map.entry(row.getLong(1), row.getLong(2)))
              .forEach(each -> stored.put(each.getKey(), each.getValue()));
          if (!stored.equals(offsets)) {
            database.update("DELETE FROM zone_offset");
            for (Map.Entry<Long, Long> each : offsets.entrySet()) {
              database.update(
                  "INSERT INTO zone_offset VALUES (?, ?, FALSE) ON CONFLICT DO NOTHING",
                  each.getKey(),
                  each.getValue());
            }
          }
          return !database
              .query("SELECT 1 FROM zone_offset WHERE NOT recounted LIMIT 1", row -> true)
              .isEmpty();
        });
  }

  /**
   * Moves some stored alarms to their days in a zone, and says where to go on. Empty once all are
   * done.
   */
  public Optional<Position> recount(ZoneId zone, Position after) {
    record Counted(Position position, long offsetMillis) {}
    List<Counted> batch =
        database.transaction(
            () ->
                database.query(
                    "SELECT received_at, id, offset_ms FROM fact WHERE (received_at, id) > (?, ?) ORDER BY received_at, id LIMIT ?",
                    row ->
                        new Counted(new Position(row.getLong(1), row.getString(2)), row.getLong(3)),
                    after.receivedAt(),
                    after.id(),
                    BATCH));
    for (Counted alarm : batch) {
      long at = alarm.position().receivedAt();
      long offset = 1000L * zone.getRules().getOffset(Instant.ofEpochMilli(at)).getTotalSeconds();
      if ((at + offset) / DAY_MILLIS != (at + alarm.offsetMillis()) / DAY_MILLIS) {
        // One to a transaction, so that no new alarm waits for it or deadlocks with it.
        database.unsynced(
            () ->
                database.update(
                    "UPDATE fact SET offset_ms = ? WHERE received_at = ? AND id = ?",
                    offset,
                    at,
                    alarm.position().id()));
      }
    }
    if (batch.size() == BATCH) {
      return Optional.of(batch.get(BATCH - 1).position());
    }
    database.unsynced(() -> database.update("UPDATE zone_offset SET recounted = TRUE"));
    return Optional.empty();
  }

  public void monitored(LocalDate day, Bed bed) {
    String name = Ledger.cut(bed.toString());
    database.unsynced(
        () -> {
          database.update(
              "INSERT INTO place (unit, bed) VALUES (?, ?) ON CONFLICT DO NOTHING",
              Ledger.cut(bed.unit()),
              name);
          return database.update(
              "INSERT INTO tally_bed SELECT ?, id, 0, 0, 0, TRUE FROM place WHERE bed = ? ON CONFLICT (day, place) DO UPDATE SET monitored = TRUE",
              day.toEpochDay(),
              name);
        });
  }
}
