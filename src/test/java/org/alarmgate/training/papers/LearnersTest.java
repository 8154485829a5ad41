package org.alarmgate.training.papers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.alarmgate.alarm.Kind;
import org.alarmgate.features.FeatureSet;
import org.alarmgate.features.Thresholds;
import org.alarmgate.features.fusion.FusionFeatures;
import org.alarmgate.features.measures.FeatureList;
import org.alarmgate.model.FeatureInput;
import org.alarmgate.model.Manifest;
import org.alarmgate.model.OnnxModel;
import org.alarmgate.training.Example;
import org.alarmgate.training.Fitted;
import org.alarmgate.training.OnnxGraph;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class LearnersTest {
  private static final int KINDS = 5;
  private static final int WIDTH = KINDS + 8;

  static Stream<Named<Classifier.Learner>> learners() {
    return Stream.of(
        Named.of("Bayesian forest", ByKind.of(new ForestSampler(2, 8000, 5, 40, 1))),
        Named.of("AdaBoost", Calibrated.of(Boosting.ADABOOST)),
        Named.of("RUSBoost", Calibrated.of(Boosting.RUSBOOST)),
        Named.of("random forest", ByKind.of(Forest.RANDOM.onBest(3))),
        Named.of("extra trees", ByKind.of(Forest.EXTRA.onBest(3))),
        Named.of("SVM", ByKind.of(new SvmSearch(3))));
  }

  /** True within a band of one feature and above a level of another; six more are noise. */
  private static List<Example> simulated(int count, long seed) {
    Random random = new Random(seed);
    List<Example> examples = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      float[] x = new float[WIDTH];
      x[0] = 1;
      IntStream.range(KINDS, WIDTH)
          .forEach(f -> x[f] = (float) (random.nextGaussian() * Math.pow(10, f - 8)));
      x[WIDTH - 1] = i % 3 == 0 ? FeatureList.ABSENT : x[WIDTH - 1];
      examples.add(new Example(i, false, Kind.ASYSTOLE, Math.abs(x[8]) < 1 && x[9] > -3, x));
    }
    return examples;
  }

  @ParameterizedTest
  @MethodSource("learners")
  void learnsARuleThatNoLineCanDraw(Classifier.Learner learner) {
    Classifier classifier = learner.fit(simulated(300, 1), 1);

    assertThat(
            simulated(400, 2).stream()
                .filter(e -> (classifier.score(e.features()) > 0.5) == e.trueAlarm())
                .count())
        .isGreaterThan(350);
  }

  @ParameterizedTest
  @MethodSource("learners")
  void onnxRuntimeAgreesOnAlarmsItNeverSaw(Classifier.Learner learner) {
    assertExportAgrees(fit(learner, simulated(100, 1), 1));
  }

  @ParameterizedTest
  @MethodSource("learners")
  void theSeedFixesTheModel(Classifier.Learner learner) {
    List<Example> examples = simulated(60, 1);

    assertThat(fit(learner, examples, 1).toOnnx()).isEqualTo(fit(learner, examples, 1).toOnnx());
  }

  @ParameterizedTest
  @MethodSource("learners")
  void copesWithTwoAlarmsThatLookTheSame(Classifier.Learner learner) {
    float[] x = simulated(1, 1).get(0).features();
    Fitted model =
        fit(
            learner,
            List.of(
                new Example(0, false, Kind.ASYSTOLE, true, x),
                new Example(1, false, Kind.ASYSTOLE, false, x)),
            1);

    assertThat(model.probability(x)).isBetween(0.2, 0.8);
    assertExportAgrees(model);
  }

  @Test
  void aKindWithoutTrueAlarmsIsNeverCalledFalse() {
    List<Example> falses = simulated(60, 1).stream().filter(e -> !e.trueAlarm()).toList();

    assertThat(ByKind.of(Forest.EXTRA.onBest(3)).fit(falses, 1).score(falses.get(0).features()))
        .isEqualTo(0.5);
  }

  @Test
  void selectionFindsTheFeaturesThatMatter() {
    assertThat(Forest.mostImportant(new Columns(simulated(200, 1)), 2, 1))
        .containsExactlyInAnyOrder(8, 9);
  }

  @Test
  void undersamplingKeepsTheRarerLabelAndAsManyOfTheOther() {
    List<Example> examples = simulated(200, 1);
    double[] weights = new double[200];
    Arrays.fill(weights, 1);
    double[] sample = Boosting.undersample(new Columns(examples), weights, new SplittableRandom(1));
    long trues = examples.stream().filter(Example::trueAlarm).count();

    assertThat(trues).isLessThan(100);
    assertThat(
            examples.stream()
                .filter(e -> sample[e.alarm()] > 0)
                .collect(Collectors.groupingBy(Example::trueAlarm, Collectors.counting())))
        .isEqualTo(Map.of(true, trues, false, trues));
  }

  @Test
  void calibrationRecoversTheSigmoidThatDrewTheLabels() {
    Random random = new Random(1);
    List<Calibrated.Trial> trials =
        random.doubles(5000, -1, 1).boxed().toList().stream()
            .map(
                margin ->
                    new Calibrated.Trial(
                        margin, random.nextDouble() < Calibrated.sigmoid(4 * margin - 1)))
            .toList();
    Calibrated calibrated = Calibrated.of(new Classifier.Constant(0), trials);

    assertThat(calibrated.slope()).isCloseTo(4, within(0.3f));
    assertThat(calibrated.intercept()).isCloseTo(-1, within(0.15f));
  }

  @Test
  void everyWindowOfAnAlarmStaysInOneFold() {
    List<Example> windows =
        simulated(30, 1).stream()
            .flatMap(
                e ->
                    Stream.of(
                        e, new Example(e.alarm(), true, e.kind(), e.trueAlarm(), e.features())))
            .toList();
    List<Split> splits = Split.of(windows, 3, 1);

    assertThat(splits.stream().flatMap(split -> split.heldOut().stream()).map(Example::alarm))
        .hasSize(30)
        .doesNotHaveDuplicates();
    for (Split split : splits) {
      assertThat(split.training().stream().map(Example::alarm))
          .hasSize(40)
          .doesNotContainAnyElementsOf(split.heldOut().stream().map(Example::alarm).toList());
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "0.995, 1", "0.99, 2", "0.9, 11"})
  void anOperatingPointIsTheHighestThresholdThatKeepsItsShare(
      double sensitivity, double threshold) {
    assertThat(
            OperatingPoints.threshold(
                IntStream.range(0, 100).mapToDouble(i -> 100 - i).toArray(), sensitivity))
        .isEqualTo(threshold);
  }

  private static Fitted fit(Classifier.Learner learner, List<Example> examples, long seed) {
    return new PaperRecipe("test", new FusionFeatures(), learner, 0).fit(examples, seed);
  }

  private static void assertExportAgrees(Fitted model) {
    FeatureSet set = new FusionFeatures();
    Manifest manifest =
        new Manifest(
            "test",
            "1",
            Map.of(),
            List.of(Kind.ASYSTOLE),
            new FeatureInput(OnnxGraph.INPUT, set, set.names().subList(0, WIDTH)),
            new Manifest.Output(OnnxGraph.OUTPUT, 0, false),
            new Thresholds(0.1, 0.2),
            Map.of());
    try (OnnxModel onnx = OnnxModel.open(model.toOnnx(), manifest, Path.of("test"))) {
      for (Example example : simulated(100, 3)) {
        assertThat(onnx.probability(example.features()))
            .isCloseTo(model.probability(example.features()), within(1e-5));
      }
    }
  }
}
