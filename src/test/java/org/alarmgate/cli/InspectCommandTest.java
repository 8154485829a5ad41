package org.alarmgate.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InspectCommandTest {
  private static final Hl7 BED = Hl7.bed("1");
  private static final String CAPTURE =
      BED.waves(0, 1) + BED.alarm(Hl7.VT, "A", "start", 1) + BED.alarm(Hl7.VT, "A", "end", 2);

  @TempDir Path folder;

  static List<JsonNode> items(Cli inspect) {
    return inspect
        .out()
        .lines()
        .map(
            line -> {
              try {
                return new ObjectMapper().readTree(line);
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            })
        .toList();
  }

  @Test
  void printsALineForEachItem() throws IOException {
    Cli inspect = Cli.run("inspect", Files.writeString(folder.resolve("a.hl7"), CAPTURE));
    List<JsonNode> items = items(inspect);
    assertThat(inspect.exit()).isZero();
    assertThat(items)
        .extracting(item -> item.get("item").asText())
        .containsExactly("waveform", "waveform", "alarm", "alarm");
    assertThat(
            Stream.of("kind", "phase", "priority", "bed")
                .map(key -> items.get(3).get(key).asText()))
        .containsExactly("ventricular-tachycardia", "end", "high", "ICU^^1");
  }

  @Test
  void framedOrSavedByAnEditorItReadsTheSame() throws IOException {
    Path file = folder.resolve("a.hl7");
    String clean = Cli.run("inspect", Files.writeString(file, CAPTURE)).out();
    for (byte[] variant :
        List.of(
            Arrays.stream(CAPTURE.split("(?=MSH)"))
                .map(Wire::framed)
                .collect(Collectors.joining("\r\n"))
                .getBytes(UTF_8),
            ("\uFEFF" + CAPTURE.replace("\r", "\r\n")).getBytes(StandardCharsets.UTF_16LE),
            ("\uFEFF\n" + CAPTURE.replace("\r", "\n\n")).getBytes(UTF_8),
            ("FHS|^~\\&\rBHS|^~\\&\r" + CAPTURE + "BTS|3\rFTS|1\r").getBytes(UTF_8))) {
      Cli inspect = Cli.run("inspect", Files.write(file, variant));
      assertThat(inspect.out()).isEqualTo(clean);
      assertThat(inspect.err()).isEmpty();
    }
  }

  @Test
  void unreadableFilesAreNamedAndTheRestStillRead() throws IOException {
    Cli inspect =
        Cli.run(
            "inspect",
            folder.resolve("none.hl7"),
            Files.writeString(folder.resolve("bad.hl7"), CAPTURE.replace("|250|", "|x|")),
            Files.writeString(folder.resolve("empty.hl7"), ""));
    assertThat(inspect.exit()).isEqualTo(2);
    assertThat(inspect.err())
        .contains(
            "none.hl7: no such file",
            "bad.hl7: message 1: OBX-5 (OBX number 2)",
            "empty.hl7: is empty");
    assertThat(items(inspect)).hasSize(3);
  }
}
