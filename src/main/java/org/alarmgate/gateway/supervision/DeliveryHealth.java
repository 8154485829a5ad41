package org.alarmgate.gateway.supervision;

import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.alarmgate.gateway.delivery.DestinationState;
import org.alarmgate.ledger.Destination;

/** Says whether an alarm that came now would be delivered. Thread-safe. */
public final class DeliveryHealth {
  /** A pager whose oldest message has waited this long is as good as unreachable (S10). */
  private static final Duration PAGE_OVERDUE = Duration.ofSeconds(10);

  private final Supplier<List<DestinationState>> destinations;
  private final BooleanSupplier storeFailing;

  public DeliveryHealth(
      Supplier<List<DestinationState>> destinations, BooleanSupplier storeFailing) {
    this.destinations = destinations;
    this.storeFailing = storeFailing;
  }

  public boolean hasDestination() {
    return !destinations.get().isEmpty();
  }

  /** Why it would page nobody, if it would not (S10). */
  public Optional<String> pagingProblem() {
    if (storeFailing.getAsBoolean()) {
      return Optional.of("the gateway cannot store alarms");
    }
    List<DestinationState> pagers =
        destinations.get().stream()
            .filter(state -> state.destination().role() == Destination.Role.PAGER)
            .toList();
    Set<String> covered = new HashSet<>();
    for (DestinationState pager : pagers) {
      if (pager.reachability().problem().isEmpty()
          && pager.outbox().longestWait().compareTo(PAGE_OVERDUE) < 0) {
        covered.add(pager.name());
        covered.add(pager.destination().fallbackFor());
      }
    }
    boolean reachable =
        !pagers.isEmpty()
            && pagers.stream()
                .allMatch(
                    pager ->
                        covered.contains(pager.name())
                            || !pager.destination().fallbackFor().isEmpty());
    return reachable ? Optional.empty() : Optional.of("nurse call is unreachable");
  }
}
