package org.alarmgate.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.alarmgate.server.TemporaryGateway;
import org.alarmgate.testing.Shared;
import org.junit.jupiter.api.Test;

/** An MLLP client and listener that we did not write, on either side of the gateway. */
class PythonHl7Test {
  private static final String PYTHON = "/usr/bin/python3";

  @Test
  void pythonHl7SendsAnAlarmAndIsPagedWithItsVerdict() throws Exception {
    Shared.require(
        Files.isExecutable(Path.of(PYTHON))
            && new ProcessBuilder(PYTHON, "-c", "import hl7.mllp").start().waitFor() == 0,
        "needs Debian's python3-hl7");
    Path script = Path.of(getClass().getResource("python_hl7_peer.py").toURI());
    Process peer =
        new ProcessBuilder(PYTHON, script.toString())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    List<JsonNode> lines = new ArrayList<>();
    try (BufferedReader out = peer.inputReader(UTF_8);
        var gateway =
            new TemporaryGateway(
                Map.of(
                    "scoring.deadline",
                    "10s",
                    "nurse-call.url",
                    "mllp://127.0.0.1:" + out.readLine()))) {
      try (var in = peer.outputWriter(UTF_8)) {
        in.write(gateway.port() + "\n");
      }
      for (String line : out.lines().toList()) {
        lines.add(new ObjectMapper().readTree(line));
      }
      assertThat(peer.waitFor()).isZero();
    } finally {
      peer.destroy();
    }

    assertThat(lines.stream().filter(line -> line.has("ack")))
        .map(line -> line.path("ack").asText() + " " + line.path("of").asText())
        .containsExactly("CA wave", "CA start", "CA end");
    List<JsonNode> pages = lines.stream().filter(line -> line.has("page")).toList();
    assertThat(pages).map(page -> page.path("page").asText()).containsExactly("start", "end");
    assertThat(pages.get(0).path("name").asText()).isEqualTo("Müller");
    assertThat(pages.get(0).path("ALG_ACTION").asText()).isEqualTo("forwarded");
    assertThat(pages.get(0).path("ALG_VERDICT").asText()).isEqualTo("likely-true");
    assertThat(pages.get(0).path("ALG_REASON").asText()).startsWith("lead II shows no beat for ");
  }
}
