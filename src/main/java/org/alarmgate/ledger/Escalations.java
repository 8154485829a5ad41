package org.alarmgate.ledger;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import org.alarmgate.alarm.Priority;
import org.alarmgate.ledger.sql.Database;
import org.alarmgate.paging.Escalation;
import org.alarmgate.paging.Page;
import org.alarmgate.paging.PageStatus;
import org.alarmgate.paging.Recipient;

/** The stored paging of alarms. {@code pager} names a paging system. Thread-safe. */
public final class Escalations {
  /** An escalation, and when its present round runs out. */
  public record Stored(Escalation escalation, Instant dueAt) {}

  /** A status that a call has had. */
  public record StatusChange(String pageId, String recipient, PageStatus status, Instant at) {}

  private static final String SELECT =
      "SELECT e.*, r.alarm FROM escalation e JOIN alarm a ON a.id = e.alarm_id JOIN report r ON r.alarm_id = e.alarm_id AND r.sequence = 1 WHERE e.pager = ? AND ";

  private final Database database;

  Escalations(Database database) {
    this.database = database;
  }

  /** Replaces what is stored of an escalation. {@code changed} are its calls with a new status. */
  public void save(String pager, Stored stored, List<Page> changed, Instant now) {
    Escalation e = stored.escalation();
    database.unsynced(
        () -> {
          if (database
              .query("SELECT 1 FROM alarm WHERE id = ?", row -> true, e.alarmId())
              .isEmpty()) {
            // It was paged from memory, when the ledger had no room for it.
            return 0;
          }
          database.update(
              "DELETE FROM escalation WHERE alarm_id = ? AND pager = ?", e.alarmId(), pager);
          database.update(
              "INSERT INTO escalation VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
              e.alarmId(),
              pager,
              e.state(),
              e.tier(),
              e.round(),
              e.reached(),
              e.text(),
              e.priority(),
              stored.dueAt(),
              e.isIdle());
          database.update("DELETE FROM page WHERE alarm_id = ? AND pager = ?", e.alarmId(), pager);
          for (int i = 0; i < e.pages().size(); i++) {
            Page p = e.pages().get(i);
            database.update(
                "INSERT INTO page VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                p.id(),
                e.alarmId(),
                pager,
                i,
                p.round(),
                p.recipient().id(),
                p.recipient().name(),
                p.text(),
                p.priority(),
                p.madeAt(),
                p.cancels(),
                p.status());
          }
          for (Page p : changed) {
            database.update(
                "INSERT INTO page_news (alarm_id, page_id, recipient, status, heard_at) VALUES (?, ?, ?, ?, ?)",
                e.alarmId(),
                p.id(),
                p.recipient().id(),
                p.status(),
                now);
          }
          return changed.size();
        });
  }

  /** Records what a nurse call system has reported of a page of its own (PCD-05). */
  public void note(UUID alarmId, StatusChange change) {
    database.transaction(
        () ->
            database.update(
                "INSERT INTO page_news (alarm_id, page_id, recipient, status, heard_at) VALUES (?, ?, ?, ?, ?)",
                alarmId,
                change.pageId(),
                change.recipient(),
                change.status(),
                change.at()));
  }

  /** Those with something left to send or to wait for. */
  public List<Stored> busy(String pager) {
    return database.transaction(
        () ->
            database.query(
                SELECT + "NOT e.idle AND " + database.lease().covers(), this::stored, pager));
  }

  public Optional<Stored> find(String pager, UUID alarmId) {
    return database
        .transaction(() -> database.query(SELECT + "e.alarm_id = ?", this::stored, pager, alarmId))
        .stream()
        .findFirst();
  }

  public Optional<UUID> alarmOf(String pager, String pageId) {
    return database
        .transaction(
            () ->
                database.query(
                    "SELECT alarm_id FROM page WHERE id = ? AND pager = ?",
                    row -> UUID.fromString(row.getString(1)),
                    pageId,
                    pager))
        .stream()
        .findFirst();
  }

  /** The slot of the alarm that a page of any pager is for. */
  public Optional<Integer> slotOf(String pageId) {
    return database
        .transaction(
            () ->
                database.query(
                    "SELECT a.slot FROM page p JOIN alarm a ON a.id = p.alarm_id WHERE p.id = ?",
                    row -> row.getInt(1),
                    pageId))
        .stream()
        .findFirst();
  }

  /** By their alarms, the ids of the pages since a time whose paging has not been ended. */
  public Map<UUID, List<String>> unended(Instant since) {
    return database
        .transaction(
            () ->
                database.query(
                    "SELECT p.alarm_id, p.id FROM escalation e JOIN page p ON p.alarm_id = e.alarm_id AND p.pager = e.pager WHERE e.state != ? AND p.made_at >= ?",
                    row -> Map.entry(UUID.fromString(row.getString(1)), row.getString(2)),
                    Escalation.State.ENDED,
                    since))
        .stream()
        .collect(
            Collectors.groupingBy(
                Map.Entry::getKey, Collectors.mapping(Map.Entry::getValue, Collectors.toList())));
  }

  public static List<StatusChange> statusChanges(Database database, UUID alarmId)
      throws SQLException {
    return database.query(
        "SELECT * FROM page_news WHERE alarm_id = ? ORDER BY id",
        row ->
            new StatusChange(
                row.getString("page_id"),
                row.getString("recipient"),
                AlarmJson.word(PageStatus.class, row.getString("status")),
                Instant.ofEpochMilli(row.getLong("heard_at"))),
        alarmId);
  }

  private Stored stored(ResultSet row) throws SQLException {
    UUID alarmId = UUID.fromString(row.getString("alarm_id"));
    return new Stored(
        new Escalation(
            alarmId,
            AlarmJson.read(row.getString("alarm")).origin().bed(),
            row.getString("text"),
            AlarmJson.word(Priority.class, row.getString("priority")),
            AlarmJson.word(Escalation.State.class, row.getString("state")),
            row.getInt("tier"),
            row.getInt("round"),
            row.getBoolean("reached"),
            database.query(
                "SELECT * FROM page WHERE alarm_id = ? AND pager = ? ORDER BY position",
                Escalations::page,
                alarmId,
                row.getString("pager"))),
        Instant.ofEpochMilli(row.getLong("due_at")));
  }

  private static Page page(ResultSet row) throws SQLException {
    return new Page(
        row.getString("id"),
        UUID.fromString(row.getString("alarm_id")),
        row.getInt("round"),
        new Recipient(row.getString("recipient"), row.getString("name")),
        row.getString("text"),
        AlarmJson.word(Priority.class, row.getString("priority")),
        Instant.ofEpochMilli(row.getLong("made_at")),
        row.getString("cancels"),
        AlarmJson.word(PageStatus.class, row.getString("status")));
  }
}
