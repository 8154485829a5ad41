package org.alarmgate.policy;

import java.util.List;
import java.util.Set;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Glob;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Priority;

/**
 * Chooses alarms by place, kind and priority. Every part must match; an empty one matches anything.
 *
 * @param beds each matches the bed alone ({@code 3}) or the whole place ({@code ICU^12^3})
 */
public record Selector(
    List<Glob> units, List<Glob> beds, Set<Kind> kinds, Set<Priority> priorities) {
  public static final Selector ALL = new Selector(List.of(), List.of(), Set.of(), Set.of());

  public boolean matches(Alarm alarm) {
    return matchesPlace(alarm.origin().bed()) && matchesType(alarm.kind(), alarm.priority());
  }

  public boolean matchesPlace(Bed bed) {
    String place = new Bed(bed.unit(), bed.room(), bed.bed(), "").toString();
    return (units.isEmpty() || units.stream().anyMatch(unit -> unit.matches(bed.unit())))
        && (beds.isEmpty()
            || beds.stream()
                .anyMatch(
                    b -> b.matches(bed.bed()) || b.matches(place) || b.matches(bed.toString())));
  }

  public boolean matchesType(Kind kind, Priority priority) {
    return (kinds.isEmpty() || kinds.contains(kind))
        && (priorities.isEmpty() || priorities.contains(priority));
  }
}
