package org.alarmgate.training;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Words;
import org.alarmgate.model.OnnxScorer;
import org.alarmgate.signal.Evidence;

/**
 * Every verdict of one evaluation: for each condition and repeat, one for each alarm that it
 * applies to, in order.
 */
public final class Evaluation {
  private final String title;
  private final Map<Condition, List<List<Scored>>> results;

  private Evaluation(String title, Map<Condition, List<List<Scored>>> results) {
    this.title = title;
    this.results = results;
  }

  /** How a cross-validation is cut. */
  public record Plan(int folds, int repeats, long seed) {}

  /**
   * Repeated, stratified and nested: each fold's model and thresholds come from the other folds
   * alone, and the guard applies as it does in the gateway.
   */
  public static Evaluation crossValidate(
      Recipe recipe,
      List<LabelledAlarm> alarms,
      List<Condition> conditions,
      Plan plan,
      Progress progress) {
    List<Case> cases = Case.prepare(recipe, alarms, conditions, plan.seed, progress);
    Trained.requireEnough(cases);
    List<Fold> folds =
        IntStream.range(0, plan.repeats)
            .mapToObj(repeat -> Fold.split(cases, plan.folds, plan.seed * 1000 + repeat))
            .flatMap(List::stream)
            .toList();
    List<Trained> models =
        progress.map(
            "folds", folds, f -> Trained.on(recipe, f.training(), plan.seed, Progress.NONE));
    Map<Condition, List<List<Scored>>> results = new EnumMap<>(Condition.class);
    for (Condition condition :
        EnumSet.of(Condition.AS_RECORDED, conditions.toArray(Condition[]::new))) {
      List<List<Scored>> repeats = new ArrayList<>();
      for (int first = 0; first < folds.size(); first += plan.folds) {
        Map<LabelledAlarm, Scored> scored = new HashMap<>();
        for (int f = first; f < first + plan.folds; f++) {
          Trained trained = models.get(f);
          for (Case tested : folds.get(f).test()) {
            if (!tested.readings().containsKey(condition)) {
              continue;
            }
            Assessment assessment =
                tested.reading(condition).assess(trained.model(), trained.thresholds());
            scored.put(tested.alarm(), Scored.of(tested.alarm(), assessment, trained.thresholds()));
          }
        }
        repeats.add(alarms.stream().filter(scored::containsKey).map(scored::get).toList());
      }
      results.put(condition, repeats);
    }
    return new Evaluation(
        "Recipe %s, out of fold: %s alarms, %s x %s folds, seed %s"
            .formatted(recipe.name(), alarms.size(), plan.repeats, plan.folds, plan.seed),
        results);
  }

  /** A finished model on a set. The figures mean something only if it was not trained on them. */
  public static Evaluation ofModel(
      OnnxScorer scorer,
      List<LabelledAlarm> alarms,
      List<Condition> conditions,
      Progress progress) {
    Map<Condition, List<List<Scored>>> results = new EnumMap<>(Condition.class);
    for (Condition condition :
        EnumSet.of(Condition.AS_RECORDED, conditions.toArray(Condition[]::new))) {
      results.put(
          condition,
          List.of(
              progress.map(Words.of(condition), alarms, a -> score(scorer, a, condition)).stream()
                  .flatMap(Optional::stream)
                  .toList()));
    }
    return new Evaluation("Model " + scorer.model() + " on " + alarms.size() + " alarms", results);
  }

  private static Optional<Scored> score(
      OnnxScorer scorer, LabelledAlarm alarm, Condition condition) {
    Evidence recorded = alarm.signal().get();
    if (!condition.applies(recorded)) {
      return Optional.empty();
    }
    Assessment highest =
        condition.scorings(recorded).stream()
            .map(evidence -> scorer.assess(alarm.kind(), evidence))
            .max(Comparator.comparingDouble(assessment -> assessment.probability().orElse(1)))
            .orElseThrow();
    return Optional.of(Scored.of(alarm, highest, scorer.manifest().thresholds()));
  }

  /** The figures as Markdown tables. */
  public String text() {
    StringBuilder text = new StringBuilder(title).append('\n');
    Tables.of(this).forEach(table -> text.append('\n').append(table.markdown()));
    return text.toString();
  }

  /** The same tables, with plots and strips of the missed alarms. */
  public String html() {
    return HtmlReport.of(this);
  }

  String title() {
    return title;
  }

  Set<Condition> conditions() {
    return results.keySet();
  }

  List<List<Scored>> repeats(Condition condition) {
    return requireNonNull(results.get(condition));
  }
}
