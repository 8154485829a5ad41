package org.alarmgate.ledger;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.function.BiConsumer;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.feed.Item;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Servers;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What only a cluster's ledger does. */
class CommonsTest {
  private final Login login = Servers.database();
  @AutoClose private final Commons commons = new Commons(login, 1);

  @BeforeEach
  void prepare() {
    commons.prepare();
  }

  @Test
  void s7_lastHolderCanNeitherWriteNorReadItsQueueOnceAnotherHasClaimed() {
    for (BiConsumer<Ledger, Ticket> stale :
        List.<BiConsumer<Ledger, Ticket>>of(
            (ledger, ticket) -> ledger.outboxes().owed(ticket, false),
            (ledger, ticket) -> ledger.outboxes().delivered(ticket, Hl7.T0))) {
      Ledger paused = commons.claim(0, "a", true).orElseThrow();
      if (paused.outboxes().ready().isEmpty()) {
        paused.accept(LedgerContractTest.report(1), LedgerContractTest.PAGER, true);
      }
      Ticket ticket = paused.outboxes().ready().get(0);
      Ledger next = commons.claim(0, "b", true).orElseThrow();

      assertThatThrownBy(() -> stale.accept(paused, ticket))
          .hasMessageContaining("has a new holder");

      assertThat(ticket.lease().isValid()).isFalse();
      assertThat(commons.claim(0, "a", false)).isEmpty();
      assertThat(next.outboxes().ready()).extracting(Ticket::id).containsExactly(ticket.id());
    }
  }

  @Test
  void s8_censusReachesEveryNodeUnlessItsChangeCouldNotBeAnnounced() {
    Bed bed = new Bed("ICU", "", "1", "");
    try (Commons other = new Commons(login, 1)) {
      other.movements().catchUp();
      commons.movements().apply(admission(bed, "first"), change -> {});
      assertThatThrownBy(
              () ->
                  commons
                      .movements()
                      .apply(
                          admission(bed, "second"),
                          change -> {
                            throw new IllegalStateException("planted");
                          }))
          .hasMessage("planted");

      for (Commons node : List.of(commons, other)) {
        node.movements().catchUp();
        assertThat(node.movements().census().patientIn(bed).id()).isEqualTo("first");
      }
    }
  }

  @Test
  void settingsThatCanNeverWorkAreRefused() {
    try (Commons resharded = new Commons(login, 2);
        Commons stranger =
            new Commons(new Login(login.url(), login.user(), "not-the-password"), 1)) {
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
