package org.alarmgate.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Slow;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Slow
class RouteLogTest {
  @Test
  void logStepPrints(@TempDir Path folder) throws Exception {
    Path routes = folder.resolve("routes");
    TestGateway.copy(Path.of("routes"), routes);
    Files.writeString(
        routes.resolve("more.yaml"),
        "- route: {from: {uri: 'alarmgate:outbox:more', steps: [{log: 'saw ${header.CamelAlarmgateKind}'}]}}");

    try (GatewayProcess gateway =
            new GatewayProcess(
                folder,
                "--config=" + routes,
                "nurse-call.url=mllp://127.0.0.1:" + Wire.freePort());
        Wire monitor = new Wire(gateway.mllpPort)) {
      monitor.send(Hl7.bed("1").alarm(Hl7.ASYSTOLE, "A", "start", 0));

      TestGateway.eventually(() -> assertThat(gateway.log()).contains("INFO saw asystole"));
    }
  }
}
