package org.alarmgate.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.alarmgate.server.TestGateway.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.alarmgate.alarm.TextFiles;
import org.alarmgate.simulator.Scene;
import org.alarmgate.simulator.SimulatedCamera;
import org.alarmgate.testing.Hl7;
import org.junit.jupiter.api.Test;

/** A simulated camera, through the shipped route, to an alarm's annotation. */
class CameraRouteTest extends GatewayTestBase {
  @Test
  void s11_motionClassReachesNurseCallAndNoFrameReachesTheDisk() throws Exception {
    try (SimulatedCamera camera = new SimulatedCamera()) {
      camera.show(Scene.STAFF_HANDLING);
      start("camera.url=" + camera.url(), "camera.bed=ICU^^1", "camera.region=" + camera.bed());

      eventually(
          () -> {
            int before = nurseCall.received().size();
            monitor.send(BED.limit(Hl7.SPO2, 88, "90-100", "start", "PM", 0));
            assertThat(Hl7.value(nurseCall.awaitMessages(before + 1).get(before), "ALG_MOTION"))
                .isEqualTo("green");
          });
    }
    gateway.close();

    assertThat(nurseCall.received()).noneMatch(page -> page.contains("likely-false"));
    try (Stream<Path> files = Files.walk(gateway.data)) {
      assertThat(files.filter(Files::isRegularFile))
          .isNotEmpty()
          .noneMatch(
              file -> new String(TextFiles.bytes(file, 1 << 26), ISO_8859_1).contains("JFIF"));
    }
  }
}
