package org.alarmgate.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.alarmgate.bench.SimulatedHistory;
import org.alarmgate.ledger.AuditTrail;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.Reviews;
import org.alarmgate.ledger.cluster.PostgresImport;
import org.alarmgate.ledger.query.Search;
import org.alarmgate.ledger.query.Statistics;
import org.alarmgate.ledger.sql.PostgresLogin;
import org.alarmgate.testing.Servers;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The statistics against plain SQL over the alarms themselves, on a simulated history. */
class ReportsTest {
  private static final Instant START = Instant.parse("2026-03-01T00:00:00Z");
  private static final Statistics.Scope SCOPE =
      new Statistics.Scope(LocalDate.parse("2026-03-02"), LocalDate.parse("2026-03-03"), "");
  private static final String ALARMS =
      " FROM alarm a JOIN report r ON r.alarm_id = a.id WHERE date(a.received_at / 1000, 'unixepoch') BETWEEN '2026-03-02' AND '2026-03-03' ";

  @TempDir Path folder;

  @BeforeEach
  void fill() {
    SimulatedHistory.write(folder, 8000, START, START.plus(Duration.ofDays(4)), done -> {});
  }

  @Test
  void countsAreThoseOfTheAlarms() throws SQLException {
    Map<String, JsonNode> tables = tables(SCOPE);

    assertThat(columns(tables.get("summary"), 0, 1, 3, 5))
        .isEqualTo(
            sql(
                "SELECT COUNT(*), COUNT(DISTINCT bed || date(a.received_at / 1000, 'unixepoch')), SUM(action = 'suppressed'), SUM(action = 'delayed')"
                    + ALARMS));
    assertThat(columns(tables.get("units"), 0, 1))
        .isEqualTo(sql("SELECT unit, COUNT(*)" + ALARMS + "GROUP BY 1"));
    assertThat(columns(tables.get("kinds"), 0, 1))
        .isEqualTo(sql("SELECT kind, COUNT(*)" + ALARMS + "GROUP BY 1 ORDER BY 2 DESC, 1"));
    assertThat(columns(tables.get("beds"), 0, 1))
        .isEqualTo(sql("SELECT bed, COUNT(*)" + ALARMS + "GROUP BY 1 ORDER BY 2 DESC, 1"));
    assertThat(columns(tables.get("hours"), 0, 1))
        .isEqualTo(
            sql(
                "SELECT strftime('%H:00', a.received_at / 1000, 'unixepoch', '+330 minutes'), COUNT(*)"
                    + ALARMS
                    + "GROUP BY 1"));
    assertThat(columns(tables.get("floods"), 1, 2))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(
            sql(
                "SELECT bed, COUNT(*)"
                    + ALARMS
                    + "GROUP BY bed, a.received_at / 600000 HAVING COUNT(*) >= 10"));
    assertThat(
            columns(
                tables(new Statistics.Scope(SCOPE.from(), SCOPE.to(), "SIMULATED-2"))
                    .get("summary"),
                0))
        .isEqualTo(sql("SELECT COUNT(*)" + ALARMS + "AND unit = 'SIMULATED-2'"));
    String day = ALARMS.replace("03-03", "03-02") + "AND kind NOT IN ('technical', 'other')";
    assertThat(tables.get("drift").at("/0/2").asDouble())
        .isCloseTo(numbers("SELECT 100 * AVG(probability)" + day)[0], within(0.006));
    assertThat(tables.get("drift").at("/0/4").asDouble())
        .isCloseTo(numbers("SELECT 100 * AVG(verdict = 'unscored')" + day)[0], within(0.006));
  }

