package org.alarmgate.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.function.Supplier;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.policy.Mode;
import org.alarmgate.testing.Hl7;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A rig in delay mode, whose model calls every alarm false unless a test says otherwise. */
abstract class RigTestBase {
  static final Hl7 BED = Hl7.bed("1");

  @TempDir Path folder;
  Rig rig;

  @BeforeEach
  void open() {
    rig = new Rig(store(), Mode.DELAY);
  }

  /** Opens the same ledger each time. */
  Supplier<Ledger> store() {
    return () -> Ledger.open(folder);
  }

  @AfterEach
  void close() {
    if (rig != null) {
      rig.close();
    }
  }

  void assertForwardedUnscored(String reason) {
    Outcome page = rig.onlyPage();
    assertThat(page.assessment().verdict()).isEqualTo(Verdict.UNSCORED);
    assertThat(page.assessment().probability()).isEmpty();
    assertThat(page.assessment().reason()).contains(reason);
    assertThat(page.action()).isEqualTo(Action.FORWARDED);
  }
}
