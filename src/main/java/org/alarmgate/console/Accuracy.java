package org.alarmgate.console;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.ledger.Reviews;

/** The site's own sensitivity and specificity, from its reviews. */
final class Accuracy {
  /** The normal quantile for a two-sided 95% interval. */
  private static final double Z = 1.959964;

  private Accuracy() {}

  static Table of(List<Reviews.Review> all) {
    List<Reviews.Review> reviews =
        all.stream()
            .filter(review -> review.verdict() != Verdict.UNSCORED && !review.isDisputed())
            .toList();
    Table table =
        new Table(
            "accuracy",
            "This site's accuracy",
            "Sensitivity: true alarms not called likely false at first. Specificity: false alarms called likely false at first. Unsure marks, disputed alarms and unscored alarms are left out. Intervals are Wilson's, at 95%.",
            Column.plain("Kind"),
            Column.plain("True"),
            Column.plain("False"),
            Column.plain("Unsure"),
            Column.percent("Sensitivity %"),
            Column.plain("Its interval"),
            Column.percent("Specificity %"),
            Column.plain("Its interval"));
    byKind(reviews).forEach((kind, own) -> add(table, kind.toString(), own));
    if (!reviews.isEmpty()) {
      add(table, "all", reviews);
    }
    return table;
  }

  /** What the accuracy leaves out, and the marks in it that were not blind. */
  static Table apart(List<Reviews.Review> reviews) {
    Table table =
        new Table(
            "apart",
            "Counted apart",
            "The model never judged an unscored alarm, so it is neither right nor wrong. A mark made after seeing the verdict is in the accuracy, and may flatter it.",
            Column.plain("Kind"),
            Column.plain("Unscored"),
            Column.plain("Of those, true"),
            Column.plain("Disputed"),
            Column.plain("Marked after seeing the verdict"));
    byKind(reviews)
        .forEach(
            (kind, own) -> {
              List<Reviews.Review> unscored =
                  own.stream().filter(review -> review.verdict() == Verdict.UNSCORED).toList();
              long disputed = own.stream().filter(Reviews.Review::isDisputed).count();
              long seen = own.stream().filter(review -> !review.isBlind()).count();
              if (unscored.size() + disputed + seen > 0) {
                table.add(
                    kind.toString(),
                    unscored.size(),
                    verdicts(unscored, Reviews.Mark.TRUE).size(),
                    disputed,
                    seen);
              }
            });
    return table;
  }

  static Table disputed(List<Reviews.Review> reviews) {
    Table table =
        new Table(
            "disputed",
            "Reviewers disagree",
            "Until they agree, these are in no accuracy figure and no export. What-if takes them for true.",
            Column.alarm("Alarm"),
            Column.plain("Kind"),
            Column.plain("Marks"));
    reviews.stream()
        .filter(Reviews.Review::isDisputed)
        .forEach(
            review ->
                table.add(
                    review.alarmId().toString(),
                    review.kind().toString(),
                    review.standing().stream()
                        .map(each -> each.reviewer() + ": " + each.mark())
                        .collect(Collectors.joining(", "))));
    return table;
  }

  private static Map<Kind, List<Reviews.Review>> byKind(List<Reviews.Review> reviews) {
    return reviews.stream()
        .collect(Collectors.groupingBy(Reviews.Review::kind, TreeMap::new, Collectors.toList()));
  }

  private static void add(Table table, String name, List<Reviews.Review> reviews) {
    List<Verdict> ofTrue = verdicts(reviews, Reviews.Mark.TRUE);
    List<Verdict> ofFalse = verdicts(reviews, Reviews.Mark.FALSE);
    int kept = ofTrue.size() - Collections.frequency(ofTrue, Verdict.LIKELY_FALSE);
    int caught = Collections.frequency(ofFalse, Verdict.LIKELY_FALSE);
    table.add(
        name,
        ofTrue.size(),
        ofFalse.size(),
        reviews.size() - ofTrue.size() - ofFalse.size(),
        Table.percent(kept, ofTrue.size()),
        wilson(kept, ofTrue.size()),
        Table.percent(caught, ofFalse.size()),
        wilson(caught, ofFalse.size()));
  }

  private static List<Verdict> verdicts(List<Reviews.Review> reviews, Reviews.Mark mark) {
    return reviews.stream()
        .filter(review -> review.mark() == mark)
        .map(Reviews.Review::verdict)
        .toList();
  }

  /** In percent. Unlike the normal interval, it stays wide when none of a few was missed. */
  static String wilson(int hits, int count) {
    if (count == 0) {
      return "";
    }
    double centre = (hits + Z * Z / 2) / (count + Z * Z);
    double half =
        Z * Math.sqrt((double) hits * (count - hits) / count + Z * Z / 4) / (count + Z * Z);
    return String.format(
        Locale.ROOT, "%.1f to %.1f", Math.max(0, 100 * (centre - half)), 100 * (centre + half));
  }
}
