package org.alarmgate.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.alarmgate.ledger.Ticket;
import org.alarmgate.testing.Hl7;
import org.junit.jupiter.api.Test;

/** Pruning, on a ledger that a gateway has filled. */
class RetentionTest extends RigTestBase {
  @Test
  void onlyOldAlarmsThatNobodyIsOwedArePruned() {
    for (int i = 0; i < 60; i++) {
      rig.raise(Hl7.bed("B" + i), Hl7.ASYSTOLE, "A");
    }
    rig.pass(100);
    rig.raise(Hl7.bed("NEW"), Hl7.ASYSTOLE, "A");
    List<Ticket> tickets = rig.ledger.outboxes().ready();
    tickets.stream().skip(1).forEach(ticket -> rig.ledger.outboxes().delivered(ticket, Hl7.T0));

    assertThat(rig.ledger.retention().prune(Hl7.T0.plusSeconds(50))).isEqualTo(59);

    List<String> left = new ArrayList<>();
    rig.ledger
        .archive()
        .replay(
            Hl7.T0,
            Hl7.T0.plusSeconds(999),
            past -> left.add(past.report().alarm().origin().bed().bed()));
    assertThat(left).containsExactly("B0", "NEW");
    assertThat(rig.ledger.outboxes().parcel(tickets.get(0)).strip()).isNotEmpty();
    assertThat(rig.ledger.archive().strip(tickets.get(5).alarmId())).isEmpty();
  }
}
