package org.alarmgate.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.ledger.Backup;
import org.alarmgate.ledger.Ticket;
import org.alarmgate.policy.Mode;
import org.alarmgate.testing.Hl7;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Pruning, backup and restore, on a ledger that a gateway has filled. */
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

  @Test
  void s1_backupOfARunningGatewayRestoresWithItsHeldAlarm(@TempDir Path elsewhere)
      throws IOException {
    rig.raise(BED, Hl7.VT, "A");
    Path file = elsewhere.resolve("it's a backup.db");

    assertThat(Backup.write(folder, file)).isEqualTo(1);
    assertThat(Backup.restore(file, elsewhere.resolve("data"))).isEqualTo(1);

    try (Rig restored = new Rig(elsewhere.resolve("data"), Mode.DELAY)) {
      assertThat(restored.onlyPage().assessment().reason()).contains("restarted");
    }
    assertThatThrownBy(() -> Backup.write(folder, file)).hasMessageContaining("exists already");
    assertThatThrownBy(() -> Backup.restore(file, folder)).hasMessageContaining("in use");
    assertThatThrownBy(() -> Backup.restore(file, elsewhere.resolve("data")))
        .hasMessageContaining("exists already");
    Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 20_000));
    assertThatThrownBy(() -> Backup.restore(file, elsewhere.resolve("other")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(file.toString());
  }
}
