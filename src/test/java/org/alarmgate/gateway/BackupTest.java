package org.alarmgate.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.ledger.Backup;
import org.alarmgate.policy.Mode;
import org.alarmgate.testing.Hl7;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Backup and restore, on a ledger that a gateway has filled. */
class BackupTest extends RigTestBase {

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
