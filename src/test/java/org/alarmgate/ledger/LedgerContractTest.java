package org.alarmgate.ledger;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmId;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.AlarmState;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Decision;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Patient;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Priority;
import org.alarmgate.alarm.Receipt;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.ledger.cluster.EnvelopeHeader;
import org.alarmgate.ledger.cluster.Receipts;
import org.alarmgate.ledger.sql.LedgerException;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Waveform;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Servers;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** What a ledger does wherever it is kept. */
@ParameterizedClass
@ValueSource(strings = {"SQLite", "PostgreSQL"})
public class LedgerContractTest {
  public static final Routing AT_ONCE =
      new Routing(
          List.of(new Destination("nurse-call", Destination.Role.PAGER)),
          true,
          Priority.HIGH,
          OutboxEntry.Type.CHANGE);
  private static final UUID ID = new UUID(1, 2);

  @Parameter String database;
  private Supplier<Ledger> store;

  @BeforeEach
  void choose(@TempDir Path folder) {
    store = database.equals("SQLite") ? () -> Ledger.open(folder) : Servers.ledger();
  }

  public static AlarmMessage report(int sequence) {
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
    return new AlarmMessage(ID, sequence, Hl7.T0, alarm, new byte[] {0, -1, 13}, true);
  }

  @Test
  void s1_allThatAMessageIsMadeFromComesBackAfterReopening() {
    AlarmMessage report = report(1);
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
    try (Ledger ledger = store.get()) {
      assertThat(
              ledger.accept(
                  report,
                  new Routing(
                      AT_ONCE.destinations(), false, Priority.HIGH, OutboxEntry.Type.CHANGE)))
          .isEmpty();
      OutboxEntry entry =
          ledger.decide(List.of(new Decision(report, outcome, true)), List.of(strip)).get(0);
      ledger.outboxes().failed(entry, Hl7.T0, new byte[] {1}, "down", "");
      ledger.outboxes().failed(entry, Hl7.T0, new byte[] {2}, "down", "");
    }
    try (Ledger ledger = store.get()) {
      OutboxEntry entry = ledger.outboxes().ready().get(0);
      OutboundMessage outbound = ledger.outboxes().message(entry);
      assertThat(outbound.outcome()).isEqualTo(outcome);
      assertThat(outbound.source().message()).isEqualTo(report.message());
      assertThat(outbound.strip().get(0))
          .usingRecursiveComparison()
          .ignoringFields("samples")
          .isEqualTo(strip);
      assertThat(outbound.strip().get(0).samples()).containsExactly(strip.samples());
      assertThat(outbound.payload().orElseThrow()).as("the first try").containsExactly(1);
      ledger.outboxes().delivered(entry, Hl7.T0, new Receipt(new byte[0], "AA"));
      assertThat(ledger.outboxes().ready()).isEmpty();
    }
  }

  @Test
  void failedWriteLeavesNothingBehindAndTheLedgerWorking() {
    try (Ledger ledger = store.get()) {
      assertThatThrownBy(() -> ledger.accept(report(2), AT_ONCE))
          .isInstanceOf(LedgerException.class)
          .hasMessageNotContaining("DROP");
      assertThat(ledger.accept(report(1), AT_ONCE)).isEqualTo(ledger.outboxes().ready()).hasSize(1);
    }
  }

  @Test
  void envelopeIsKnownAgainAndSoIsItsCopyThatAnotherNodeTookLater() {
    EnvelopeHeader taken = new EnvelopeHeader(ID, "b", "digest", 5000, 5000, Set.of());
    try (Ledger ledger = store.get()) {
      OutboxEntry entry = new Receipts(ledger).accept(report(1), AT_ONCE, taken).get(0);
      Receipts receipts = new Receipts(ledger);

      assertThat(receipts.status(taken)).isEqualTo(Receipts.Status.STORED);
      assertThat(
              receipts.status(
                  new EnvelopeHeader(new UUID(0, 1), "a", "digest", 9000, 4000, Set.of())))
          .isEqualTo(Receipts.Status.DUPLICATE);
      assertThat(
              receipts.status(
                  new EnvelopeHeader(new UUID(0, 1), "a", "digest", 9000, 9000, Set.of())))
          .isEqualTo(Receipts.Status.NEW);
      assertThat(receipts.settled(List.of(ID, new UUID(0, 1)))).isEqualTo(Map.of(ID, false));
      ledger.outboxes().delivered(entry, Hl7.T0, new Receipt(new byte[0], "AA"));
      assertThat(receipts.settled(List.of(ID))).isEqualTo(Map.of(ID, true));
    }
  }

  @Test
  void s7_whatANodeHasPagedGoesAgainOnlyBehindAMessageThatWouldUndoIt() {
    try (Ledger ledger = store.get()) {
      assertThat(new Receipts(ledger).accept(report(1), AT_ONCE, envelope(1, "nurse-call")))
          .isEmpty();
      assertThat(new Receipts(ledger).accept(report(2), AT_ONCE, envelope(2))).hasSize(1);
      assertThat(new Receipts(ledger).accept(report(3), AT_ONCE, envelope(3, "nurse-call")))
          .hasSize(1);
    }
  }

  private static EnvelopeHeader envelope(int number, String... paged) {
    return new EnvelopeHeader(new UUID(0, number), "a", "", 0, 0, Set.of(paged));
  }
}
