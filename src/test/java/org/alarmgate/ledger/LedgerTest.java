package org.alarmgate.ledger;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.UUID;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmId;
import org.alarmgate.alarm.AlarmState;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Patient;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Priority;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Waveform;
import org.alarmgate.testing.Hl7;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LedgerTest {
  private static final List<Destination> PAGER =
      List.of(new Destination("nurse-call", Destination.Role.PAGER));
  private static final UUID ID = new UUID(1, 2);

  @TempDir Path folder;

  static Report report(int sequence) {
    String text = "'); DROP TABLE alarm; -- \"\u0000é";
    Alarm alarm =
        new Alarm(
            new Origin(text, "device", new Bed(text, "r", "b", "f"), new Patient("p", "a")),
            new AlarmId("7", true, "1.2"),
            Kind.LIMIT_LOW,
            Code.mdc(196670, "LO"),
            text,
            new Measurement(
                Code.mdc(150456, "SpO2"),
                OptionalDouble.of(88.5),
                Code.mdc(262688, "%"),
                OptionalDouble.of(90),
                OptionalDouble.empty()),
            Priority.MEDIUM,
            Phase.START,
            AlarmState.ACTIVE,
            Optional.of(OffsetDateTime.parse("2026-03-01T08:00:00.123+05:30")));
    return new Report(ID, sequence, Hl7.T0, alarm, new byte[] {0, -1, 13}, true);
  }

  @Test
  void s1_allThatAMessageIsMadeFromComesBackAfterReopening() {
    Report report = report(1);
    Assessment assessment =
        new Assessment(Verdict.UNCERTAIN, OptionalDouble.of(1 / 3.0), "why", "m/1");
    Outcome outcome =
        new Outcome(
            ID,
            1,
            report.alarm(),
            report.time(),
            Optional.empty(),
            assessment,
            Action.DELAYED,
            Duration.ofMillis(1234),
            Hl7.T0.plusSeconds(1));
    Waveform strip =
        new Waveform(
            new Channel(Channel.Type.ECG, "II"),
            Hl7.T0.plusNanos(1),
            62.5,
            new float[] {1.5f, Float.NaN});
    try (Ledger ledger = Ledger.open(folder)) {
      assertThat(ledger.accept(report, PAGER, false)).isEmpty();
      Ticket ticket =
          ledger.decide(List.of(new Ledger.Decision(report, outcome, true)), List.of(strip)).get(0);
      ledger.outboxes().failed(ticket, Hl7.T0, new byte[] {1}, "down");
      ledger.outboxes().failed(ticket, Hl7.T0, new byte[] {2}, "down");
    }
    try (Ledger ledger = Ledger.open(folder)) {
      Ticket ticket = ledger.outboxes().ready().get(0);
      Parcel parcel = ledger.outboxes().parcel(ticket);
      assertThat(parcel.outcome()).isEqualTo(outcome);
      assertThat(parcel.report().message()).isEqualTo(report.message());
      assertThat(parcel.strip().get(0))
          .usingRecursiveComparison()
          .ignoringFields("samples")
          .isEqualTo(strip);
      assertThat(parcel.strip().get(0).samples()).containsExactly(strip.samples());
      assertThat(parcel.payload().orElseThrow()).as("the first try").containsExactly(1);
      ledger.outboxes().delivered(ticket, Hl7.T0);
      assertThat(ledger.outboxes().ready()).isEmpty();
    }
  }

  @Test
  void failedWriteLeavesNothingBehindAndTheLedgerWorking() {
    try (Ledger ledger = Ledger.open(folder)) {
      assertThatThrownBy(() -> ledger.accept(report(2), PAGER, true))
          .isInstanceOf(LedgerException.class)
          .hasMessageNotContaining("DROP");
      assertThat(ledger.accept(report(1), PAGER, true))
          .isEqualTo(ledger.outboxes().ready())
          .hasSize(1);
    }
  }

  @Test
  void ledgerOfANewerFormatIsRefused() throws SQLException {
    Ledger.open(folder).close();
    try (Connection db =
            java.sql.DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("ledger.db"));
        Statement sql = db.createStatement()) {
      sql.execute("INSERT INTO ledger_format VALUES (99)");
    }
    assertThatThrownBy(() -> Ledger.open(folder))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("format 99, from a newer Alarmgate");
  }

  @Test
  void fileThatIsNoLedgerIsNamedAndLeftAlone() throws IOException {
    Path file = Files.writeString(folder.resolve("ledger.db"), "not a database ".repeat(20));
    assertThatThrownBy(() -> Ledger.open(folder))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("ledger.db: cannot be opened");
    assertThat(file).content().startsWith("not a database");
  }

  @Test
  void folderMayHaveAnyName() {
    Path odd = folder.resolve("a b?c#d%20é");
    Ledger.open(odd).close();
    assertThat(odd.resolve("ledger.db")).isNotEmptyFile();
  }
}
