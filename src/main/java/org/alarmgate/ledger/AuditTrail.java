package org.alarmgate.ledger;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.alarmgate.ledger.sql.Database;

/** Who saw or changed what. Nothing is ever taken from it. Thread-safe. */
public final class AuditTrail {

  private static final int MAX_WHO = 600;

  /** An alarm as the console names it, or its whole id. */
  private static final Pattern ALARM = Pattern.compile("(?:alarm )?([0-9a-f]{8}[0-9a-f-]{0,28})");

  /** One act. {@code subject} is what it was done to, such as an alarm's id. */
  public record Entry(Instant at, String who, String action, String subject, String detail) {}

  /** An entry and its place in the trail. */
  public record Numbered(long number, Entry entry) {}

  /**
   * What to look for, in any case. An empty text matches anything.
   *
   * @param to the open end
   * @param who a whole name, or its first word
   * @param subject an alarm also finds the lists and exports that showed it
   * @param patient finds the same for each stored alarm of that patient
   * @param text part of any field, where a space stands for a hyphen too
   */
  public record Filter(
      Instant from, Instant to, String who, String subject, String patient, String text) {
    public static Filter of(String who, String subject) {
      return new Filter(Instant.EPOCH, Instant.ofEpochMilli(Long.MAX_VALUE), who, subject, "", "");
    }
  }

  private final Database database;

  AuditTrail(Database database) {
    this.database = database;
  }

  /** {@code shown} are the alarms that the act showed, beside its subject. */
  public void add(Entry entry, Collection<UUID> shown) {
    database.transaction(
        () -> {
          long number = write(database, entry);
          for (UUID alarmId : shown) {
            database.update(
                "INSERT INTO audit_alarm VALUES (?, ?) ON CONFLICT DO NOTHING", alarmId, number);
          }
          return number;
        });
  }

  /**
   * Adds a change to the user that is its subject, unless it is there already, and ends that user's
   * sessions.
   */
  void addUserChange(Entry entry) {
    database.transaction(
        () -> {
          StoredSessions.removeOf(database, entry.subject(), entry.at());
          return database
                  .query(
                      "SELECT 1 FROM audit WHERE subject = ? AND done_at = ? AND action = ?",
                      row -> true,
                      entry.subject(),
                      entry.at(),
                      entry.action())
                  .isEmpty()
              ? write(database, entry)
              : 0;
        });
  }

  /** The newest entry about exactly this subject. */
  public Optional<Entry> last(String subject, String action) {
    return database
        .transaction(
            () ->
                database.query(
                    "SELECT * FROM audit WHERE subject = ? AND action = ? ORDER BY id DESC LIMIT 1",
                    AuditTrail::entry,
                    subject,
                    action))
        .stream()
        .findFirst();
  }

  /** Newest first, from below the number {@code before}. */
  public List<Numbered> list(Filter filter, long before, int limit) {
    StringBuilder sql =
        new StringBuilder("SELECT * FROM audit WHERE id < ? AND done_at >= ? AND done_at < ?");
    List<Object> values = new ArrayList<>(List.of(before, filter.from(), filter.to()));
    if (!filter.who().isEmpty()) {
      sql.append(" AND ")
          .append(database.syntax().contains("'^' || lower(who) || ' '", "'^' || lower(?) || ' '"));
      values.add(filter.who());
    }
    Matcher alarm = ALARM.matcher(filter.subject().toLowerCase(Locale.ROOT));
    if (alarm.matches()) {
      sql.append(" AND ").append(about("BETWEEN ? AND ?"));
      values.addAll(
          List.of(alarm.group(1), alarm.group(1) + "g", alarm.group(1), alarm.group(1) + "g"));
    } else if (!filter.subject().isEmpty()) {
      sql.append(" AND lower(subject) = lower(?)");
      values.add(filter.subject());
    }
    if (!filter.patient().isEmpty()) {
      sql.append(" AND ").append(about("IN (" + AlarmKeys.OF_PATIENT + ")"));
      values.addAll(List.of(filter.patient(), filter.patient()));
    }
    if (!filter.text().isEmpty()) {
      sql.append(" AND ")
          .append(
              database
                  .syntax()
                  .contains(
                      "replace(lower(who || ' ' || action || ' ' || subject || ' ' || detail), '-', ' ')",
                      "replace(lower(?), '-', ' ')"));
      values.add(filter.text().replaceFirst("(?i)^alarm (?=[0-9a-f]{8})", ""));
    }
    values.add(limit);
    return database.transaction(
        () ->
            database.query(
                sql + " ORDER BY id DESC LIMIT ?",
                row -> new Numbered(row.getLong("id"), entry(row)),
                values.toArray()));
  }

  /**
   * Whether the console has shown someone an alarm's verdict, other than on the board. Inside the
   * caller's transaction.
   */
  static boolean hasShownVerdict(Database database, String who, UUID alarmId) throws SQLException {
    return !database
        .query(
            "SELECT 1 FROM audit WHERE "
                + about("= ?")
                + " AND who = ? AND action IN ('review', 'view-alarm', 'view-message', 'search', 'release') LIMIT 1",
            row -> true,
            alarmId,
            alarmId,
            who)
        .isEmpty();
  }

  static long write(Database database, Entry entry) throws SQLException {
    return database
        .query(
            "INSERT INTO audit (done_at, who, action, subject, detail) VALUES (?, ?, ?, ?, ?) RETURNING id",
            row -> row.getLong(1),
            entry.at(),
            entry.who().substring(0, Math.min(entry.who().length(), MAX_WHO)),
            entry.action(),
            entry.subject(),
            entry.detail())
        .get(0);
  }

  /** The condition that an entry is about, or showed, an alarm whose id meets {@code test}. */
  private static String about(String test) {
    return "id IN (SELECT id FROM audit WHERE subject "
        + test
        + " UNION ALL SELECT audit FROM audit_alarm WHERE alarm "
        + test
        + ")";
  }

  private static Entry entry(ResultSet row) throws SQLException {
    return new Entry(
        Instant.ofEpochMilli(row.getLong("done_at")),
        row.getString("who"),
        row.getString("action"),
        row.getString("subject"),
        row.getString("detail"));
  }
}