  @Test
  void waitsAreExactExceptPercentilesWhichAreNeverTooLow() throws SQLException {
    Map<String, JsonNode> tables = tables(SCOPE);
    double[] holds =
        numbers("SELECT held_ms / 1e3" + ALARMS + "AND action != 'suppressed' ORDER BY 1");
    double[] answers =
        numbers(
            "SELECT (SELECT heard_at - a.received_at FROM page_news WHERE alarm_id = a.id) / 1e3 AS s"
                + ALARMS
                + "AND s IS NOT NULL AND r.alarm LIKE '%\"priority\":\"high\"%' ORDER BY 1");

    JsonNode delay = tables.get("delay").get(0);
    assertThat(delay.get(1).asInt()).isEqualTo(holds.length);
    assertThat(delay.get(2).asDouble())
        .isCloseTo(Arrays.stream(holds).average().orElseThrow(), within(0.006));
    assertThat(delay.get(3).asDouble() - holds[(int) Math.ceil(holds.length * 0.99) - 1])
        .isBetween(-0.006, 0.25);
    JsonNode response = tables.get("response").get(0);
    assertThat(response.get(1).asInt()).isEqualTo(answers.length);
    assertThat(response.get(3).asDouble() - answers[(answers.length - 1) / 2])
        .isBetween(-0.006, 30.0);
    assertThat(response.get(5).asDouble()).isCloseTo(answers[answers.length - 1], within(0.006));
  }

  @ParameterizedTest
  @CsvSource({
    "'', '', '', '', ''",
    "'', '', '', unscored, ''",
    "SIMULATED-2, '', '', '', ''",
    "SIMULATED-2, '', asystole, '', delayed",
    "'', 7, '', likely-false, ''"
  })
  void searchFindsTheNewestByWhicheverIndex(
      String unit, String bed, String kind, String verdict, String action) throws SQLException {
    List<String> expected =
        sql(
            "SELECT a.id FROM alarm a JOIN report r ON r.alarm_id = a.id WHERE '%s' IN ('', unit) AND bed LIKE '%%%s' AND '%s' IN ('', kind) AND '%s' IN ('', verdict) AND '%s' IN ('', action) ORDER BY a.received_at DESC LIMIT 20"
                .formatted(unit, bed.isEmpty() ? "" : "^" + bed, kind, verdict, action));

    try (Ledger reader = Ledger.read(folder)) {
      assertThat(
              new Search(reader)
                  .find(
                      new Search.Filter(
                          START,
                          START.plus(Duration.ofDays(9)),
                          unit,
                          bed,
                          kind,
                          verdict,
                          action,
                          expected.get(4)),
                      15))
          .extracting(hit -> hit.entry().outcome().alarmId().toString())
          .isEqualTo(expected.subList(5, 20));
    }
  }

  @Test
  void upgradeCountsTheAlarmsThatWereThereAlready() throws SQLException {
    String before = tables(SCOPE).toString();
    try (Connection connection = connect();
        Statement statement = connection.createStatement()) {
      for (String trigger : sql("SELECT name FROM sqlite_master WHERE type = 'trigger'")) {
        statement.execute("DROP TRIGGER " + trigger);
      }
      for (String table :
          sql(
              "SELECT name FROM sqlite_master WHERE type = 'table' AND (name LIKE 'tally%' OR name IN ('place', 'fact', 'response', 'review', 'audit', 'shard', 'receipt', 'spool', 'node', 'errand', 'movement', 'roster', 'paused'))")) {
        statement.execute("DROP TABLE " + table);
      }
      statement.executeUpdate(
          "DROP INDEX alarm_slot; DROP INDEX alarm_open; ALTER TABLE alarm DROP COLUMN slot");
      for (String index :
          List.of(
              "outbox_unlinked",
              "admission_patient",
              "outbox_suspect",
              "alarm_source",
              "alarm_unrouted")) {
        statement.execute("DROP INDEX " + index);
      }
      for (String column :
          List.of(
              "outbox.type",
              "outbox.source_key",
              "outbox.late_ms",
              "outbox.late_ended",
              "outbox.suspect",
              "outbox.sent",
              "outbox.unlinked",
              "outbox.unlinked_key",
              "report.repeats",
              "alarm.source_id",
              "alarm.unrouted")) {
        statement.execute("ALTER TABLE " + column.replace(".", " DROP COLUMN "));
      }
      statement.execute("DELETE FROM ledger_format WHERE version > 1");
    }

    Ledger.open(folder).close();

    assertThat(tables(SCOPE).toString()).isEqualTo(before);
  }

