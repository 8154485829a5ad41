package org.alarmgate.policy;

import java.util.List;
import java.util.Optional;
import org.alarmgate.alarm.Verdict;

/** A site's rules. The first that matches decides, and with no match the alarm goes at once. */
public record Policy(List<Rule> rules) {
  public Policy {
    rules = List.copyOf(rules);
  }

  /**
   * The rule that holds this alarm, if one does. Only a sustain delay holds an unscored one (S2).
   */
  public Optional<Rule> holding(Situation situation) {

    return rules.stream()
        .filter(rule -> rule.when().matches(situation))
        .findFirst()
        .filter(rule -> !rule.hold().isZero())
        .filter(rule -> rule.isSustain() || situation.verdict() != Verdict.UNSCORED);
  }
}
