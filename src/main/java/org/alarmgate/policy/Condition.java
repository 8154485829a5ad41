package org.alarmgate.policy;

import java.util.Set;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.paging.Shift;

/**
 * The alarms that a rule is for. Every part must match; an empty set matches anything.
 *
 * @param hours in which the alarm must arrive
 * @param minRepeat the least {@link Situation#repeat}
 */
public record Condition(
    Selector selector, Shift hours, Set<Phase> phases, Set<Verdict> verdicts, int minRepeat) {
  boolean matches(Situation situation) {
    return selector.matches(situation.alarm())
        && hours.covers(situation.time())
        && (phases.isEmpty() || phases.contains(situation.alarm().phase()))
        && (verdicts.isEmpty() || verdicts.contains(situation.verdict()))
        && situation.repeat() >= minRepeat;
  }
}
