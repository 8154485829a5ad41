package org.alarmgate.policy;

import java.util.List;
import java.util.Set;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Glob;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Priority;
import org.alarmgate.alarm.Verdict;

/**
 * The alarms that a rule is for. Every part must match; an empty set matches anything.
 *
 * @param beds each matches the bed alone ({@code 3}) or the whole place ({@code ICU^12^3})
 * @param minRepeat the least {@link Situation#repeat}
 */
public record Condition(
    Set<Kind> kinds,
    Set<Priority> priorities,
    Set<Phase> phases,
    Set<Verdict> verdicts,
    List<Glob> units,
    List<Glob> beds,
    int minRepeat) {

  boolean matches(Situation situation) {
    Alarm alarm = situation.alarm();
    Bed bed = alarm.origin().bed();
    String place = new Bed(bed.unit(), bed.room(), bed.bed(), "").toString();
    return allows(kinds, alarm.kind())
        && allows(priorities, alarm.priority())
        && allows(phases, alarm.phase())
        && allows(verdicts, situation.verdict())
        && (units.isEmpty() || units.stream().anyMatch(unit -> unit.matches(bed.unit())))
        && (beds.isEmpty()
            || beds.stream()
                .anyMatch(
                    b -> b.matches(bed.bed()) || b.matches(place) || b.matches(bed.toString())))
        && situation.repeat() >= minRepeat;
  }

  private static <T> boolean allows(Set<T> set, T value) {
    return set.isEmpty() || set.contains(value);
  }
}
