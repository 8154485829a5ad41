package org.alarmgate.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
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
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.bench.SimulatedHistory;
import org.alarmgate.ledger.AuditTrail;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.Reviews;
import org.alarmgate.ledger.SiteDays;
import org.alarmgate.ledger.cluster.PostgresImport;
import org.alarmgate.ledger.query.Search;
import org.alarmgate.ledger.query.Statistics;
import org.alarmgate.ledger.sql.PostgresLogin;
import org.alarmgate.testing.Servers;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The statistics against plain SQL over the alarms themselves, on a simulated history. */
class ReportsTest {
  private static final Instant START = Instant.parse("2026-03-01T00:00:00Z");
  private static final Statistics.Scope SCOPE =
      new Statistics.Scope(
          LocalDate.parse("2026-03-02"), LocalDate.parse("2026-03-03"), "", ZoneOffset.UTC);
  private static final String ALARMS =
      " FROM alarm a JOIN report r ON r.alarm_id = a.id WHERE date(a.received_at / 1000, 'unixepoch') BETWEEN '2026-03-02' AND '2026-03-03' ";

  @TempDir static Path history;
  @TempDir Path folder;

  @BeforeAll
  static void simulate() {
    SimulatedHistory.write(history, 8000, START, START.plus(Duration.ofDays(4)), done -> {});
  }

