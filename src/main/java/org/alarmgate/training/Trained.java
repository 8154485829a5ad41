package org.alarmgate.training;

import java.util.ArrayList;
import java.util.List;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.features.Thresholds;

/** A fitted model with thresholds that were chosen on alarms it had not seen. */
record Trained(Fitted model, Thresholds thresholds) {
  private static final int INNER_FOLDS = 5;
  private static final int MIN_OF_EACH = 10;

  static Trained on(Recipe recipe, List<Case> cases, long seed, Progress progress) {
    List<ThresholdChoice.Point> points =
        progress
            .map("thresholds", Fold.split(cases, INNER_FOLDS, seed), f -> points(recipe, f, seed))
            .stream()
            .flatMap(List::stream)
            .toList();
    return new Trained(
        fit(recipe, cases, seed),
        ThresholdChoice.of(points, recipe.safeSensitivity(), recipe.safeCeiling()));
  }

  static void requireEnough(List<Case> cases) {
    long[] counts = new long[2];
    cases.stream()
        .filter(c -> c.reading(Condition.AS_RECORDED) instanceof Reading.Usable)
        .forEach(c -> counts[c.alarm().trueAlarm() ? 1 : 0]++);
    if (Math.min(counts[0], counts[1]) < MIN_OF_EACH) {
      throw new BadInputException(
          "--data: has %s true and %s false alarms that the recipe can use, expected %s of each"
              .formatted(counts[1], counts[0], MIN_OF_EACH));
    }
  }

  private static List<ThresholdChoice.Point> points(Recipe recipe, Fold fold, long seed) {
    Fitted model = fit(recipe, fold.training(), seed);
    List<ThresholdChoice.Point> points = new ArrayList<>();
    for (Case tested : fold.test()) {
      if (tested.reading(Condition.AS_RECORDED) instanceof Reading.Usable usable) {
        points.add(
            new ThresholdChoice.Point(
                model.probability(usable.features()),
                usable.guard().allowLikelyFalse(),
                tested.alarm().trueAlarm()));
      }
    }
    return points;
  }

  private static Fitted fit(Recipe recipe, List<Case> cases, long seed) {
    return recipe.fit(cases.stream().flatMap(c -> c.examples().stream()).toList(), seed);
  }
}
