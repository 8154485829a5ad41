package org.alarmgate.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmId;
import org.alarmgate.alarm.AlarmState;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Mdc;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.OwnAlarms;
import org.alarmgate.alarm.Patient;
import org.alarmgate.alarm.PatientId;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Priority;
import org.alarmgate.ledger.query.Search;
import org.alarmgate.ledger.query.Statistics;
import org.alarmgate.ledger.sql.Postgres;
import org.alarmgate.ledger.sql.PostgresLogin;
import org.alarmgate.testing.Servers;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the upgrade to format 6 corrects in the alarms that are stored already. */
class StatisticsUpgradeTest {
  private static final Instant NOON = Instant.parse("2026-03-01T12:00:00Z");
  private static final Statistics.Scope DAY =
      new Statistics.Scope(
          LocalDate.parse("2026-03-01"), LocalDate.parse("2026-03-01"), "", ZoneOffset.UTC);

  @ParameterizedTest
  @ValueSource(strings = {"sqlite", "postgres"})
  void firstVerdictsOwnAlarmsFloodsAndKeys(String syntax, @TempDir Path folder) throws Exception {
    PostgresLogin login = syntax.equals("postgres") ? Servers.database() : null;
    UUID held = UUID.randomUUID();
    try (Connection old =
            login == null
                ? DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("ledger.db"))
                : DriverManager.getConnection(login.url(), login.user(), login.password());
        Statement sql = old.createStatement()) {
      for (int format = 1; format <= 5; format++) {
        sql.executeUpdate(
            Files.readString(
                Path.of("src/main/resources/org/alarmgate/ledger/sql", syntax, format + ".sql")));
      }
      sql.executeUpdate(
          "CREATE TABLE ledger_format (version INTEGER PRIMARY KEY); INSERT INTO ledger_format VALUES (5)");
      Patient patient =
          new Patient(
              List.of(
                  new PatientId("MRN-1", "H", "", "MR"),
                  new PatientId("Account-7", "H", "", "AN")));
      Alarm alarm =
          new Alarm(
              new Origin("MONITOR", "", Bed.parse("ICU^^1"), patient),
              new AlarmId("A", false, ""),
              Kind.VENTRICULAR_TACHYCARDIA,
              Mdc.event(Kind.VENTRICULAR_TACHYCARDIA),
              "",
              Measurement.NONE,
              Priority.HIGH,
              Phase.START,
              AlarmState.ACTIVE,
              Optional.empty());
      // Nine before ten past, and nine after: no flood by the clock.
      for (int i = 0; i < 18; i++) {
        store(
            old,
            i == 0 ? held : UUID.randomUUID(),
            alarm,
            NOON.plusSeconds(515 + 10 * i),
            "C" + i,
            i == 0 ? "delayed" : "forwarded");
      }
      store(
          old,
          UUID.randomUUID(),
          OwnAlarms.fault(
              "1", OwnAlarms.WATCH + "feed", Priority.HIGH, "", NOON.atOffset(ZoneOffset.UTC)),
          NOON,
          "OWN",
          "forwarded");
      sql.executeUpdate(
          "INSERT INTO sighting (alarm_id, type, after_ms, cause, verdict, probability, reason, model) VALUES ('"
              + held
              + "', 'judged', 5, '', 'likely-false', 0.01, '', '')");
    }
    if (login == null) {
      Ledger.open(folder).close();
    } else {
      try (Postgres database = new Postgres(login, 1, Duration.ZERO)) {
        database.upgrade();
      }
    }

    try (Ledger ledger = login == null ? Ledger.read(folder) : Ledger.read(login)) {
      Statistics statistics = new Statistics(ledger);
      assertThat(statistics.kinds(DAY))
          .containsExactly(new Statistics.OfKind("ventricular-tachycardia", 18, 1, 0, 0, 1));
      assertThat(statistics.halfHours(DAY)).containsExactly(Map.entry(NOON, 18L));
      assertThat(statistics.floods(DAY))
          .containsExactly(
              new Statistics.Flood(NOON.plusSeconds(515), NOON.plusSeconds(685), "ICU^^1", 18));
      assertThat(find(ledger, "likely-false", "", "")).containsExactly(held);
      assertThat(find(ledger, "", "", "C0")).containsExactly(held);
      assertThat(find(ledger, "", "ACCOUNT-7", "")).hasSize(18);
    }
  }

  private static List<UUID> find(Ledger ledger, String verdict, String patient, String controlId) {
    return new Search(ledger)
            .find(
                new Search.Filter(
                    Instant.EPOCH,
                    NOON.plusSeconds(3600),
                    "",
                    "",
                    "",
                    verdict,
                    "",
                    patient,
                    controlId,
                    ""),
                99)
            .stream()
            .map(hit -> hit.entry().outcome().alarmId())
            .toList();
  }

  /** As format 5 did. */
  private static void store(
      Connection old, UUID id, Alarm alarm, Instant at, String controlId, String action)
      throws SQLException {
    Bed bed = alarm.origin().bed();
    run(
        old,
        "INSERT INTO alarm (id, received_at, updated_at, onset, unit, bed, kind) VALUES (?, ?, 0, '2026-03-01T12:00Z', ?, ?, ?)",
        id.toString(),
        at.toEpochMilli(),
        bed.unit(),
        bed.toString(),
        alarm.kind().toString());
    run(
        old,
        "INSERT INTO report (alarm_id, sequence, received_at, alarm, readable, message) VALUES (?, 1, ?, ?, TRUE, ?)",
        id.toString(),
        at.toEpochMilli(),
        AlarmJson.write(alarm),
        ("MSH|^~\\&|MONITOR||||20260301||ORU^R40|" + controlId + "|P|2.6\r").getBytes(UTF_8));
    run(
        old,
        "UPDATE report SET decided_at = 1, verdict = 'uncertain', probability = 0.2, reason = '', model = '', action = ?, held_ms = 0 WHERE alarm_id = ?",
        action,
        id.toString());
  }

  private static void run(Connection connection, String sql, Object... values) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      for (int i = 0; i < values.length; i++) {
        statement.setObject(i + 1, values[i]);
      }
      statement.executeUpdate();
    }
  }
}
