package org.alarmgate.ledger.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.function.BiConsumer;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.alarm.Receipt;
import org.alarmgate.feed.Census;
import org.alarmgate.feed.Item;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.LedgerContractTest;
import org.alarmgate.ledger.OutboxEntry;
import org.alarmgate.ledger.sql.PostgresLogin;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Servers;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What only a cluster's ledger does. */
class ClusterDatabaseTest {
  private final PostgresLogin login = Servers.database();
  @AutoClose private final ClusterDatabase database = new ClusterDatabase(login, 1, new Census());

  @BeforeEach
  void prepare() {
    database.prepare();
  }

  @Test
  void s7_lastHolderCanNeitherWriteNorReadItsQueueOnceAnotherHasClaimed() {
    for (BiConsumer<Ledger, OutboxEntry> stale :
        List.<BiConsumer<Ledger, OutboxEntry>>of(
            (ledger, entry) -> ledger.outboxes().owed(entry, false),
            (ledger, entry) ->
                ledger.outboxes().delivered(entry, Hl7.T0, new Receipt(new byte[0], "AA")))) {
      Ledger paused = database.claim(0, "a", true).orElseThrow();
      if (paused.outboxes().ready().isEmpty()) {
        paused.accept(LedgerContractTest.report(1), LedgerContractTest.AT_ONCE);
      }
      OutboxEntry entry = paused.outboxes().ready().get(0);
      Ledger next = database.claim(0, "b", true).orElseThrow();

      assertThatThrownBy(() -> stale.accept(paused, entry))
          .hasMessageContaining("has a new holder");

      assertThat(entry.lease().isValid()).isFalse();
      assertThat(database.claim(0, "a", false)).isEmpty();
      assertThat(next.outboxes().ready()).extracting(OutboxEntry::id).containsExactly(entry.id());
    }
  }

  @Test
  void s8_censusReachesEveryNodeUnlessItsChangeCouldNotBeAnnounced() {
    Bed bed = new Bed("ICU", "", "1", "");
    try (ClusterDatabase other = new ClusterDatabase(login, 1, new Census())) {
      other.census().catchUp();
      database.census().apply(admission(bed, "first"), change -> {});
      assertThatThrownBy(
              () ->
                  database
                      .census()
                      .apply(
                          admission(bed, "second"),
                          change -> {
                            throw new IllegalStateException("planted");
                          }))
          .hasMessage("planted");

      for (ClusterDatabase node : List.of(database, other)) {
        node.census().catchUp();
        assertThat(node.census().local().patientIn(bed).id()).isEqualTo("first");
      }
    }
  }

  @Test
  void settingsThatCanNeverWorkAreRefused() {
    try (ClusterDatabase resharded = new ClusterDatabase(login, 2, new Census());
        ClusterDatabase stranger =
            new ClusterDatabase(
                new PostgresLogin(login.url(), login.user(), "not-the-password"),
                1,
                new Census())) {
      assertThatThrownBy(resharded::prepare)
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("kafka.partitions: is 2, but this cluster was made with 1");
      assertThatThrownBy(stranger::prepare)
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("password authentication failed")
          .hasMessageNotContaining("not-the-password");
    }
  }

  private static Item.Movement admission(Bed bed, String patient) {
    return new Item.Movement(new Origin("ADT", "", bed, new Patient(patient, "")), false, Bed.NONE);
  }
}
