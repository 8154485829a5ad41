package org.alarmgate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.alarmgate.conformance.Good;
import org.alarmgate.conformance.RuleCounts;
import org.alarmgate.server.local.JavaCommand;
import org.alarmgate.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Element;

/** {@code conformance check} as a vendor runs it. */
class ConformanceCheckTest {
  private static final String GOOD = "conformance/examples/good.hl7";
  private static final String FAULTY = "conformance/examples/faulty.hl7";

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void theGoodExampleHasNoFindingAndIsReady() {
    Cli cli = Cli.run("conformance", "check", GOOD);

    assertThat(cli.exit()).isZero();
    assertThat(cli.out())
        .contains(
            "PASSED: 0 errors, 0 warnings", "ready (1 of 1", "Not tested", "not IHE certification");
  }

  @Test
  void aFindingSaysWhereWhatAndHowToFixIt() throws IOException {
    ConformanceRun run = ConformanceRun.of("check", FAULTY);

    assertThat(run.exit()).isEqualTo(1);
    assertThat(run.rules("failed"))
        .containsExactly("alert.priority", "sequence.id-stable", "wave.count", "wave.gap");
    JsonNode first = run.report().at("/findings/0");
    assertThat(
            Stream.of("rule", "severity", "location", "expected", "actual")
                .map(key -> first.path(key).asText()))
        .containsExactly(
            "alert.priority",
            "error",
            FAULTY + ", message 4, segment 10, OBX-5",
            "one of PH, PM, PL, PN",
            "HIGH");
    assertThat(first.path("fix").asText()).startsWith("Send PH");
  }

  @Test
  void anEmptyFileOrFolderFails() throws IOException {
    assertThat(ConformanceRun.of("check", folder).exit()).isEqualTo(1);
    assertThat(ConformanceRun.of("check", file("empty.hl7", "")).exit()).isEqualTo(1);
  }

