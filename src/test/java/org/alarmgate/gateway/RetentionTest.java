package org.alarmgate.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.alarmgate.alarm.Receipt;
import org.alarmgate.ledger.OutboxEntry;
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
    List<OutboxEntry> entries = rig.ledger.outboxes().ready();
    entries.stream()
        .skip(1)
        .forEach(
            entry ->
                rig.ledger.outboxes().delivered(entry, Hl7.T0, new Receipt(new byte[0], "AA")));

    assertThat(rig.ledger.retention().prune(Hl7.T0.plusSeconds(50))).isEqualTo(59);

    List<String> left = new ArrayList<>();
    rig.ledger
        .archive()
        .replay(
            Hl7.T0,
            Hl7.T0.plusSeconds(999),
            past -> left.add(past.message().alarm().origin().bed().bed()));
    assertThat(left).containsExactly("B0", "NEW");
    assertThat(rig.ledger.outboxes().message(entries.get(0)).strip()).isNotEmpty();
    assertThat(rig.ledger.archive().strip(entries.get(5).alarmId())).isEmpty();
  }
}
