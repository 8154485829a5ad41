package org.alarmgate.training;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.features.EvidenceFeatures;

/** The tables of an evaluation, for the terminal and the HTML report alike. */
final class Tables {
  private Tables() {}

  static List<Table> of(Evaluation evaluation) {
    Figures all = new Figures(evaluation.repeats(Condition.AS_RECORDED));
    Map<String, Figures> groups = groups(all);
    Set<LabelledAlarm> scored =
        all.repeats().get(0).stream()
            .filter(s -> s.assessment().verdict() != Verdict.UNSCORED)
            .map(Scored::alarm)
            .collect(Collectors.toSet());
    if (!scored.isEmpty() && scored.size() < all.repeats().get(0).size()) {
      groups.put("all but the unscored", all.only(scored::contains));
    }
    List<Table> tables =
        new ArrayList<>(List.of(challenge(groups), verdicts(groups), baselines(all)));
    if (evaluation.conditions().size() > 1) {
      tables.add(conditions(evaluation));
    }
    return tables;
  }

  /** Each kind that has alarms, then all of them. */
  static Map<String, Figures> groups(Figures all) {
    Map<String, Figures> groups = new LinkedHashMap<>();
    for (Kind kind : EvidenceFeatures.KINDS) {
      groups.put(kind.toString(), all.only(alarm -> alarm.kind() == kind));
    }
    groups.values().removeIf(figures -> figures.repeats().get(0).isEmpty());
    groups.put("all", all);
    return groups;
  }

  private static Table challenge(Map<String, Figures> groups) {
    List<List<String>> rows =
        rows(
            groups,
            f ->
                Stream.of(
                    count(f.count(true, Scored::answer)),
                    count(f.count(true, s -> !s.answer())),
                    count(f.count(false, Scored::answer)),
                    count(f.count(false, s -> !s.answer())),
                    percent(f.share(true, Scored::answer)),
                    percent(f.share(false, s -> !s.answer())),
                    percent(f.score()),
                    fraction(f.auc())));
    return new Table(
        "At the Challenge threshold",
        "Unscored alarms count as called true. Brackets hold 95% intervals.",
        List.of("Kind", "TP", "FN", "FP", "TN", "Sensitivity %", "Specificity %", "Score", "AUC"),
        rows);
  }

  private static Table verdicts(Map<String, Figures> groups) {
    List<List<String>> rows =
        rows(
            groups,
            f ->
                Stream.of(
                    count(f.count(true, Scored::likelyFalse))
                        + " of "
                        + count(f.count(true, s -> true)),
                    percent(f.share(true, s -> !s.likelyFalse())),
                    percent(f.share(false, Scored::likelyFalse)),
                    count(f.count(s -> s.assessment().verdict() == Verdict.UNCERTAIN)),
                    count(f.count(s -> s.assessment().verdict() == Verdict.UNSCORED)),
                    fraction(f.brier())));
    return new Table(
        "At the safe threshold",
        "Kept means any verdict but likely-false. A lower Brier score is better calibrated.",
        List.of(
            "Kind",
            "True, likely-false",
            "True kept %",
            "False likely-false %",
            "Uncertain",
            "Unscored",
            "Brier"),
        rows);
  }

  /** A row for each group: its name, then its cells. */
  private static List<List<String>> rows(
      Map<String, Figures> groups, Function<Figures, Stream<String>> cells) {
    return groups.entrySet().stream()
        .map(
            group ->
                Stream.concat(Stream.of(group.getKey()), cells.apply(group.getValue())).toList())
        .toList();
  }