  @Test
  void anUnreadableFileIsNamedAndTheRestAreChecked() throws IOException {
    byte[] noise = new byte[100_000];
    new java.util.Random(1).nextBytes(noise);
    Path binary = Files.write(folder.resolve("noise.bin"), noise);

    ConformanceRun run =
        ConformanceRun.of(
            "check",
            folder.resolve("gone.hl7"),
            binary,
            file("note.txt", "Hello"),
            file("page.html", "<html/>"),
            GOOD);

    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err())
        .contains("gone.hl7: no such file", "noise.bin: is not HL7", "note.txt", "page.html");
    assertThat(run.report().path("unreadable")).hasSize(4);
    assertThat(run.rules("passed")).contains("alert.phase");
    assertThat(run.errors()).isEmpty();
  }

  @Test
  void aFolderIsReadInTheOrderOfItsNumbers() throws IOException {
    for (int second : List.of(8, 9, 10, 11)) {
      file(second + ".hl7", Good.wave(second));
    }
    file(".hidden", "Hello");

    ConformanceRun run = ConformanceRun.of("check", folder);

    assertThat(run.report().path("findings")).isEmpty();
    assertThat(run.rules("passed")).contains("wave.gap");
    assertThat(run.exit()).isZero();
  }

  @Test
  void wrongUseIsRefusedBeforeAnyWork() throws IOException {
    Path input = file("in.hl7", Good.START);

    assertThat(Cli.run("conformance").exit()).isEqualTo(2);
    assertThat(Cli.run("conformance", "check").exit()).isEqualTo(2);
    assertThat(Cli.run("conformance", "check", "--format", "pdf", input).err())
        .contains("text, html, junit, json");
    assertThat(Cli.run("conformance", "check", "--output", input, input).exit()).isEqualTo(2);
    assertThat(Cli.run("conformance", "listen", "--timeout", "5").exit()).isEqualTo(2);
    assertThat(input).hasContent(Good.START);
  }

  @ParameterizedTest
  @ValueSource(strings = {"text", "html", "junit", "json"})
  void patientDetailsAreMaskedUnlessAskedFor(String format) throws IOException {
    Path hl7 =
        file(
            "a.hl7",
            Good.END.replace("^A1&", "^MRN4711-1&").replace("|PH|", "|Odette|") + "Rowan Vale\r");
    Path fhir =
        file(
            "b.json",
            "{\"resourceType\": \"Patient\", \"id\": \"MRN4711\", \"birthDate\": \"1961-13-01\", \"gender\": \"Odette\"}");
    Path broken = file("c.json", "{\"resourceType\": Odette}");

    assertThat(Cli.run("conformance", "check", "--format", format, hl7, fhir, broken).out())
        .contains("sequence.start", "segment.name", "Patient.birthDate", "fhir.syntax")
        .doesNotContain("MRN4711", "Odette", "Rowan", "1961");
    assertThat(
            Cli.run("conformance", "check", "--format", format, "--show-patient-data", hl7, fhir)
                .out())
        .contains("MRN4711", "Odette", "Rowan", "1961-13-01");
  }

  @Test
  void aSendersTextStaysTextInEveryForm() throws Exception {
    Path input = file("<b>.hl7", Good.START.replace("|PH|", "|<script>\u001b[2J\u0001\"&]]>|"));
    Path junit = folder.resolve("report.xml");

    Cli cli = Cli.run("conformance", "check", "--format", "junit", "--output", junit, input);

    assertThat(cli.out()).contains("<script><0x1B>[2J<0x01>").doesNotContain("\u001b");
    Element suite =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(junit.toFile())
            .getDocumentElement();
    assertThat(suite.getElementsByTagName("failure").item(0).getTextContent())
        .contains("<script>", "\"&]]>");
    assertThat(suite.getAttribute("failures")).isEqualTo("1");
    assertThat(suite.getElementsByTagName("skipped").getLength())
        .isPositive()
        .hasToString(suite.getAttribute("skipped"));
    assertThat(suite.getElementsByTagName("testcase").getLength())
        .hasToString(suite.getAttribute("tests"));
    assertThat(Cli.run("conformance", "check", "--format", "html", input).out())
        .contains("&lt;script&gt;", "&lt;b&gt;.hl7", "not IHE certification")
        .doesNotContain("<script", "src=", "href=");
  }

  /** The file is larger than the heap, and every message has its own ids and a finding. */
  @Test
  @Slow
  void aHundredThousandMessagesFitInASmallHeapAndShowProgress() throws Exception {
    Path input = folder.resolve("big.hl7");
    try (Writer out = Files.newBufferedWriter(input)) {
      for (int i = 0; i < 25_000; i++) {
        String pair =
            Good.alarm("S" + i, "start", "active", 1, "A" + i, "")
                + Good.alarm("E" + i, "end", "inactive", 2, "U" + i, "^A" + i);
        out.write(pair.replace("|PH|", "|PX|").replace("V-Tach", "x".repeat(200)));
        for (String id : List.of("S" + i, "E" + i)) {
          out.write(Good.ACK.replace("K1", "K" + id).replace("CE|M1", "OK|" + id));
        }
      }
    }
    assertThat(Files.size(input)).isGreaterThan(48L << 20);
    Path report = folder.resolve("report.json");
    Path progress = folder.resolve("progress");

    Process check =
        new ProcessBuilder(
                JavaCommand.alarmgate(
                    List.of("-Xmx48m", "-XX:+UseSerialGC"),
                    List.of("conformance", "check", "--format", "json", input.toString())))
            .redirectOutput(report.toFile())
            .redirectError(progress.toFile())
            .start();

    assertThat(check.waitFor()).isEqualTo(1);
    assertThat(progress).content().contains("checked 10,000 messages", "checked 100,000 messages");
    JsonNode json = new ObjectMapper().readTree(report.toFile());
    assertThat(json.path("messages").asInt()).isEqualTo(100_000);
    assertThat(json.path("errors").asInt()).isEqualTo(100_000);
    assertThat(json.path("findings")).hasSize(2 * RuleCounts.KEPT_FINDINGS);
  }
}
