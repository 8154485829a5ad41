package org.alarmgate.training.papers;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Words;
import org.alarmgate.features.SignalAnalysis;
import org.alarmgate.model.OnnxEcgNetwork;
import org.alarmgate.signal.Evidence;
import org.alarmgate.training.Example;
import org.alarmgate.training.Fitted;
import org.alarmgate.training.LabelledAlarm;
import org.alarmgate.training.Progress;
import org.alarmgate.training.Recipe;

/**
 * Thresholds chosen by sensitivity, and what they do to alarms that the model has not seen. This
 * measures the model alone, as Li and Clifford do: the gateway's guard would keep more alarms.
 */
public final class OperatingPoints {
  private static final List<Double> TARGETS = List.of(0.9, 0.95, 0.99, 0.995, 1.0);
  private static final int INNER_FOLDS = 5;

  private OperatingPoints() {}

  /** Whose probabilities a threshold is read from. */
  private enum Source {
    /** The paper's way. A model is too sure of the alarms that it learned from. */
    TRAINING_SET,
    INNER_FOLDS
  }

  private record Outcome(boolean trueAlarm, double probability) {}

  private record Tested(Map<Source, List<Outcome>> known, List<Outcome> heldOut) {}

  /** Cross-validates a recipe on the alarms that it can score, and gives a Markdown table. */
  public static String table(
      Recipe recipe, List<LabelledAlarm> alarms, int folds, long seed, Progress progress) {
    List<Example> examples =
        progress
            .map(
                "features",
                IntStream.range(0, alarms.size()).boxed().toList(),
                i -> examples(recipe, i, alarms.get(i), seed))
            .stream()
            .flatMap(List::stream)
            .toList();
    long trues = examples.stream().filter(e -> !e.variant() && e.trueAlarm()).count();
    long falses = examples.stream().filter(e -> !e.variant() && !e.trueAlarm()).count();
    int least = Math.max(folds, 2 * INNER_FOLDS);
    if (Math.min(trues, falses) < least) {
      throw new BadInputException(
          "--data: has %s true and %s false alarms that the recipe can use, expected %s of each"
              .formatted(trues, falses, least));
    }
    List<Tested> tested =
        progress.map("folds", Split.of(examples, folds, seed), split -> test(recipe, split, seed));
    StringBuilder text =
        new StringBuilder(
            """
            Recipe %s without the guard: %s true and %s false alarms, %s folds, seed %s

            | Chosen on    | Target %% | Mean threshold | Sensitivity %% | Specificity %% |
            | ------------ | -------- | -------------- | ------------- | ------------- |
            """
                .formatted(recipe.name(), trues, falses, folds, seed));
    for (Source source : Source.values()) {
      TARGETS.forEach(target -> text.append(row(tested, source, target)));
    }
    return text.toString();
  }

  /** The highest threshold that at least this share of the true alarms' probabilities reach. */
  static double threshold(double[] probabilities, double sensitivity) {
    double[] sorted = Arrays.stream(probabilities).sorted().toArray();
    return sorted[(int) ((1 - sensitivity) * sorted.length + 1e-9)];
  }

  private static String row(List<Tested> folds, Source source, double target) {
    double thresholds = 0;
    int[] right = new int[2];
    int[] all = new int[2];
    for (Tested fold : folds) {
      double threshold =
          threshold(
              requireNonNull(fold.known.get(source)).stream()
                  .filter(Outcome::trueAlarm)
                  .mapToDouble(Outcome::probability)
                  .toArray(),
              target);
      thresholds += threshold;
      for (Outcome outcome : fold.heldOut) {
        int label = outcome.trueAlarm ? 1 : 0;
        all[label]++;
        right[label] += (outcome.probability >= threshold) == outcome.trueAlarm ? 1 : 0;
      }
    }
    return String.format(
        Locale.ROOT,
        "| %-12s | %8.1f | %14.4f | %13.1f | %13.1f |\n",
        Words.of(source).replace('-', ' '),
        100 * target,
        thresholds / folds.size(),
        100.0 * right[1] / all[1],
        100.0 * right[0] / all[0]);
  }

  private static Tested test(Recipe recipe, Split split, long seed) {
    Fitted model = recipe.fit(split.training(), seed);
    List<Outcome> inner =
        Split.of(split.training(), INNER_FOLDS, seed).stream()
            .flatMap(fold -> outcomes(recipe.fit(fold.training(), seed), fold.heldOut()).stream())
            .toList();
    return new Tested(
        Map.of(Source.TRAINING_SET, outcomes(model, split.training()), Source.INNER_FOLDS, inner),
        outcomes(model, split.heldOut()));
  }

  private static List<Outcome> outcomes(Fitted model, List<Example> examples) {
    return examples.stream()
        .filter(e -> !e.variant())
        .map(e -> new Outcome(e.trueAlarm(), model.probability(e.features())))
        .toList();
  }

  private static List<Example> examples(Recipe recipe, int index, LabelledAlarm alarm, long seed) {
    Evidence recorded = alarm.signal().get();
    List<Evidence> views = new ArrayList<>(List.of(recorded));
    Evidence cut =
        Evidence.at(
            recorded.alarmAt(),
            SignalAnalysis.of(alarm.kind(), recorded, OnnxEcgNetwork.first()).waveforms());
    views.addAll(recipe.variants(cut, new Random(seed + index)));
    List<Example> examples = new ArrayList<>();
    for (int v = 0; v < views.size(); v++) {
      SignalAnalysis analysis =
          SignalAnalysis.of(alarm.kind(), views.get(v), OnnxEcgNetwork.first());
      if (analysis.unusable().or(() -> recipe.features().lacks(analysis)).isEmpty()) {
        examples.add(
            new Example(
                index,
                v > 0,
                alarm.kind(),
                alarm.trueAlarm(),
                recipe.features().extract(analysis)));
      }
    }
    return examples;
  }
}
