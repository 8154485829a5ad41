package org.alarmgate.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.time.Instant;
import java.util.List;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.HoldEvent;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Phase;
import org.alarmgate.feed.Census;
import org.alarmgate.ledger.query.Search;
import org.alarmgate.paging.Page;
import org.alarmgate.paging.PageStatus;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What an earlier format stored opens whole. */
class StoredFormatsTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 3, 4, 5, 6})
  void ledger(int format, @TempDir Path folder) throws Exception {
    try (Connection old =
            DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("ledger.db"));
        Statement script = old.createStatement()) {
      script.executeUpdate(
          Files.readString(
              Path.of("src/test/resources/org/alarmgate/ledger/format-" + format + ".sql")));
    }

    try (Ledger ledger = Ledger.open(folder)) {
      OutboundMessage owed = ledger.outboxes().message(ledger.outboxes().ready().get(0));
      Alarm alarm = owed.outcome().alarm();
      assertThat(List.of(alarm.kind(), alarm.phase(), owed.outcome().action()))
          .containsExactly(Kind.LIMIT_LOW, Phase.END, Action.DELAYED);
      assertThat(alarm.source().value()).hasValue(88);
      assertThat(
              List.of(alarm.origin().patient().id(), AlarmKeys.controlId(owed.source().message())))
          .doesNotContain("");
      assertThat(new String(owed.source().message(), UTF_8)).contains("ORU^R40", "|end|");
      assertThat(owed.strip().get(0).samples()).containsExactly(1, 2.5f, 3);
      assertThat(ledger.archive().holdEvents(owed.outcome().alarmId()))
          .extracting(HoldEvent::type)
          .contains(HoldEvent.Type.SCORED);
      assertThat(ledger.escalations().busy("pagers").get(0).escalation().pages())
          .extracting(Page::status)
          .containsExactly(PageStatus.RECEIVED);
      assertThat(
              ledger
                  .admissions()
                  .loadInto(new Census())
                  .patientIn(new Bed("ICU", "", "1", ""))
                  .id())
          .isEqualTo("SIM-1");
      assertThat(ledger.changes().list(9))
          .extracting(ConfigChanges.Change::content)
          .containsExactly("version: 1");
      assertThat(
              new Search(ledger)
                  .find(
                      new Search.Filter(
                          Instant.EPOCH,
                          Instant.parse("2100-01-01T00:00:00Z"),
                          "",
                          "",
                          "",
                          "",
                          "",
                          alarm.origin().patient().id(),
                          AlarmKeys.controlId(owed.source().message()),
                          ""),
                      9))
          .hasSize(1);
      if (format > 1) {
        assertThat(ledger.reviews().all())
            .extracting(Reviews.Review::mark)
            .containsExactly(Reviews.Mark.TRUE);
        assertThat(ledger.audit().list(AuditTrail.Filter.of("", ""), Long.MAX_VALUE, 9))
            .extracting(found -> found.entry().who())
            .containsExactly("reviewer");
      }
    }
  }
}
