package org.alarmgate.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.features.SignalAnalysis;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Samples;
import org.alarmgate.testing.TextbookPatient;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Models exported by PyTorch; {@code export.py} beside them makes them. */
class OwnModelTest {
  private static final Path MODELS = Path.of("src/test/resources/models");

  @ParameterizedTest
  @ValueSource(strings = {"torch-waveforms", "torch-features"})
  void givesTheAnswerThatPyTorchGave(String name) throws IOException {
    Path folder = MODELS.resolve(name);
    Manifest manifest = manifest(name);
    float[] probe =
        new float[(int) Arrays.stream(manifest.input().shape()).reduce(1, (a, b) -> a * b)];
    for (int i = 0; i < probe.length; i++) {
      probe[i] = (float) Math.sin(0.37 * i);
    }

    try (OnnxModel model =
        OnnxModel.open(Files.readAllBytes(folder.resolve(Manifest.MODEL_FILE)), manifest, folder)) {
      assertThat(model.probability(probe))
          .isCloseTo(
              Double.parseDouble(manifest.provenance().get("answer-to-probe")), within(1e-5));
    }
  }

  @Test
  void featuresArePickedByName() {
    SignalAnalysis analysis =
        SignalAnalysis.of(
            Kind.ASYSTOLE, new TextbookPatient().sinus(70, 20).evidence(), OnnxEcgNetwork.first());

    assertThat(manifest("torch-features").input().values(analysis))
        .containsExactly(new float[] {1, 0, 1}, within(0.01f));
  }

  @Test
  void waveformsAreStandardisedInTheirRowsAndAbsentOnesAreZero() {
    Evidence all = new TextbookPatient().sinus(70, 20).evidence();
    Evidence some =
        Evidence.at(all.alarmAt(), List.of(all.waveforms().get(2), all.waveforms().get(1)));

    float[] rows =
        manifest("torch-waveforms")
            .input()
            .values(SignalAnalysis.of(Kind.ASYSTOLE, some, OnnxEcgNetwork.first()));

    assertThat(
            IntStream.range(0, 4)
                .mapToDouble(row -> Samples.rms(rows, row * 2500, (row + 1) * 2500))
                .toArray())
        .containsExactly(new double[] {1, 0, 0, 1}, within(1e-4));
    assertThat(Samples.correlation(rows, 7500, all.waveforms().get(2).samples(), 2500, 2500))
        .isGreaterThan(0.9999);
  }

  @Test
  void s3TheGuardHoldsForAModelThatCallsEverythingFalse() {
    try (OnnxScorer scorer = OnnxScorer.load(MODELS.resolve("torch-waveforms"))) {
      Evidence healthy = new TextbookPatient().sinus(70, 20).evidence();
      Evidence paused = new TextbookPatient().sinus(70, 20).pause(4).evidence();
      Evidence run = new TextbookPatient().sinus(70, 20).ventricular(160, 3).evidence();

      assertThat(scorer.model()).isEqualTo("torch-waveforms/1");
      assertThat(scorer.assess(Kind.ASYSTOLE, healthy).verdict()).isEqualTo(Verdict.LIKELY_FALSE);
      assertThat(scorer.assess(Kind.ASYSTOLE, paused).verdict()).isNotEqualTo(Verdict.LIKELY_FALSE);
      assertThat(scorer.assess(Kind.VENTRICULAR_TACHYCARDIA, run).verdict())
          .isNotEqualTo(Verdict.LIKELY_FALSE);
      assertThat(scorer.assess(Kind.EXTREME_BRADYCARDIA, healthy).verdict())
          .isEqualTo(Verdict.UNSCORED);
    }
  }

  private static Manifest manifest(String name) {
    return Manifest.read(MODELS.resolve(name).resolve(Manifest.FILE));
  }
}