  @BeforeEach
  void copy() throws IOException {
    Files.copy(history.resolve("ledger.db"), folder.resolve("ledger.db"));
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
                "SELECT strftime('%H:00', a.received_at / 1000, 'unixepoch'), COUNT(*)"
                    + ALARMS
                    + "GROUP BY 1"));
    assertThat(columns(tables.get("floods"), 1, 2))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(floods());
    assertThat(
            columns(
                tables(
                        new Statistics.Scope(
                            SCOPE.from(), SCOPE.to(), "SIMULATED-2", ZoneOffset.UTC))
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
                          "",
                          "",
                          expected.get(4)),
                      15))
          .extracting(hit -> hit.entry().outcome().alarmId().toString())
          .isEqualTo(expected.subList(5, 20));
    }
  }

  @Test
  void upgradeCountsTheAlarmsThatWereThereAlready(@TempDir Path old) throws Exception {
    try (Connection connection =
            DriverManager.getConnection("jdbc:sqlite:" + old.resolve("ledger.db"));
        Statement statement = connection.createStatement()) {
      statement.executeUpdate(
          Files.readString(Path.of("src/main/resources/org/alarmgate/ledger/sql/sqlite/1.sql"))
              + "CREATE TABLE ledger_format (version INTEGER PRIMARY KEY); INSERT INTO ledger_format VALUES (1); ATTACH '"
              + folder.resolve("ledger.db")
              + "' AS new");
      for (String table : List.of("alarm", "report", "page_news")) {
        try (ResultSet columns =
            statement.executeQuery(
                "SELECT group_concat(name) FROM pragma_table_info('" + table + "', 'main')")) {
          statement.executeUpdate(
              "INSERT INTO main."
                  + table
                  + " SELECT "
                  + columns.getString(1)
                  + " FROM new."
                  + table);
        }
      }
    }
    Ledger.open(old).close();

    assertThat(answers(Ledger.read(old))).isEqualTo(answers(Ledger.read(folder)));
  }

  /** The clocks of Los Angeles go forward on 8 March, so that this week has 167 hours. */
  @ParameterizedTest
  @CsvSource({"false, false", "false, true", "true, false", "true, true"})
  void weekIsTheSitesWhetherItsZoneWasKnownBeforeItsAlarmsOrAfter(
      boolean postgres, boolean zoneFirst, @TempDir Path other) {
    ZoneId zone = ZoneId.of("America/Los_Angeles");
    Supplier<Ledger> ledgers = postgres ? Servers.ledger() : () -> Ledger.open(other);
    Instant first = Instant.parse("2026-03-03T00:30:00Z");
    if (zoneFirst) {
      try (Ledger ledger = ledgers.get()) {
        assertThat(ledger.siteDays().adopt(zone)).isTrue();
      }
    }
    SimulatedHistory.write(ledgers.get(), 240, first, first.plus(Duration.ofDays(10)), done -> {});

    try (Ledger ledger = ledgers.get()) {
      if (!zoneFirst) {
        assertThat(ledger.siteDays().adopt(zone)).isTrue();
        assertThat(ledger.siteDays().recount(zone, SiteDays.Position.START)).isEmpty();
        assertThat(ledger.siteDays().adopt(zone)).isFalse();
      }
      Statistics.Scope week =
          new Statistics.Scope(
              LocalDate.parse("2026-03-04"), LocalDate.parse("2026-03-10"), "", zone);
      Map<String, JsonNode> tables = tables(ledger, week);
      List<Search.Hit> hits =
          new Search(ledger)
              .find(
                  new Search.Filter(
                      Instant.parse("2026-03-04T08:00:00Z"),
                      Instant.parse("2026-03-11T07:00:00Z"),
                      "",
                      "",
                      "",
                      "",
                      "",
                      "",
                      "",
                      ""),
                  999);
      List<Outcome> outcomes = hits.stream().map(hit -> hit.entry().outcome()).toList();

      assertThat(hits).hasSize(167);
      for (String name : List.of("units", "kinds", "beds", "hours")) {
        assertThat(total(tables.get(name), 1)).as(name).isEqualTo(167);
      }
      assertThat(tables.get("delay").at("/1/1").asLong())
          .isEqualTo(outcomes.stream().filter(each -> each.action() == Action.DELAYED).count());
      assertThat(total(tables.get("response"), 1))
          .isEqualTo(hits.stream().filter(hit -> !hit.entry().pages().isEmpty()).count());
      assertThat(columns(tables.get("drift"), 0, 1))
          .containsExactlyInAnyOrderElementsOf(
              hits.stream()
                  .filter(
                      hit ->
                          !Set.of(Kind.TECHNICAL, Kind.OTHER)
                              .contains(hit.entry().outcome().alarm().kind()))
                  .collect(
                      Collectors.groupingBy(
                          hit -> LocalDate.ofInstant(hit.receivedAt(), zone),
                          Collectors.counting()))
                  .entrySet()
                  .stream()
                  .map(day -> day.getKey() + " " + day.getValue())
                  .toList());
    }
  }

  @Test
  void bedDaysAreThoseOnWhichTheBedWasMonitored() throws SQLException {
    Bed quiet = new Bed("QUIET", "", "1", "");
    String busy =
        sql("SELECT bed" + ALARMS + "GROUP BY bed ORDER BY COUNT(*) DESC, bed LIMIT 1").get(0);
    Statistics.Scope week =
        new Statistics.Scope(
            LocalDate.parse("2026-03-01"), LocalDate.parse("2026-03-07"), "", ZoneOffset.UTC);
    try (Ledger ledger = Ledger.open(folder)) {
      week.from()
          .datesUntil(week.to().plusDays(1))
          .forEach(
              day ->
                  List.of(quiet, Bed.parse(busy))
                      .forEach(bed -> ledger.siteDays().monitored(day, bed)));
    }

    JsonNode row =
        tables(week)
            .get("beds")
            .valueStream()
            .filter(each -> each.get(0).asText().equals(busy))
            .findFirst()
            .orElseThrow();
    assertThat(row.get(2).asDouble()).isCloseTo(row.get(1).asDouble() / 7, within(0.006));
    assertThat(columns(tables(week).get("units"), 0, 1, 2)).contains("QUIET 0 7");
  }

  /**
   * Each bed and its number of alarms, by the definition itself: runs of ten in ten minutes that
   * share an alarm.
   */
  private List<String> floods() throws SQLException {
    List<String> found = new ArrayList<>();
    for (String bed : sql("SELECT DISTINCT bed FROM alarm")) {
      double[] at = numbers("SELECT received_at FROM alarm WHERE bed = '" + bed + "' ORDER BY 1");
      int first = 0;
      int last = -1;
      for (int i = 9; i <= at.length; i++) {
        boolean dense = i < at.length && at[i] - at[i - 9] <= 600_000;
        if (last >= 0 && (i == at.length || (dense && i - 9 > last))) {
          LocalDate day = LocalDate.ofEpochDay((long) at[first] / 86_400_000);
          if (!day.isBefore(SCOPE.from()) && !day.isAfter(SCOPE.to())) {
            found.add(bed + " " + (last - first + 1));
          }
          last = -1;
        }
        if (dense) {
          first = last < 0 ? i - 9 : first;
          last = i;
        }
      }
    }
    return found;
  }

  private static long total(JsonNode rows, int column) {
    return rows.valueStream().mapToLong(row -> row.get(column).asLong()).sum();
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
      new Reports(new Statistics(ledger), SCOPE, 1000)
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
                            by[0].isEmpty() ? "" : "Simulated-5",
                            "",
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

      assertThat(
              new Search(ledger)
                  .find(new Search.Filter(START, cut, "", "", "", "", "", "", "", ""), 10))
          .extracting(hit -> hit.entry().outcome().alarmId())
          .containsExactly(reviewed);
      assertThat(ledger.audit().list(AuditTrail.Filter.of("tester", ""), Long.MAX_VALUE, 10))
          .hasSize(1);
    }
    assertThat(tables(SCOPE).toString()).isEqualTo(before);
  }

  private Map<String, JsonNode> tables(Statistics.Scope scope) {
    try (Ledger reader = Ledger.read(folder)) {
      return tables(reader, scope);
    }
  }

  private static Map<String, JsonNode> tables(Ledger reader, Statistics.Scope scope) {
    return new Reports(new Statistics(reader), scope, 1000)
        .tables().stream()
            .collect(Collectors.toMap(Table::name, table -> table.json().get("rows")));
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
