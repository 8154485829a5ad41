package org.alarmgate.console;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.OwnAlarms;
import org.alarmgate.gateway.whatif.WhatIf;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.Reviews;
import org.alarmgate.ledger.query.Statistics;
import org.alarmgate.policy.Policy;
import org.alarmgate.signal.Scorer;

/** What delay mode would have done with stored alarms, beside what was done. */
public final class WhatIfSummary {
  /** The counts of one side. Holds are counted by their length, so memory stays bounded. */
  private static final class Side {
    private final Map<Long, Long> delays = new TreeMap<>();
    private long avoided;
    private long delayed;
    private long trueHeld;

    void add(Outcome outcome, boolean isTrue) {
      trueHeld += isTrue && outcome.action() != Action.FORWARDED ? 1 : 0;
      delayed += outcome.action() == Action.DELAYED ? 1 : 0;
      if (outcome.action() == Action.SUPPRESSED) {
        avoided++;
      } else {
        delays.merge(outcome.held().toMillis(), 1L, Long::sum);
      }
    }

    void addTo(Table table, String name) {
      WaitHistogram waits =
          new WaitHistogram(
              delays.entrySet().stream()
                  .map(
                      each ->
                          new Statistics.Bin(
                              each.getValue(), each.getValue() * each.getKey(), each.getKey()))
                  .toList());
      table.add(
          name,
          waits.count() + avoided,
          avoided,
          delayed,
          waits.mean(),
          waits.percentile(99),
          waits.worst(),
          trueHeld);
    }
  }

  private final Map<UUID, Reviews.Review> reviews;
  private final List<UUID> named = new ArrayList<>();
  private final List<UUID> unmarked = new ArrayList<>();
  private final ZoneId zone;
  private final Side happened = new Side();
  private final Side proposed = new Side();
  private final Map<String, Side> byRule = new TreeMap<>();
  private final Table trueHeld =
      new Table(
          "true-held",
          "True alarms that would have been held",
          "Every alarm that a reviewer has marked true. Suppressed means that nobody is paged.",
          Column.alarm("Alarm"),
          Column.time("Arrived"),
          Column.bed("Bed"),
          Column.plain("Kind"),
          Column.plain("Would be"),
          Column.decimal("Held s"),
          Column.plain("Rule"));
  private long differences;
  private long unreviewed;
  private long unscored;
  private long unscoredTrue;
  private long scoredTrue;

  private WhatIfSummary(Map<UUID, Reviews.Review> reviews, ZoneId zone) {
    this.reviews = reviews;
    this.zone = zone;
  }

  /** With no {@code model}, each alarm keeps the verdicts that it had. */
  public static WhatIfSummary run(
      Ledger reader, Policy policy, Optional<Scorer> model, Span span, ZoneId zone) {
    WhatIfSummary summary =
        new WhatIfSummary(
            reader.reviews().all().stream()
                .collect(Collectors.toMap(Reviews.Review::alarmId, review -> review)),
            zone);
    WhatIf.run(reader.archive(), policy, zone, model, span.from(), span.to(), summary::add);
    return summary;
  }

  /** The alarms that its tables name. */
  List<UUID> named() {
    return named;
  }

  /** The alarms that would be held, and that nobody has marked. */
  List<UUID> unmarked() {
    return unmarked;
  }

  private void add(WhatIf.Comparison comparison) {
    Outcome would = comparison.proposed();
    if (would.alarm().training() || OwnAlarms.isOwn(would.alarm())) {
      return;
    }
    UUID id = comparison.happened().alarmId();
    Optional<Reviews.Review> review = Optional.ofNullable(reviews.get(id));
    boolean isTrue = review.filter(found -> found.isMarked(Reviews.Mark.TRUE)).isPresent();
    if (comparison.scored()) {
      scoredTrue += isTrue ? 1 : 0;
    } else if (would.alarm().kind().isArrhythmia() || would.alarm().kind().isLimit()) {
      unscored++;
      unscoredTrue += isTrue ? 1 : 0;
    }
    happened.add(comparison.happened(), isTrue);
    proposed.add(would, isTrue);
    differences += would.action() == comparison.happened().action() ? 0 : 1;
    if (would.action() == Action.FORWARDED) {
      return;
    }
    byRule.computeIfAbsent(comparison.rule(), rule -> new Side()).add(would, isTrue);
    unreviewed +=
        isTrue || review.filter(found -> found.isMarked(Reviews.Mark.FALSE)).isPresent() ? 0 : 1;
    if (review.isEmpty()) {
      unmarked.add(id);
    }
    if (isTrue) {
      named.add(id);
      trueHeld.add(
          id.toString(),
          Table.time(comparison.receivedAt(), zone),
          would.alarm().origin().bed().toString(),
          would.alarm().kind().toString(),
          would.action().toString(),
          would.held().toMillis() / 1e3,
          comparison.rule());
    }
  }

  public List<Table> tables() {
    Table outcome =
        sides(
            "outcome",
            "Outcome",
            "Delay is over all alarms that page. For an alarm that was not really held, it is an upper bound.",
            "Case");
    happened.addTo(outcome, "what happened");
    proposed.addTo(outcome, "proposed");
    Table rules =
        sides("rules", "By proposed rule", "Only the alarms that each rule would hold.", "Rule");
    byRule.forEach((rule, side) -> side.addTo(rules, rule));
    Table checks =
        new Table(
            "checks",
            "How far to trust it",
            "A held alarm that nobody has marked true or false may be true.",
            Column.plain("Alarms with another outcome"),
            Column.plain("Would be held"),
            Column.plain("Of those, not reviewed"));
    checks.add(differences, proposed.avoided + proposed.delayed, unreviewed);
    Table apart =
        new Table(
            "unscored",
            "Unscored alarms",
            "Arrhythmia and limit alarms that got no verdict. Only a sustain delay can hold one, so they show nothing of how safe a rule on verdicts is.",
            Column.plain("Unscored"),
            Column.plain("Of those, marked true"),
            Column.plain("Scored, and marked true"));
    apart.add(unscored, unscoredTrue, scoredTrue);
    return List.of(outcome, checks, rules, trueHeld, apart);
  }

  private static Table sides(String name, String title, String note, String first) {
    return new Table(
        name,
        title,
        note,
        Column.plain(first),
        Column.plain("Alarms"),
        Column.plain("Pages avoided"),
        Column.plain("Delayed"),
        Column.decimal("Mean delay s"),
        Column.decimal("99th percentile s"),
        Column.decimal("Worst s"),
        Column.plain("True alarms held"));
  }
}
