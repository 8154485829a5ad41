package org.alarmgate.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Kind;
import org.alarmgate.features.EvidenceFeatures;
import org.alarmgate.features.FeatureSet;
import org.alarmgate.features.SignalAnalysis;
import org.alarmgate.model.Manifest;
import org.alarmgate.model.OnnxModel;
import org.alarmgate.model.OnnxScorer;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Waveform;
import org.alarmgate.testing.Shared;
import org.alarmgate.testing.Slow;
import org.alarmgate.testing.TextbookPatient;
import org.alarmgate.wfdb.LabelTables;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TrainingTest {
  /** Tells the alarms apart by their time alone. */
  private static final FeatureSet IDENTITY =
      new FeatureSet() {
        @Override
        public String name() {
          return "identity";
        }

        @Override
        public List<String> names() {
          return List.of("second");
        }

        @Override
        public float[] extract(SignalAnalysis analysis) {
          return new float[] {analysis.alarmAt().getEpochSecond()};
        }
      };

  /** Right about every alarm it has seen, ignorant of the rest, and exported as ignorant of all. */
  private static final class Memoriser implements Recipe {
    @Override
    public String name() {
      return "memoriser";
    }

    @Override
    public FeatureSet features() {
      return IDENTITY;
    }

    @Override
    public List<Evidence> variants(Evidence evidence, Random random) {
      return List.of(evidence);
    }

    @Override
    public Fitted fit(List<Example> examples, long seed) {
      Map<Float, Double> seen = new HashMap<>();
      examples.forEach(example -> seen.put(example.features()[0], example.trueAlarm() ? 0.9 : 0.1));
      return new Fitted() {
        @Override
        public double probability(float[] features) {
          return seen.getOrDefault(features[0], 0.5);
        }

        @Override
        public byte[] toOnnx() {
          OnnxGraph graph = new OnnxGraph(1);
          return graph.build(
              graph.node("Sigmoid", graph.node("Sub", OnnxGraph.INPUT, OnnxGraph.INPUT)));
        }
      };
    }
  }

  @TempDir Path folder;

  @Test
  void noAlarmOrVariantOfItIsInTheModelThatScoresIt() {
    Evaluation evaluation =
        Evaluation.crossValidate(
            new Memoriser(), alarms(30), List.of(), new Evaluation.Plan(5, 2, 1), Progress.NONE);

    assertThat(evaluation.repeats(Condition.AS_RECORDED))
        .hasSize(2)
        .allSatisfy(repeat -> assertThat(repeat).hasSize(30).allMatch(s -> s.probability() == 0.5));
  }

  @Test
  void anExportThatDisagreesWithTheTrainerIsNotWritten() {
    Training.Result result = Training.run(new Memoriser(), alarms(30), 1, folder, Progress.NONE);

    assertThat(result.exportAgrees()).isFalse();
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void allAlarmsOfAPatientAreInOneFold() {
    List<LabelledAlarm> all = alarms(30);
    List<Case> cases =
        IntStream.range(0, 30)
            .mapToObj(
                i ->
                    new Case(
                        new LabelledAlarm(
                            "r" + i,
                            all.get(i).kind(),
                            all.get(i).trueAlarm(),
                            "p" + i / 3,
                            all.get(i).signal()),
                        List.of(),
                        Map.of()))
            .toList();

    assertThat(Fold.split(cases, 5, 1))
        .allSatisfy(
            fold ->
                assertThat(fold.test())
                    .hasSize(6)
                    .extracting(each -> each.alarm().patient())
                    .doesNotContainAnyElementsOf(
                        fold.training().stream().map(each -> each.alarm().patient()).toList()));
    assertThatThrownBy(() -> Fold.split(cases, 11, 1))
        .hasMessageContaining("11 folds need as many patients");
  }

  @Test
  void tooFewAlarmsAreRefused() {
    assertThatThrownBy(() -> Training.run(new Memoriser(), alarms(8), 1, folder, Progress.NONE))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("4 true and 4 false alarms");
  }

  @Test
  void noDataCanGiveAWeightTheForbiddenSign() {
    List<Example> contrary =
        IntStream.range(0, 40)
            .mapToObj(i -> new Example(i, false, Kind.ASYSTOLE, i % 2 == 0, new float[] {1, i % 2}))
            .toList();
    double[] counts = contrary.stream().mapToDouble(example -> 1).toArray();

    Fitted forbidden = MonotoneLogistic.fit(contrary, counts, 1, new int[] {1}, 0.5);
    Fitted allowed = MonotoneLogistic.fit(contrary, counts, 1, new int[] {-1}, 0.5);

    assertThat(forbidden.probability(new float[] {1, 1}))
        .isEqualTo(forbidden.probability(new float[] {1, 0}));
    assertThat(allowed.probability(new float[] {1, 1})).isLessThan(0.1);
  }

  /** Fails when a feature changes and the model is not trained again. */
  @Test
  @Slow
  void theShippedModelIsWhatTrainingGives() throws IOException {
    Manifest fresh =
        Training.run(new DefaultRecipe(), challenge(), 1, folder, Progress.NONE).manifest();
    Path shipped = Path.of("models/default");
    int kinds = EvidenceFeatures.KINDS.size();
    int width = EvidenceFeatures.SECOND.names().size();

    try (OnnxModel expected = open(folder, fresh);
        OnnxModel actual = open(shipped, fresh);
        OnnxScorer scorer = OnnxScorer.load(shipped)) {
      assertThat(scorer.manifest().thresholds().safe()).isEqualTo(fresh.thresholds().safe());
      assertThat(scorer.manifest().thresholds().challenge())
          .isCloseTo(fresh.thresholds().challenge(), within(0.005));
      for (int kind = 0; kind < kinds; kind++) {
        for (int feature = kinds; feature < width; feature++) {
          float[] probe = new float[width];
          probe[kind] = 1;
          probe[feature] = 1;
          assertThat(actual.probability(probe))
              .isCloseTo(expected.probability(probe), within(0.002));
        }
      }
    }
  }

  @Test
  @Slow
  void theDefaultRecipeMeetsItsTargetsOutOfFold() {
    Evaluation evaluation =
        Evaluation.crossValidate(
            new DefaultRecipe(),
            challenge(),
            List.of(Condition.MONITOR_240),
            new Evaluation.Plan(5, 1, 1),
            Progress.NONE);

    Figures all = new Figures(evaluation.repeats(Condition.AS_RECORDED));
    assertThat(all.score().value()).isGreaterThan(0.85);
    assertThat(all.only(a -> a.kind() == Kind.VENTRICULAR_TACHYCARDIA).score().value())
        .isGreaterThan(0.75);
    assertThat(all.auc().value()).isGreaterThan(0.95);
    assertThat(all.share(true, s -> !s.likelyFalse()).value()).isGreaterThan(0.99);
    assertThat(all.share(false, Scored::likelyFalse).value()).isGreaterThan(0.55);
    assertThat(Tables.sameVerdict(evaluation, Condition.MONITOR_240)).isGreaterThan(0.95);
  }

  private static OnnxModel open(Path model, Manifest manifest) throws IOException {
    return OnnxModel.open(Files.readAllBytes(model.resolve(Manifest.MODEL_FILE)), manifest, model);
  }

  private static List<LabelledAlarm> challenge() {
    return LabelledAlarm.read(
        List.of(Shared.data("challenge2015")),
        new LabelTables(Optional.empty()),
        Duration.ofMinutes(5),
        Progress.NONE);
  }

  private static List<LabelledAlarm> alarms(int count) {
    List<Waveform> lead = new TextbookPatient().sinus(70, 12 + count).waveforms().subList(0, 1);
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                new LabelledAlarm(
                    "r" + i,
                    Kind.ASYSTOLE,
                    i % 2 == 0,
                    () -> Evidence.at(Instant.EPOCH.plusSeconds(12 + i), lead)))
        .toList();
  }
}
