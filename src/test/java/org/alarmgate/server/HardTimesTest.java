package org.alarmgate.server;

import static org.alarmgate.server.TestGateway.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Receiver;
import org.alarmgate.testing.Shared;
import org.alarmgate.testing.Slow;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real process with a full disk, and with a small heap under floods. */
@Slow
class HardTimesTest {
  @TempDir Path folder;
  @AutoClose private final Receiver nurseCall = new Receiver();

  @Test
  void s1_s10_withAFullDiskAnAlarmIsRefusedButStillPagesOnceAndHealthIsRed() throws Exception {
    Shared.require(
        Files.isExecutable(Path.of("/usr/bin/prlimit")), "needs Linux's prlimit to fill the disk");
    String held = Hl7.bed("1").limit(Hl7.SPO2, 88, "90-100", "start", "PM", 0);
    String alarm = Hl7.bed("1").alarm(Hl7.ASYSTOLE, "A", "start", 0);
    try (GatewayProcess gateway =
            new GatewayProcess(folder, "mode=delay", "nurse-call.url=" + nurseCall.url());
        Wire monitor = new Wire(gateway.mllpPort)) {
      monitor.send(held);
      gateway.awaitHeld(1);
      limitFiles(gateway, "0");

      assertThat(
              List.of(
                  monitor.send(alarm),
                  monitor.send(alarm),
                  monitor.send(Hl7.bed("1").alarm(Hl7.KEEP_ALIVE, "K", "start", "PN", 0))))
          .allMatch(ack -> ack.contains("MSA|CE"));
      assertThat(nurseCall.awaitMessages(3))
          .filteredOn(page -> !page.contains("the ledger cannot be written"))
          .extracting(page -> Hl7.field(page, "MSH", 10))
          .containsExactlyInAnyOrder(Hl7.field(held, "MSH", 10), Hl7.field(alarm, "MSH", 10));
      assertThat(GatewayProcess.get(gateway.httpPort, "/health/ready").statusCode()).isEqualTo(503);

      limitFiles(gateway, "unlimited");
      eventually(
          () ->
              assertThat(GatewayProcess.get(gateway.httpPort, "/health/ready").statusCode())
                  .isEqualTo(200));
      assertThat(monitor.send(alarm)).contains("MSA|CA");
      assertThat(nurseCall.awaitMessages(4))
          .hasSize(4)
          .last()
          .asString()
          .contains("the ledger cannot be written", "|end|");
    }
  }

  @Test
  void floodsPastEveryLimitAreRefusedUnderASmallHeapAndAnAlarmIsStillScored() throws Exception {
    try (GatewayProcess gateway =
            new GatewayProcess(
                folder,
                List.of("-Xmx256m", "-XX:+ExitOnOutOfMemoryError"),
                "nurse-call.url=" + nurseCall.url());
        Wire monitor = new Wire(gateway.mllpPort)) {
      Hl7 bed = Hl7.bed("1");
      monitor.send(bed.waves(-20, 0));

      // 400 MB as history.
      String wide =
          Hl7.bed("FLOOD").header("ORU^R01", 0)
              + "OBR|1||||||"
              + Hl7.time(0)
              + "\rOBX|1|NA|150452^^MDC|1|"
              + "1^2^".repeat(250_000)
              + "1\rOBX|2|NM|68320^^MDC|1.1|2000\r";
      for (int i = 0; i < 400; i++) {
        assertThat(monitor.send(wide.replace("FLOOD", "F" + i))).contains("MSA|CA");
      }
      assertThat(monitor.send(wide.replace("1^2^", "1^2^3^4^5^")))
          .contains("MSA|CE", "more than 1000000 samples");
      assertThat(monitor.send(bed.header("ORU^R01", 0) + "NTE|\r".repeat(50_001)))
          .contains("more than 50000 segments");
      List<Wire> others = new ArrayList<>();
      for (int i = 0; i < 30; i++) {
        others.add(new Wire(gateway.mllpPort));
        others.get(i).write("\u000b" + wide.substring(0, 200) + "1^".repeat(5 << 20));
      }
      assertThat(others.get(29).read()).contains("room for now");
      for (int i = 0; i < 520; i++) {
        others.add(new Wire(gateway.mllpPort));
      }
      eventually(() -> assertThat(gateway.log()).containsPattern("the limit of \\d+ connections"));
      assertThat(
              Stream.of("[".repeat(100_000), "<a>".repeat(100_000), " ".repeat(9 << 20))
                  .map(body -> post(gateway, body)))
          .containsExactly(400, 400, 413);

      assertThat(monitor.send(bed.alarm(Hl7.VT, "A", "start", 0))).contains("MSA|CA");
      eventually(
          () ->
              assertThat(nurseCall.received())
                  .anyMatch(page -> Hl7.value(page, "ALG_VERDICT").equals("likely-false"))
                  .anyMatch(page -> page.contains("at its limit of connections")));
      for (Wire other : others) {
        other.close();
      }
    }
  }

  private static int post(GatewayProcess gateway, String body) {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + gateway.httpPort + "/fhir"))
            .POST(HttpRequest.BodyPublishers.ofString(body))
            .build();
    return HttpClient.newHttpClient()
        .sendAsync(request, HttpResponse.BodyHandlers.discarding())
        .join()
        .statusCode();
  }

  private static void limitFiles(GatewayProcess gateway, String bytes) throws Exception {
    assertThat(
            new ProcessBuilder(
                    "prlimit",
                    "--pid",
                    Long.toString(gateway.process.pid()),
                    "--fsize=" + bytes + ":")
                .start()
                .waitFor())
        .isZero();
  }
}
