package org.alarmgate.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Receiver;
import org.alarmgate.testing.Slow;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What only a process of its own can show. */
@Slow
class ProcessTroubleTest {
  @TempDir Path folder;
  @AutoClose private final Receiver nurseCall = new Receiver();

  @Test
  void s9_pauseLongerThanEveryLimitRaisesNoAlarm() throws Exception {
    Hl7 bed = Hl7.bed("1");
    try (GatewayProcess gateway =
            new GatewayProcess(
                folder,
                "nurse-call.url=" + nurseCall.url(),
                "watch.feed=4s",
                "watch.destination=4s",
                "watch.backlog=4s");
        Wire monitor = new Wire(gateway.mllpPort)) {
      AtomicInteger second = new AtomicInteger();
      Callable<Boolean> streams =
          () -> monitor.send(bed.waves(second.get(), second.incrementAndGet())).contains("MSA|CA");
      await().during(Duration.ofSeconds(2)).until(streams);

      signal(gateway, "STOP");
      await()
          .pollDelay(Duration.ofSeconds(Long.getLong("pause.seconds", 6)))
          .forever()
          .untilAsserted(() -> signal(gateway, "CONT"));
      // The feed comes back a moment after the gateway, which then has had time to look.
      await().pollDelay(Duration.ofSeconds(1)).during(Duration.ofSeconds(2)).until(streams);

      assertThat(nurseCall.received()).isEmpty();
      assertThat(nurseCall.awaitMessages(1).get(0))
          .as("a real silence still counts")
          .contains("MONITOR");
    }
  }

  @Test
  void startWarnsOfEndpointsThatAProxyLeavesOpen() throws Exception {
    try (GatewayProcess gateway =
        new GatewayProcess(
            folder,
            "nurse-call.url=" + nurseCall.url(),
            "console.url=https://alarms.example.org")) {
      assertThat(gateway.log())
          .contains(
              "WARN console.url is set and fhir.token is not",
              "WARN console.url is set and wctp.token is not");
    }
  }

  @Test
  void s9_idleHttpConnectionsLockNobodyOutAndRaiseAnAlarm() throws Exception {
    List<Wire> idle = new ArrayList<>();
    try (GatewayProcess gateway = new GatewayProcess(folder, "nurse-call.url=" + nurseCall.url())) {
      while (idle.size() < 2100) {
        idle.add(new Wire(gateway.httpPort));
      }

      assertThat(GatewayProcess.get(gateway.httpPort, "/health/ready").statusCode()).isEqualTo(200);
      assertThat(nurseCall.awaitMessages(1).get(0)).contains("the HTTP listener is at its limit");
    } finally {
      for (Wire each : idle) {
        each.close();
      }
    }
  }

  private static void signal(GatewayProcess gateway, String name) throws Exception {
    assertThat(
            new ProcessBuilder("sh", "-c", "kill -" + name + " " + gateway.process.pid())
                .start()
                .waitFor())
        .isZero();
  }
}