  @Test
  void postgresGivesTheSameWhetherItCountedTheAlarmsOrWasGivenTheLedger(@TempDir Path small) {
    Supplier<Ledger> counted = Servers.ledger();
    SimulatedHistory.write(counted.get(), 1000, START, START.plus(Duration.ofDays(4)), done -> {});
    SimulatedHistory.write(small, 1000, START, START.plus(Duration.ofDays(4)), done -> {});
    assertThat(answers(counted.get())).isEqualTo(answers(Ledger.read(small)));

    List<Object> before = answers(Ledger.read(folder));
    PostgresLogin login = Servers.database();
    PostgresImport.run(folder, login, (table, rows) -> {});
    assertThat(answers(Ledger.read(login))).isEqualTo(before);
    assertThatThrownBy(() -> PostgresImport.run(small, login, (table, rows) -> {}))
        .hasMessageContaining("has rows");
    assertThat(small.resolve("ledger.db")).exists();
  }

  /** Every report and some searches. It closes the ledger. */
  private static List<Object> answers(Ledger ledger) {
    try (ledger) {
      List<Object> answers = new ArrayList<>();
      new Reports(new Statistics(ledger), SCOPE, ZoneId.of("Asia/Kolkata"), 1000)
          .tables()
          .forEach(table -> answers.add(table.text()));
      for (String[] by :
          new String[][] {
            {"", "", "", "", ""},
            {"SIMULATED-2", "", "asystole", "", "delayed"},
            {"", "7", "", "likely-false", ""}
          }) {
        answers.add(
            new Search(ledger)
                    .find(
                        new Search.Filter(
                            START,
                            START.plus(Duration.ofDays(9)),
                            by[0],
                            by[1],
                            by[2],
                            by[3],
                            by[4],
                            ""),
                        15)
                    .stream()
                    .map(hit -> hit.entry().outcome())
                    .toList());
      }
      answers.add(new Search(ledger).unscored(START.plus(Duration.ofDays(3)), 1000));
      return answers;
    }
  }

  @Test
  void retentionLeavesTheReportsTheAuditAndReviewedAlarms() throws SQLException {
    String before = tables(SCOPE).toString();
    UUID reviewed = UUID.fromString(sql("SELECT MIN(id) FROM alarm").get(0));
    Instant cut = START.plus(Duration.ofDays(2));
    try (Ledger ledger = Ledger.open(folder)) {
      ledger
          .reviews()
          .mark(
              reviewed,
              Reviews.Mark.TRUE,
              new AuditTrail.Entry(cut, "tester", "review", reviewed.toString(), ""));

      assertThat(ledger.retention().prune(cut)).isEqualTo(3999);

      assertThat(new Search(ledger).find(new Search.Filter(START, cut, "", "", "", "", "", ""), 10))
          .extracting(hit -> hit.entry().outcome().alarmId())
          .containsExactly(reviewed);
      assertThat(ledger.audit().list("tester", "", Long.MAX_VALUE, 10)).hasSize(1);
    }
    assertThat(tables(SCOPE).toString()).isEqualTo(before);
  }

  private Map<String, JsonNode> tables(Statistics.Scope scope) {
    try (Ledger reader = Ledger.read(folder)) {
      return new Reports(new Statistics(reader), scope, ZoneId.of("Asia/Kolkata"), 1000)
          .tables().stream()
              .collect(Collectors.toMap(Table::name, table -> table.json().get("rows")));
    }
  }

  private static List<String> columns(JsonNode rows, int... columns) {
    return rows.valueStream()
        .map(
            row ->
                Arrays.stream(columns)
                    .mapToObj(i -> row.get(i).asText())
                    .collect(Collectors.joining(" ")))
        .toList();
  }

  private double[] numbers(String query) throws SQLException {
    return sql(query).stream().mapToDouble(Double::parseDouble).toArray();
  }

  private List<String> sql(String query) throws SQLException {
    try (Connection connection = connect();
        Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(query)) {
      List<String> lines = new ArrayList<>();
      while (rows.next()) {
        StringJoiner line = new StringJoiner(" ");
        for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
          line.add(rows.getString(i));
        }
        lines.add(line.toString());
      }
      return lines;
    }
  }

  private Connection connect() throws SQLException {
    return DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("ledger.db"));
  }
}