  private static Table baselines(Figures all) {
    Map<Kind, Double> trueShare =
        all.repeats().get(0).stream()
            .map(Scored::alarm)
            .collect(
                Collectors.groupingBy(
                    LabelledAlarm::kind, Collectors.averagingInt(a -> a.trueAlarm() ? 1 : 0)));
    Figures kindAlone =
        trueShare.values().stream()
            .sorted()
            .map(threshold -> guess(all, kind -> trueShare.getOrDefault(kind, 1.0), threshold))
            .max(Comparator.comparingDouble(f -> f.score().value()))
            .orElseThrow();
    return new Table(
        "Without waveforms",
        "Kind alone gives each kind its share of true alarms in this set, and the best threshold.",
        List.of("Baseline", "Sensitivity %", "Specificity %", "Score", "AUC"),
        List.of(
            baseline("forward everything", guess(all, kind -> 1.0, 0)),
            baseline("kind alone", kindAlone)));
  }

  private static Figures guess(Figures all, Function<Kind, Double> probability, double threshold) {
    List<Scored> guesses = new ArrayList<>();
    for (Scored scored : all.repeats().get(0)) {
      double p = probability.apply(scored.alarm().kind());
      guesses.add(
          new Scored(
              scored.alarm(),
              new Assessment(Verdict.UNCERTAIN, OptionalDouble.of(p), "", ""),
              p >= threshold));
    }
    return new Figures(List.of(guesses));
  }

  private static List<String> baseline(String name, Figures f) {
    return List.of(
        name,
        percent(f.share(true, Scored::answer)),
        percent(f.share(false, s -> !s.answer())),
        percent(f.score()),
        fraction(f.auc()));
  }

  private static Table conditions(Evaluation evaluation) {
    List<List<String>> rows = new ArrayList<>();
    for (Condition condition : evaluation.conditions()) {
      Figures f = new Figures(evaluation.repeats(condition));
      if (f.repeats().get(0).isEmpty()) {
        continue;
      }
      rows.add(
          List.of(
              condition.description(),
              count(f.count(true, Scored::likelyFalse)) + " of " + count(f.count(true, s -> true)),
              format("%.1f", 100 * f.share(true, s -> !s.likelyFalse()).value()),
              format("%.1f", 100 * f.share(false, Scored::likelyFalse).value()),
              count(f.count(s -> s.assessment().verdict() == Verdict.UNSCORED)),
              format("%.1f", 100 * sameVerdict(evaluation, condition)),
              format("%.1f", 100 * f.share(true, Scored::answer).value()),
              format("%.1f", 100 * f.score().value()),
              format("%.3f", f.auc().value())));
    }
    return new Table(
        "With other signal",
        "The same models and thresholds judge each alarm again. A row has only the records that are long enough for it, and have its channels.",
        List.of(
            "Signal",
            "True, likely-false",
            "True kept %",
            "False likely-false %",
            "Unscored",
            "Same verdict %",
            "Sensitivity %",
            "Score",
            "AUC"),
        rows);
  }

  /** The share of alarms whose verdict is the one they had as recorded. */
  static double sameVerdict(Evaluation evaluation, Condition condition) {
    List<List<Scored>> changed = evaluation.repeats(condition);
    return IntStream.range(0, changed.size())
        .mapToDouble(
            repeat -> {
              Map<LabelledAlarm, Verdict> recorded =
                  evaluation.repeats(Condition.AS_RECORDED).get(repeat).stream()
                      .collect(Collectors.toMap(Scored::alarm, s -> s.assessment().verdict()));
              return changed.get(repeat).stream()
                  .mapToInt(s -> s.assessment().verdict() == recorded.get(s.alarm()) ? 1 : 0)
                  .average()
                  .orElse(1);
            })
        .average()
        .orElseThrow();
  }

  static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values).replace("NaN", "-");
  }

  private static String count(double count) {
    return format(count == Math.rint(count) ? "%.0f" : "%.1f", count);
  }

  private static String percent(Figures.Estimate e) {
    return Double.isNaN(e.value())
        ? "-"
        : format("%.1f (%.1f-%.1f)", 100 * e.value(), 100 * e.low(), 100 * e.high());
  }

  private static String fraction(Figures.Estimate e) {
    return Double.isNaN(e.value()) ? "-" : format("%.3f (%.3f-%.3f)", e.value(), e.low(), e.high());
  }
}
