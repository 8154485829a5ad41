package org.alarmgate.bench;

import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.UUID;
import java.util.function.IntConsumer;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmId;
import org.alarmgate.alarm.AlarmState;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Mdc;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Priority;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.ledger.AlarmJson;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.sql.Database;
import org.alarmgate.paging.PageStatus;

/**
 * Fills a new ledger with simulated past alarms, for a benchmark. They pass through the same tables
 * and triggers as real ones, but have no strips and no outbox rows, which no search or report
 * reads.
 */
public final class SimulatedHistory {
  public static final int BEDS = 100;
  static final int UNITS = 4;

  private static final List<Kind> KINDS = List.of(Kind.values());
  private static final int BATCH = 10_000;
  private static final int MESSAGE_BYTES = 700;
  private static final int FLOOD_EVERY = 2000;
  private static final int FLOOD_LENGTH = 15;

  private final Database database;
  private final Random random = new Random(1);

  private SimulatedHistory(Database database) {
    this.database = database;
  }

  /**
   * Spreads {@code alarms} evenly from {@code from} until {@code to}, and tells how many are done.
   */
  public static void write(
      Path folder, int alarms, Instant from, Instant to, IntConsumer progress) {
    write(Ledger.open(folder), alarms, from, to, progress);
  }

  /** Likewise, and closes the ledger. */
  public static void write(
      Ledger ledger, int alarms, Instant from, Instant to, IntConsumer progress) {
    Duration step = Duration.between(from, to).dividedBy(alarms);
    try (Database database = ledger.database()) {
      SimulatedHistory history = new SimulatedHistory(database);
      for (int done = 0; done < alarms; done += BATCH) {
        int first = done;
        int end = Math.min(alarms, done + BATCH);
        database.transaction(
            () -> {
              for (int number = first; number < end; number++) {
                history.add(number, from.plus(step.multipliedBy(number)));
              }
              return end;
            });
        progress.accept(end);
      }
    }
  }

  private void add(int number, Instant at) throws SQLException {
    // In rising order, which fills the indexes several times faster than random ids.
    UUID id = new UUID(number, random.nextLong());
    int place =
        number % FLOOD_EVERY < FLOOD_LENGTH ? number / FLOOD_EVERY % BEDS : random.nextInt(BEDS);
    Bed bed = new Bed("SIMULATED-" + (place % UNITS + 1), "", Integer.toString(place + 1), "");
    Kind kind = KINDS.get(random.nextInt(KINDS.size()));
    OffsetDateTime time = at.atOffset(ZoneOffset.UTC);
    Alarm alarm =
        new Alarm(
            new Origin("SIMULATED", "", bed, new Patient("SIMULATED-" + place, "SIMULATOR")),
            new AlarmId(Integer.toString(number), false, ""),
            kind,
            Mdc.event(kind),
            "",
            Measurement.NONE,
            kind.isArrhythmia() ? Priority.HIGH : Priority.MEDIUM,
            Phase.START,
            AlarmState.ACTIVE,
            Optional.of(time));
    double score = random.nextDouble();
    boolean scored = (kind.isArrhythmia() || kind.isLimit()) && random.nextInt(10) > 0;
    Verdict verdict =
        !scored
            ? Verdict.UNSCORED
            : score < 0.3
                ? Verdict.LIKELY_FALSE
                : score < 0.5 ? Verdict.UNCERTAIN : Verdict.LIKELY_TRUE;
    Action action =
        verdict != Verdict.LIKELY_FALSE
            ? Action.FORWARDED
            : random.nextBoolean() ? Action.DELAYED : Action.SUPPRESSED;
    int held = action == Action.FORWARDED ? 0 : Math.min(10_000, random.nextInt(20_000));
    database.update(
        "INSERT INTO alarm (id, received_at, updated_at, onset, unit, bed, kind, ended) VALUES (?, ?, ?, ?, ?, ?, ?, TRUE)",
        id,
        at,
        at,
        time,
        bed.unit(),
        bed.toString(),
        kind);
    database.update(
        "INSERT INTO report (alarm_id, sequence, received_at, alarm, message, readable) VALUES (?, 1, ?, ?, ?, TRUE)",
        id,
        at,
        AlarmJson.write(alarm),
        new byte[MESSAGE_BYTES]);
    database.update(
        "UPDATE report SET decided_at = ?, verdict = ?, probability = ?, reason = 'simulated', model = 'simulated/1', action = ?, held_ms = ? WHERE alarm_id = ? AND sequence = 1",
        at.plusMillis(held),
        verdict,
        scored ? score : null,
        action,
        held,
        id);
    database.update(
        "INSERT INTO alarm_key VALUES (?, 0, ?), (?, 1, ?)",
        id,
        "simulated-" + place,
        id,
        "M" + number);
    if (action != Action.SUPPRESSED && random.nextInt(3) == 0) {
      database.update(
          "INSERT INTO page_news (alarm_id, page_id, recipient, status, heard_at) VALUES (?, ?, 'simulated', ?, ?)",
          id,
          number,
          PageStatus.ACCEPTED,
          at.plusMillis(held + random.nextInt(120_000)));
    }
  }
}
