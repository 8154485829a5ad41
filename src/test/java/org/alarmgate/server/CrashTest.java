package org.alarmgate.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.alarmgate.simulator.ChartEntry;
import org.alarmgate.simulator.StandInEhr;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Receiver;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real process, the real model and real signals. */
class CrashTest {
  private static final Hl7 HELD = Hl7.bed("1").withPatient("SECRET-MRN");

  @TempDir Path folder;

  @Test
  void s1_kill9DuringAHoldLosesNothingAndTheResendIsIdentical() throws Exception {
    List<JsonNode> charted = new CopyOnWriteArrayList<>();
    try (Receiver nurseCall = new Receiver();
        StandInEhr ehr = new StandInEhr(charted::add)) {
      String[] settings = {
        "mode=delay",
        "nurse-call.url=" + nurseCall.url(),
        "ehr.url=" + ehr.url(),
        "nurse-call.timeout=60s"
      };
      String held = HELD.alarm(Hl7.VT, "A", "start", 0);
      nurseCall.behave(Receiver.SILENCE);
      try (GatewayProcess first = new GatewayProcess(folder, settings);
          Wire monitor = new Wire(first.mllpPort)) {
        monitor.send(Hl7.bed("2").alarm(Hl7.ASYSTOLE, "B", "start", 0));
        nurseCall.awaitMessages(1);
        monitor.send(HELD.waves(-60, 0));
        assertThat(monitor.send(held)).contains("MSA|CA");
        first.awaitHeld(1);
      }
      assertThat(nurseCall.received()).hasSize(1);

      nurseCall.behave(Receiver.ACCEPT);
      try (GatewayProcess second = new GatewayProcess(folder, settings)) {
        List<String> pages = nurseCall.awaitMessages(3);
        assertThat(pages.get(1)).isEqualTo(pages.get(0));
        assertThat(pages.get(2).lines()).containsSubsequence(held.lines().toList());
        assertThat(Hl7.value(pages.get(2), "ALG_VERDICT")).isEqualTo("unscored");
        assertThat(Hl7.value(pages.get(2), "ALG_REASON")).isEqualTo("the gateway restarted");
        await()
            .atMost(Duration.ofSeconds(60))
            .until(
                () ->
                    charted.stream().map(bundle -> ChartEntry.of(bundle).bed()).distinct().count()
                        == 2);
        assertThat(second.process.isAlive()).isTrue();
      }
    }
  }

  @Test
  void s11_sigtermDeliversHeldAlarmsExitsZeroAndLogsNoPatientData() throws Exception {
    try (Receiver nurseCall = new Receiver();
        GatewayProcess gateway =
            new GatewayProcess(
                folder,
                "mode=delay",
                "nurse-call.url=" + nurseCall.url(),
                "ehr.url=http://127.0.0.1:" + Wire.freePort());
        Wire monitor = new Wire(gateway.mllpPort)) {
      monitor.send(HELD.waves(-60, 0).replace("|250|", "|SECRET-MRN|"));
      monitor.send(HELD.waves(-60, 0));
      monitor.send(HELD.alarm(Hl7.VT, "A", "start", 0));
      gateway.awaitHeld(1);
      String metrics = GatewayProcess.get(gateway.httpPort, "/metrics").body();
      gateway.process.destroy();

      assertThat(gateway.process.waitFor()).isZero();
      assertThat(nurseCall.received())
          .extracting(page -> Hl7.value(page, "ALG_VERDICT"))
          .containsExactly("likely-false");
      assertThat(gateway.log() + metrics)
          .contains("Broken message", "Stopped")
          .doesNotContain("SECRET-MRN", "SIMULATED");
    }
  }
}
