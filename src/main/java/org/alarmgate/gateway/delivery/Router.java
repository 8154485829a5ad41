package org.alarmgate.gateway.delivery;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.OwnAlarms;
import org.alarmgate.alarm.Priority;
import org.alarmgate.ledger.Destination;
import org.alarmgate.policy.Selector;

/** Chooses the destinations of an alarm, so that it always has a pager (S12). */
public final class Router {
  private Router() {}

  /**
   * The destinations of a message, with their fallbacks.
   *
   * @param earlier the names of those that its alarm's earlier messages went to. They get all the
   *     rest, so that whoever was told of its start is told of its end.
   */
  public static List<Destination> route(
      Collection<Destination> all, Alarm alarm, boolean readable, Set<String> earlier) {
    Optional<String> addressee = OwnAlarms.addressee(alarm);
    if (addressee.isPresent()) {
      return all.stream().filter(each -> each.name().equals(addressee.get())).toList();
    }
    if (OwnAlarms.isOwn(alarm)) {
      // It has no place, and so concerns every unit.
      return choose(
          all, selector -> selector.matchesType(alarm.kind(), alarm.priority()), true, earlier);
    }
    if (!readable) {
      return routeUnreadable(all, alarm.origin().bed(), earlier);
    }
    boolean endsKnownAlarm = alarm.phase().closes() && !earlier.isEmpty();
    return choose(all, selector -> !endsKnownAlarm && selector.matches(alarm), false, earlier);
  }

  /**
   * An alarm that cannot be read may be of the worst kind, and from anywhere if it names no unit.
   */
  public static List<Destination> routeUnreadable(
      Collection<Destination> all, Bed bed, Set<String> earlier) {
    return choose(
        all,
        selector -> bed.unit().isEmpty() || selector.matchesPlace(bed),
        bed.unit().isEmpty(),
        earlier);
  }

  /** The destinations that a new alarm would have. */
  public static List<Destination> route(
      Collection<Destination> all, Bed bed, Kind kind, Priority priority) {
    return choose(
        all,
        selector -> selector.matchesPlace(bed) && selector.matchesType(kind, priority),
        false,
        Set.of());
  }

  private static List<Destination> choose(
      Collection<Destination> all,
      Predicate<Selector> takes,
      boolean alsoOtherwise,
      Set<String> earlier) {
    Set<String> declared = all.stream().map(Destination::name).collect(Collectors.toSet());
    Set<String> chosen = new HashSet<>();
    for (Destination.Role role : Destination.Role.values()) {
      List<Destination> primaries =
          all.stream()
              .filter(each -> each.role() == role && !declared.contains(each.fallbackFor()))
              .toList();
      Predicate<Destination> hasIt = each -> earlier.contains(each.name());
      List<Destination> takers =
          primaries.stream()
              .filter(hasIt.or(each -> !each.otherwise() && takes.test(each.selector())))
              .toList();
      boolean isTaken =
          takers.stream().anyMatch(hasIt.or(each -> !each.selector().equals(Selector.ALL)));
      List<Destination> ofRole = new ArrayList<>(takers);
      if (!isTaken || alsoOtherwise) {
        primaries.stream().filter(Destination::otherwise).forEach(ofRole::add);
      }
      (ofRole.isEmpty() && role == Destination.Role.PAGER ? primaries : ofRole)
          .forEach(each -> chosen.add(each.name()));
    }
    // Until nothing is added, since a fallback can have one of its own.
    for (int before = 0; before != chosen.size(); ) {
      before = chosen.size();
      for (Destination each : all) {
        if (chosen.contains(each.fallbackFor())
            && (earlier.contains(each.name())
                || takes.test(each.selector())
                || each.selector().equals(Selector.ALL))) {
          chosen.add(each.name());
        }
      }
    }
    return all.stream().filter(each -> chosen.contains(each.name())).toList();
  }
}
