package org.alarmgate.cli;

import static org.alarmgate.server.TestGateway.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.alarmgate.server.ClusterTestBase;
import org.alarmgate.server.local.JavaCommand;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Receiver;
import org.alarmgate.testing.Servers;
import org.alarmgate.testing.Slow;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Slow
class LocalClusterCommandTest {
  @Test
  void printsItsNodesOutlivesOneOfThemAndLeavesNothingRunning(@TempDir Path folder)
      throws Exception {
    Servers.requirePostgres();
    Path out = folder.resolve("out");
    try (Receiver nurseCall = new Receiver()) {
      Process cluster =
          new ProcessBuilder(
                  JavaCommand.alarmgate(
                      List.of(), List.of("local-cluster", "--nurse-call", nurseCall.url())))
              .redirectOutput(out.toFile())
              .redirectError(folder.resolve("err").toFile())
              .start();
      List<ProcessHandle> all;
      try {
        await()
            .atMost(Duration.ofMinutes(4))
            .until(() -> !cluster.isAlive() || Files.readAllLines(out).size() == 3);
        assertThat(Files.readString(out))
            .as(Files.readString(folder.resolve("err")))
            .matches("(node [123] pid \\d+ mllp \\d+\n){3}");
        List<String[]> nodes =
            Files.readAllLines(out).stream().map(line -> line.split(" ", -1)).toList();
        all = cluster.descendants().toList();

        ProcessHandle.of(Long.parseLong(nodes.get(0)[3])).orElseThrow().destroyForcibly();
        try (Wire monitor = new Wire(Integer.parseInt(nodes.get(1)[5]))) {
          for (Hl7 bed : ClusterTestBase.BEDS) {
            assertThat(monitor.send(bed.alarm(Hl7.ASYSTOLE, "A", "start", 0))).contains("MSA|CA");
          }
        }

        eventually(
            () ->
                assertThat(nurseCall.received())
                    .extracting(page -> Hl7.field(page, "PV1", 3))
                    .containsAll(ClusterTestBase.BEDS.stream().map(Hl7::bed).toList()));
      } finally {
        cluster.destroy();
      }
      assertThat(cluster.waitFor()).isZero();
      eventually(
          () -> assertThat(all).hasSizeGreaterThanOrEqualTo(5).noneMatch(ProcessHandle::isAlive));
    }
  }
}
