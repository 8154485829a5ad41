package org.alarmgate.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Receiver;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The shipped routes over real sockets, with monitors and receivers that misbehave. */
class GatewayTest {
  private static final Hl7 BED = Hl7.bed("1");

  @TempDir Path data;
  @AutoClose private final Receiver nurseCall = new Receiver();
  private final int mllpPort = Wire.freePort();
  private final int httpPort = Wire.freePort();
  private StandaloneGateway gateway;
  private Wire monitor;

  @AfterEach
  void stop() throws IOException {
    monitor.close();
    gateway.close();
  }

  @Test
  void framesInOneWriteWithPaddingBetweenAreAllAnsweredInOrder() throws Exception {
    start();
    List<String> messages = new ArrayList<>();
    for (int i = 0; i < 400; i++) {
      messages.add(
          i % 40 == 0 ? Hl7.bed("B" + i).alarm(Hl7.VT, "A", "start", 0) : BED.waves(i, i + 0.1));
    }
    monitor.write(messages.stream().map(Wire::framed).collect(Collectors.joining("\n\0\0")));
    monitor.closeOutput();
    for (String message : messages) {
      assertThat(monitor.read()).contains("MSA|CA|" + Hl7.field(message, "MSH", 10) + "\r");
    }
    assertThatThrownBy(monitor::read).isInstanceOf(EOFException.class);
    assertThat(nurseCall.awaitMessages(10)).hasSize(10);
  }

  @Test
  void manyMonitorsAreServedAtOnce() throws Exception {
    start();
    List<Wire> monitors = new ArrayList<>();
    for (int i = 0; i < 50; i++) {
      monitors.add(new Wire(mllpPort));
      monitors.get(i).write(Wire.framed(Hl7.bed("B" + i).alarm(Hl7.VT, "A", "start", 0)));
    }
    for (Wire each : monitors) {
      assertThat(each.read()).contains("MSA|CA");
      each.close();
    }
    assertThat(nurseCall.awaitMessages(50)).doesNotHaveDuplicates();
  }

  @Test
  void s2_brokenMessagesAreKeptAndLeaveTheConnectionWorking() throws Exception {
    start();
    String brokenAlarm = BED.header("ORU^R40^ORU_R40", 0) + "OBR|1\rOBX|garbled\u00ff\r";
    String noHeader = "MS?|ORU^R40|garbled";
    String brokenWave = BED.waves(0, 1).replace("|250|", "|fast|");
    monitor.write("\u000b" + BED.alarm(Hl7.VT, "CUT", "start", 0));
    assertThat(monitor.send(brokenAlarm)).contains("MSA|CA|" + Hl7.field(brokenAlarm, "MSH", 10));
    assertThat(monitor.send(noHeader)).contains("MSA|AA");
    assertThat(monitor.send(brokenWave)).contains("MSA|CE", "ERR||OBX^2^5|102");
    assertThat(monitor.send("hello")).contains("MSA|AR", "ERR||MSH^1|100");
    assertThat(monitor.send(BED.waves(1, 2))).contains("MSA|CA");

    assertThat(nurseCall.awaitMessages(2)).containsExactly(brokenAlarm, noHeader);
    try (Stream<Path> kept = Files.list(data.resolve("rejected"))) {
      assertThat(kept.filter(file -> file.toString().endsWith(".msg")).map(GatewayTest::read))
          .hasSize(5)
          .contains(brokenAlarm, brokenWave, "hello");
    }
  }

  @Test
  void oversizedAlarmIsRefusedAndItsOwnRowsStillPage() throws Exception {
    start();
    String alarm = BED.alarm(Hl7.VT, "A", "start", 0);
    assertThat(monitor.send(alarm + "OBX|5|NA|131330|1|" + "1^".repeat(9 << 20)))
        .contains("MSA|CE", "limit of 16 MiB");
    assertThat(nurseCall.awaitMessages(1)).containsExactly(alarm);
    assertThat(monitor.send(BED.waves(1, 2))).contains("MSA|CA");
  }

  @Test
  void s7_ehrThatHangsDelaysNoPage() throws Exception {
    try (ServerSocket deaf = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
      start("ehr.url=http://127.0.0.1:" + deaf.getLocalPort(), "ehr.timeout=2m");
      for (int i = 0; i < 5; i++) {
        monitor.send(Hl7.bed("B" + i).alarm(Hl7.VT, "A", "start", 0));
      }
      nurseCall.awaitMessages(5);
      assertThat(GatewayProcess.get(httpPort, "/metrics").body())
          .contains("alarmgate_outbox_messages{destination=\"ehr\"} 5.0");
    }
  }

