package org.alarmgate.ledger;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.UUID;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Outcome;

/** Looks back at stored alarms. Thread-safe. */
public final class Archive {
  /**
   * An alarm after its last decided message.
   *
   * @param shadow the shadow model's verdict, if one ran
   */
  public record Entry(Outcome outcome, Optional<Assessment> shadow, List<Escalations.News> pages) {}

  private final Database database;

  Archive(Database database) {
    this.database = database;
  }

  public void noteShadow(UUID alarmId, Assessment assessment) {
    OptionalDouble probability = assessment.probability();
    database.transaction(
        () ->
            database.update(
                "INSERT OR REPLACE INTO shadow_verdict VALUES (?, ?, ?, ?, ?)",
                alarmId,
                assessment.verdict(),
                probability.isPresent() ? probability.getAsDouble() : null,
                assessment.reason(),
                assessment.model()));
  }

  /** Newest first. */
  public List<Entry> recent(int limit) {
    List<Outcome> outcomes =
        database.transaction(
            () ->
                database.query(
                    "SELECT "
                        + Ledger.REPORT
                        + ", "
                        + Ledger.OUTCOME
                        + " FROM alarm a JOIN report r ON r.alarm_id = a.id AND r.sequence = (SELECT MAX(sequence) FROM report WHERE alarm_id = a.id AND decided_at IS NOT NULL) ORDER BY a.received_at DESC LIMIT ?",
                    row -> Ledger.outcome(row, Ledger.report(row)),
                    limit));
    // A transaction for each, so that a new alarm never waits for the whole list.
    return outcomes.stream()
        .map(
            outcome ->
                database.transaction(
                    () ->
                        new Entry(
                            outcome,
                            database
                                .query(
                                    "SELECT * FROM shadow_verdict WHERE alarm_id = ?",
                                    Ledger::assessment,
                                    outcome.alarmId())
                                .stream()
                                .findFirst(),
                            Escalations.news(database, outcome.alarmId()))))
        .toList();
  }
}
