package org.alarmgate.policy;

import java.time.LocalDateTime;
import java.util.List;
import java.util.Optional;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Verdict;

/** A site's rules. The first that matches decides, and with no match the alarm goes at once. */
public record Policy(List<ModeRule> modes, List<Rule> rules) {
  public Policy {
    modes = List.copyOf(modes);
    rules = List.copyOf(rules);
  }

  /** The mode of an alarm that arrives at {@code time}; {@code setting} where no line names one. */
  public Mode modeOf(Alarm alarm, LocalDateTime time, Mode setting) {
    return modes.stream()
        .filter(line -> line.selector().matches(alarm) && line.hours().covers(time))
        .findFirst()
        .map(ModeRule::mode)
        .orElse(setting);
  }

  public Optional<Rule> firstMatch(Situation situation) {
    return rules.stream().filter(rule -> rule.when().matches(situation)).findFirst();
  }

  /**
   * The rule that holds this alarm, if one does. Only a sustain delay holds an unscored one (S2).
   */
  public Optional<Rule> holding(Situation situation) {
    return firstMatch(situation)
        .filter(rule -> !rule.hold().isZero())
        .filter(rule -> rule.isSustain() || situation.verdict() != Verdict.UNSCORED);
  }
}
