package org.alarmgate.gateway.supervision;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Priority;
import org.alarmgate.gateway.delivery.DestinationState;
import org.alarmgate.gateway.delivery.Router;
import org.alarmgate.ledger.Destination;

/** Says whether an alarm that came now would be delivered. Thread-safe. */
public final class DeliveryHealth {
  private static final int MAX_PLACES = 100_000;

  private final Supplier<List<DestinationState>> destinations;
  private final BooleanSupplier storeFailing;

  /** By sender, the beds that it has sent for: a central station's keep-alive names none. */
  private final Map<String, Set<Bed>> places = new ConcurrentHashMap<>();

  private final AtomicInteger placeCount = new AtomicInteger();

  public DeliveryHealth(
      Supplier<List<DestinationState>> destinations, BooleanSupplier storeFailing) {
    this.destinations = destinations;
    this.storeFailing = storeFailing;
  }

  public boolean hasDestination() {
    return destinations.get().stream().anyMatch(state -> !state.removed());
  }

  public void noteSender(Origin origin) {
    if (placeCount.get() < MAX_PLACES
        && places
            .computeIfAbsent(origin.sender(), sender -> ConcurrentHashMap.newKeySet())
            .add(origin.bed())) {
      placeCount.incrementAndGet();
    }
  }

  /** Why some alarm of this monitor would page nobody, if one would not (S10). */
  public Optional<String> pagingProblem(Origin monitor) {
    if (storeFailing.getAsBoolean()) {
      return Optional.of("the gateway cannot store alarms");
    }
    List<DestinationState> states =
        destinations.get().stream()
            .filter(state -> !state.removed() && state.destination().isPager())
            .toList();
    List<Destination> pagers = states.stream().map(DestinationState::destination).toList();
    Set<String> working =
        states.stream()
            .filter(DestinationState::isWorking)
            .map(DestinationState::name)
            .collect(Collectors.toSet());
    if (!pagers.isEmpty() && working.size() == pagers.size()) {
      return Optional.empty();
    }
    Set<Bed> beds = bedsOf(monitor);
    boolean paged =
        beds.isEmpty()
            ? allAreCovered(pagers, working)
            : oneOfEach(beds, pagers).allMatch(bed -> isPaged(bed, pagers, working));
    return paged ? Optional.empty() : Optional.of("nurse call is unreachable");
  }

  /** Empty if its alarms could be from anywhere. */
  private Set<Bed> bedsOf(Origin monitor) {
    Bed named = monitor.bed();
    if (named.isKnown()) {
      return Set.of(named);
    }
    Set<Bed> seen =
        places.getOrDefault(monitor.sender(), Set.of()).stream()
            .filter(bed -> named.unit().isEmpty() || named.unit().equals(bed.unit()))
            .collect(Collectors.toSet());
    return seen.isEmpty() && !named.unit().isEmpty() ? Set.of(named) : seen;
  }

  /** One bed for each way in which the selectors treat them. */
  private static Stream<Bed> oneOfEach(Set<Bed> beds, List<Destination> pagers) {
    Map<List<Boolean>, Bed> samples = new HashMap<>();
    beds.forEach(
        bed ->
            samples.putIfAbsent(
                pagers.stream().map(pager -> pager.selector().matchesPlace(bed)).toList(), bed));
    return samples.values().stream();
  }

  private static boolean isPaged(Bed bed, List<Destination> pagers, Set<String> working) {
    for (Kind kind : Kind.values()) {
      for (Priority priority : Priority.values()) {
        List<Destination> routed = Router.route(pagers, bed, kind, priority);
        // A route that may drop the alarm is no proof, unless all the others work too.
        boolean certain =
            routed.stream()
                .anyMatch(
                    pager ->
                        !pager.isFallback()
                            && !pager.mayDrop()
                            && isCovered(pager, routed, working));
        if (!certain && !allAreCovered(routed, working)) {
          return false;
        }
      }
    }
    return true;
  }

  private static boolean allAreCovered(List<Destination> pagers, Set<String> working) {
    return pagers.stream().anyMatch(pager -> working.contains(pager.name()))
        && pagers.stream()
            .allMatch(pager -> pager.isFallback() || isCovered(pager, pagers, working));
  }

  private static boolean isCovered(Destination pager, List<Destination> all, Set<String> working) {
    return working.contains(pager.name())
        || all.stream()
            .anyMatch(
                other ->
                    other.fallbackFor().equals(pager.name()) && working.contains(other.name()));
  }
}
