package org.alarmgate.training.papers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.features.SignalAnalysis;
import org.alarmgate.model.OnnxEcgNetwork;
import org.alarmgate.model.OnnxScorer;
import org.alarmgate.signal.Evidence;
import org.alarmgate.testing.Shared;
import org.alarmgate.testing.Slow;
import org.alarmgate.testing.TextbookPatient;
import org.alarmgate.training.Example;
import org.alarmgate.training.Fitted;
import org.alarmgate.training.LabelledAlarm;
import org.alarmgate.training.Progress;
import org.alarmgate.training.Recipe;
import org.alarmgate.training.Training;
import org.alarmgate.training.recipes.Recipes;
import org.alarmgate.wfdb.LabelTables;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each recipe from simulated waveforms to a served verdict. */
@Slow
class PaperRecipesTest {
  private static final List<LabelledAlarm> ALARMS =
      IntStream.range(0, 24)
          .mapToObj(
              i -> {
                Evidence evidence = asystole(i % 2 == 0, 60 + 2 * i);
                return new LabelledAlarm(
                    "simulated" + i, Kind.ASYSTOLE, i % 2 == 0, () -> evidence);
              })
          .toList();

  static Stream<Named<Recipe>> recipes() {
    return PaperRecipes.ALL.stream().map(recipe -> Named.of(recipe.name(), recipe));
  }

  private static Evidence asystole(boolean trueAlarm, double perMinute) {
    TextbookPatient patient = new TextbookPatient().sinus(perMinute, 17);
    return (trueAlarm ? patient.pause(8) : patient.sinus(perMinute, 8)).evidence();
  }

  private static Recipe recipe(String name) {
    return Recipes.ALL.stream()
        .filter(recipe -> recipe.name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  @ParameterizedTest
  @MethodSource("recipes")
  void trainsExportsAndServes(Recipe recipe, @TempDir Path folder) {
    assertThat(Training.run(recipe, ALARMS, 1, folder, Progress.NONE).exportAgrees()).isTrue();

    try (OnnxScorer scorer = OnnxScorer.load(folder)) {
      Evidence beating = asystole(false, 83);
      Assessment plethOnly =
          scorer.assess(
              Kind.ASYSTOLE, Evidence.at(beating.alarmAt(), beating.waveforms().subList(3, 4)));

      assertThat(scorer.assess(Kind.ASYSTOLE, asystole(true, 83)).verdict())
          .isEqualTo(Verdict.LIKELY_TRUE);
      assertThat(scorer.assess(Kind.ASYSTOLE, beating).probability().orElseThrow()).isLessThan(0.5);
      assertThat(plethOnly.verdict()).isEqualTo(Verdict.UNSCORED);
      assertThat(plethOnly.reason())
          .contains(recipe.name().startsWith("pressure") ? "arterial pressure" : "ECG");
    }
  }

  @Test
  void pressuresWindowsAllEndBeforeTheAlarm() {
    Evidence evidence = asystole(true, 70);

    assertThat(recipe("pressure").variants(evidence, new Random(1)))
        .extracting(window -> Duration.between(window.until(), evidence.alarmAt()).toSeconds())
        .containsExactly(1L, 2L, 3L, 4L, 5L);
  }

  @Test
  void operatingPointsSuppressFalseAlarmsThatAreEasyToTell() {
    String table = OperatingPoints.table(recipe("fusion"), ALARMS, 3, 1, Progress.NONE);

    assertThat(table).contains("12 true and 12 false alarms");
    assertThat(table.lines().filter(line -> line.matches("\\| (training set|inner folds).*")))
        .hasSize(10)
        .allMatch(line -> line.endsWith(" 100.0 |"));
  }

  @Test
  void operatingPointsRefuseTooFewAlarms() {
    assertThatThrownBy(
            () ->
                OperatingPoints.table(recipe("fusion"), ALARMS.subList(0, 6), 3, 1, Progress.NONE))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("3 true and 3 false");
  }

  @Test
  void fusionRanksRealAlarmsThatItNeverSaw() {
    Recipe fusion = recipe("fusion");
    List<Example> examples = new ArrayList<>();
    for (LabelledAlarm alarm :
        LabelledAlarm.read(
            List.of(Shared.data("challenge2015")),
            new LabelTables(Optional.empty()),
            Duration.ofMinutes(5),
            Progress.NONE)) {
      if (alarm.kind() == Kind.VENTRICULAR_TACHYCARDIA) {
        SignalAnalysis analysis =
            SignalAnalysis.of(alarm.kind(), alarm.signal().get(), OnnxEcgNetwork.first());
        if (fusion.features().lacks(analysis).isEmpty()) {
          examples.add(
              new Example(
                  examples.size(),
                  false,
                  alarm.kind(),
                  alarm.trueAlarm(),
                  fusion.features().extract(analysis)));
        }
      }
    }
    Split split = Split.of(examples, 2, 1).get(0);
    Fitted model = fusion.fit(split.training(), 1);
    Map<Boolean, List<Double>> scores =
        split.heldOut().stream()
            .collect(
                Collectors.partitioningBy(
                    Example::trueAlarm,
                    Collectors.mapping(e -> model.probability(e.features()), Collectors.toList())));
    double auc =
        scores.get(true).stream()
            .flatMapToInt(t -> scores.get(false).stream().mapToInt(f -> t > f ? 1 : 0))
            .average()
            .orElseThrow();

    assertThat(auc).isGreaterThan(0.85);
  }
}
