package org.alarmgate.server;

import static org.alarmgate.server.TestGateway.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.util.List;
import org.alarmgate.cli.Cli;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Receiver;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.Test;

/** A monitor that waits to be called, as Mindray's PDS does. */
class ConnectTest extends GatewayTestBase {
  private static final String ASYSTOLE =
      "MSH|^~\\&|||||||ORU^R01|54|P|2.3.1|\rOBX||CE|1||10001^***Asystole||||||F\r";

  private final int port = Wire.freePort();

  @Test
  void queriesKeepsAliveAndPagesWithNoRelay() throws Exception {
    try (Receiver pds = new Receiver(port)) {
      pds.behave(
          (message, wire) -> wire.write(message.contains("QRY^R02") ? Wire.framed(ASYSTOLE) : ""));

      start(
          "connect.url=" + pds.url(),
          "connect.query=routes/queries/mindray-pds-query.hl7",
          "connect.keep-alive=routes/queries/mindray-pds-keep-alive.hl7",
          "connect.keep-alive-every=100ms",
          "connect.ack=false");

      assertThat(nurseCall.awaitMessages(1).get(0)).contains("MDC_EVT_ECG_ASYSTOLE", "|PH|");
      List<String> said = pds.awaitMessages(4);
      assertThat(said.get(0)).containsPattern("\rQRD\\|\\d{14}\\|").doesNotContain("\n");
      assertThat(said.subList(1, 4)).allMatch(message -> message.contains("|106|"));
    }
  }

  @Test
  void s1_s9_lostMonitorRaisesAnAlarmThatEndsOnceItIsBack() throws Exception {
    start("connect.url=mllp://127.0.0.1:" + port);
    assertThat(nurseCall.awaitMessages(1).get(0))
        .contains("no connection to the monitor at 127.0.0.1:" + port, "|start|");

    try (ServerSocket back = new ServerSocket(port, 1, InetAddress.getLoopbackAddress());
        Wire called = new Wire(back.accept())) {
      assertThat(called.send(BED.alarm(Hl7.VT, "A", "start", 0))).contains("MSA|CA");

      assertThat(nurseCall.awaitMessages(3))
          .anyMatch(message -> message.contains("V_TACHY"))
          .anyMatch(message -> message.contains("no connection") && message.contains("|end|"));
    }
  }

  @Test
  void silentConnectionIsMadeAgain() throws Exception {
    try (Receiver silent = new Receiver(port)) {
      start("connect.url=" + silent.url(), "connect.silence=200ms");

      eventually(() -> assertThat(silent.connectionCount()).isGreaterThan(1));
    }
  }

  @Test
  void checkNamesAMissingQueryAndAMissingRoute() throws Exception {
    Object[] check = {
      "check",
      "--config",
      gateway.routes,
      "--set",
      "connect.url=mllp://127.0.0.1:" + port,
      "--set",
      "connect.query=absent.hl7"
    };
    assertThat(Cli.run(check).err()).contains("query", "absent.hl7: no such file");

    Files.delete(gateway.routes.resolve("connect.camel.yaml"));

    assertThat(Cli.run(check).out()).contains("connect.url is set, but no route uses it");
  }
}