  @Test
  void s7_rejectedMessageBlocksOnlyItsOwnAlarmAndIsResentUnchanged() throws Exception {
    start();
    nurseCall.behave(
        (message, wire) ->
            wire.write(
                Wire.framed(Receiver.ack(message.contains("ICU^^1") ? "AR" : "AA", message))));
    monitor.send(BED.alarm(Hl7.VT, "A", "start", 0));
    monitor.send(BED.alarm(Hl7.VT, "A", "end", 1));
    monitor.send(Hl7.bed("2").alarm(Hl7.VT, "B", "start", 0));
    await().until(() -> nurseCall.received().size() > 3);
    assertThat(nurseCall.received().stream().distinct())
        .extracting(page -> Hl7.field(page, "PV1", 3) + Hl7.value(page, "68481"))
        .containsExactly("ICU^^1start", "ICU^^2start");
    nurseCall.behave(Receiver.ACCEPT);
    await()
        .atMost(Duration.ofSeconds(30))
        .until(() -> nurseCall.received().stream().anyMatch(page -> page.contains("|end|")));
  }

  @Test
  void s7_alarmsPassWhileAnotherConnectionFloodsWaveforms() throws Exception {
    start();
    AtomicBoolean paged = new AtomicBoolean();
    AtomicInteger blocks = new AtomicInteger();
    String block = Hl7.bed("FLOOD").waves(0, 10);
    CompletableFuture<Void> flood =
        CompletableFuture.runAsync(
            () -> {
              try (Wire noisy = new Wire(mllpPort)) {
                while (!paged.get() && blocks.incrementAndGet() < 200_000) {
                  noisy.write(Wire.framed(block.replace("|AL|NE", "|NE|NE")));
                }
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
    await().until(() -> blocks.get() > 500);
    monitor.send(BED.alarm(Hl7.ASYSTOLE, "A", "start", 0));
    nurseCall.awaitMessages(1);
    assertThat(flood).isNotDone();
    paged.set(true);
    flood.join();
  }

  @Test
  void s1_alarmsWaitInOrderForANurseCallThatIsDown() throws Exception {
    int later = Wire.freePort();
    start("nurse-call.url=mllp://127.0.0.1:" + later);
    for (String phase : List.of("start", "update", "end")) {
      assertThat(monitor.send(BED.alarm(Hl7.VT, "A", phase, 0))).contains("MSA|CA");
    }
    try (Receiver back = new Receiver(later)) {
      assertThat(back.awaitMessages(3))
          .extracting(page -> Hl7.value(page, "68481"))
          .containsSubsequence("start", "update", "end");
    }
  }

  @Test
  void healthAndMetricsAnswer() throws Exception {
    start();
    monitor.send(BED.alarm(Hl7.VT, "A", "start", 0));
    assertThat(GatewayProcess.get(httpPort, "/health/live").statusCode()).isEqualTo(200);
    assertThat(GatewayProcess.get(httpPort, "/health/ready").body())
        .isEqualTo("{\"status\":\"UP\"}");
    await()
        .untilAsserted(
            () ->
                assertThat(GatewayProcess.get(httpPort, "/metrics").body())
                    .contains(
                        "alarmgate_alarms_total{action=\"forwarded\",kind=\"ventricular-tachycardia\",verdict=\"unscored\"} 1.0")
                    .contains(
                        "alarmgate_deliveries_total{destination=\"nurse-call\",result=\"delivered\"} 1.0"));
  }

  @Test
  void secondGatewayOnTheSameDataOrPortIsRefused(@TempDir Path other) throws Exception {
    start();
    Map<String, String> free =
        Map.of("data-dir", other.toString(), "mllp.port", "0", "http.port", "0");
    Map<String, String> clashes =
        Map.of("data-dir", data.toString(), "mllp.port", "" + mllpPort, "http.port", "" + httpPort);
    clashes.forEach(
        (key, value) -> {
          Map<String, String> settings = new HashMap<>(free);
          settings.put(key, value);
          assertThatThrownBy(() -> StandaloneGateway.start(Path.of("routes"), settings))
              .isInstanceOf(BadInputException.class)
              .hasMessageContainingAll(key, value, "in use");
        });
  }

  private void start(String... more) throws IOException {
    Map<String, String> settings =
        new HashMap<>(
            Map.of(
                "data-dir",
                data.toString(),
                "mllp.port",
                "" + mllpPort,
                "http.port",
                "" + httpPort,
                "nurse-call.url",
                nurseCall.url()));
    for (String setting : more) {
      settings.put(
          setting.substring(0, setting.indexOf('=')), setting.substring(setting.indexOf('=') + 1));
    }
    gateway = StandaloneGateway.start(Path.of("routes"), settings);
    monitor = new Wire(mllpPort);
  }

  private static String read(Path file) {
    try {
      return Files.readString(file, ISO_8859_1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
