package org.alarmgate.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Kind;
import org.alarmgate.input.ConfigNode;
import org.alarmgate.testing.TextbookPatient;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ManifestTest {
  private static final Path SHIPPED = Path.of("models/default");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "\"format\": 2|\"format\": 3|:2: format: expected 1 or 2, the formats that this release reads; found '3'",
        "\"thresholds\"|\"treshold\"|unknown key 'treshold'; did you mean 'thresholds'?",
        "\"safe\": [\\d.]+|\"safe\": 0.7|safe: expected a number from 0.0 to 0.5; found '0.7'",
        "\"safe\": [\\d.]+,|``|thresholds: the key 'safe' is missing",
        "\"name\": \"default\"|\"name\": \"a^b\"|:3: name: expected up to 64 letters, digits, dots, hyphens or underscores; found 'a^b'",
        "\"model.onnx\": \"\\w{8}|\"model.onnx\": \"00000000|the checksum of model.onnx",
        "\"asystole\",|\"limit-high\",|:10: kinds: expected one of asystole",
        "\"evidence\"|\"evident\"|found 'evident' (did you mean 'evidence'?)",
        "\"ecg.noise\"|\"ecg.nose\"|did you mean 'ecg.noise'",
        "\"ecg.noise\",|``|input: describes shape",
        "\"tensor\": \"features\"|\"tensor\": \"x\"|input.tensor: is \"x\", expected one of [features]",
        "\"tensor\": \"probability\"|\"tensor\": \"y\"|output.tensor: is \"y\"",
        "\"index\": 0|\"index\": 1|output.index is 1, expected less than 1",
        "\"format\": 2,|\"format\": 2, \"format\": 2,|line 2: is not JSON",
      })
  void aWrongManifestIsRefusedWithFileKeyAndExpectation(String from, String to, String message)
      throws IOException {
    write(shipped().replaceFirst(from, to).getBytes(UTF_8));

    assertThatThrownBy(() -> OnnxScorer.load(folder))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(folder.toString())
        .hasMessageContaining(message);
  }

  @Test
  void aValueThatJsonLacksIsNamedWithoutTheParsersAdvice() {
    assertThatThrownBy(() -> parse("{\"format\": NaN}"))
        .hasMessage("m: line 1: is not JSON: Non-standard token 'NaN'");
  }

  @Test
  void aFileThatIsNotOnnxIsRefusedEvenWithItsOwnChecksum() throws IOException {
    byte[] text = "not a model".getBytes(UTF_8);
    write(
        shipped()
            .replaceFirst("(?<=model.onnx\": \")\\w+", Manifest.checksum(text))
            .getBytes(UTF_8));
    Files.write(folder.resolve(Manifest.MODEL_FILE), text);

    assertThatThrownBy(() -> OnnxScorer.load(folder))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("model.onnx: expected an ONNX model");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE"})
  void aManifestSavedOnWindowsReadsTheSame(String encoding) throws IOException {
    write(("\uFEFF" + shipped().replace("\n", "\r\n")).getBytes(encoding));

    assertThat(Manifest.read(folder.resolve(Manifest.FILE)).toJson()).isEqualTo(shipped());
  }

  @Test
  void s2AClosedModelLeavesAlarmsUnscored() {
    OnnxScorer scorer = OnnxScorer.load(SHIPPED);
    scorer.close();

    assertThat(scorer.assess(Kind.ASYSTOLE, new TextbookPatient().sinus(70, 20).evidence()))
        .isEqualTo(Assessment.modelFailed(scorer.model()));
  }

  @Property(seed = "1", tries = 500)
  void aDamagedManifestIsReadOrRefusedByName(@ForAll int where, @ForAll String damage)
      throws IOException {
    String text = shipped();
    int at = Math.floorMod(where, text.length());

    Throwable thrown =
        catchThrowable(() -> parse(text.substring(0, at) + damage + text.substring(at + 1)));

    if (thrown != null) {
      assertThat(thrown)
          .isInstanceOf(BadInputException.class)
          .hasMessageFindingMatch("^m(:\\d+)?: ");
    }
  }

  @Test
  void aManifestOfAnotherExporterReadsTheSame() throws IOException {
    Manifest read =
        parse(
            shipped()
                .replace("  ", "\t")
                .replace("\"format\": 2", "\"format\": 2.0")
                .replace(
                    "\"provenance\": {",
                    "\"provenance\": {\"runs\": [1, {\"lr\": 1e-3}], \"by\": null,"));

    assertThat(read.thresholds()).isEqualTo(parse(shipped()).thresholds());
    assertThat(read.provenance()).containsEntry("runs", "[1, {lr: 1e-3}]");
  }

  private static Manifest parse(String json) {
    return Manifest.of(ConfigNode.parseJson("m", json));
  }

  private static String shipped() throws IOException {
    return Files.readString(SHIPPED.resolve(Manifest.FILE));
  }

  private void write(byte[] manifest) throws IOException {
    Files.write(folder.resolve(Manifest.FILE), manifest);
    Files.copy(SHIPPED.resolve(Manifest.MODEL_FILE), folder.resolve(Manifest.MODEL_FILE));
    Files.copy(SHIPPED.resolve(Manifest.NETWORK_FILE), folder.resolve(Manifest.NETWORK_FILE));
  }
}
