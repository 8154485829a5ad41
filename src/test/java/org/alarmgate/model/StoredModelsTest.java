package org.alarmgate.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.features.SignalAnalysis;
import org.alarmgate.signal.Evidence;
import org.alarmgate.testing.Shared;
import org.alarmgate.testing.TextbookPatient;
import org.alarmgate.training.ecg.NetworkWeights;
import org.alarmgate.wfdb.RecordFile;
import org.alarmgate.wfdb.Recording;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * What a model's files promise: an old one keeps its results, and a new result has a new version.
 */
class StoredModelsTest {
  private static final Path RELEASE = Path.of("src/test/resources/release-839dbe5");
  private static final Path SECOND_FORMAT = Path.of("src/test/resources/models/format-2");

  @TempDir Path folder;

  @Test
  void formatOneKeepsTheProbabilitiesThatItsReleaseGave() throws IOException {
    Path model = RELEASE.resolve("models/default");
    Manifest manifest = Manifest.read(model.resolve(Manifest.FILE));
    Map<String, Double> then =
        Files.readAllLines(RELEASE.resolve("probabilities.csv")).stream()
            .map(line -> line.split(",", -1))
            .collect(Collectors.toMap(row -> row[0], row -> Double.valueOf(row[1])));
    List<RecordFile> records = RecordFile.find(Shared.data("challenge2015"));

    try (OnnxModel classifier =
        OnnxModel.open(Files.readAllBytes(model.resolve(Manifest.MODEL_FILE)), manifest, model)) {
      for (RecordFile file : records) {
        Recording record = file.read();
        SignalAnalysis analysis =
            SignalAnalysis.of(
                record.kind().orElseThrow(),
                Evidence.at(Instant.ofEpochSecond(300), record.waveforms(Instant.EPOCH)),
                OnnxEcgNetwork.first());

        assertThat(classifier.probability(manifest.input().values(analysis)))
            .as(record.name())
            .isCloseTo(then.get(record.name()), within(1e-4));
      }
    }
    assertThat(records).hasSameSizeAs(then.keySet());
  }

  @Test
  void networkOfFormatOneNeverChanges() {
    assertThat(Manifest.checksum(OnnxEcgNetwork.firstGraph()))
        .isEqualTo("d7daf17fc06d91e9fd3cdc9675b5ab071065bf61a3d0ab04d5dcbe387f775e1c");
  }

  @Test
  void formatTwoOpens() throws IOException {
    assertThat(assess(copy()).verdict()).isEqualTo(Verdict.LIKELY_TRUE);
  }

  @Test
  void swappedNetworkIsRefusedUntilListedAndThenHasAnotherVersion() throws IOException {
    Assessment before = assess(copy());
    byte[] other = NetworkWeights.blank(4).toOnnx();
    Files.write(folder.resolve(Manifest.NETWORK_FILE), other);

    assertThatThrownBy(() -> assess(folder))
        .hasMessageContaining("the checksum of ecg-network.onnx");

    edit(Manifest.checksum(OnnxEcgNetwork.firstGraph()), Manifest.checksum(other));
    Assessment after = assess(folder);

    assertThat(after.model()).isNotEqualTo(before.model());
    assertThat(after.probability()).isNotEqualTo(before.probability());
  }

  @ParameterizedTest
  @CsvSource({
    "'\"feature-set-version\": 2', '\"feature-set-version\": 1'",
    "'\"safe\": 0.0', '\"safe\": 0.1'",
    "'\"logit\": false', '\"logit\": true'"
  })
  void editThatCanAlterAProbabilityChangesTheVersion(String from, String to) throws IOException {
    String before = assess(copy()).model();

    edit(from, to);

    assertThat(assess(folder).model()).isNotEqualTo(before);
  }

  private Path copy() throws IOException {
    for (String file : List.of(Manifest.FILE, Manifest.MODEL_FILE)) {
      Files.copy(SECOND_FORMAT.resolve(file), folder.resolve(file));
    }
    Files.write(folder.resolve(Manifest.NETWORK_FILE), OnnxEcgNetwork.firstGraph());
    return folder;
  }

  private void edit(String from, String to) throws IOException {
    Path manifest = folder.resolve(Manifest.FILE);
    Files.writeString(manifest, Files.readString(manifest).replace(from, to));
  }

  private static Assessment assess(Path model) {
    try (OnnxScorer scorer = OnnxScorer.load(model)) {
      return scorer.assess(
          Kind.VENTRICULAR_TACHYCARDIA,
          new TextbookPatient().sinus(78, 40).ventricular(170, 4).evidence());
    }
  }
}
