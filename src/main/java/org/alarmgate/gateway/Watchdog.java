package org.alarmgate.gateway;

import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.ledger.Destination;

/**
 * Watches one gateway's destinations and feeds (S9, S10). {@link #check} and {@link #resume} run on
 * the loop; the rest is thread-safe.
 */
final class Watchdog {
  /** A pager whose oldest message has waited this long is as good as unreachable (S10). */
  private static final Duration PAGE_OVERDUE = Duration.ofSeconds(10);

  private final Clerk clerk;
  private final Supplier<List<Line>> lines;
  private final Feeds feeds;
  private final Troubles troubles;

  Watchdog(Workbench bench, Desk desk, Supplier<List<Line>> lines, Gateway.Patience patience) {
    this.clerk = bench.clerk();
    this.lines = lines;
    this.feeds = new Feeds(bench.loop()::nanos, patience.feed());
    this.troubles = new Troubles(bench, desk::take, patience);
  }

  Feeds feeds() {
    return feeds;
  }

  /** Takes over an alarm that the last run raised and did not end. */
  void resume(Alarm alarm) {
    troubles.resume(alarm);
  }

  /** Why an alarm that came now would page nobody, if it would not (S10). */
  Optional<String> pagingProblem() {
    if (clerk.isFailing()) {
      return Optional.of("the gateway cannot store alarms");
    }
    List<Line> pagers =
        lines.get().stream()
            .filter(line -> line.destination().role() == Destination.Role.PAGER)
            .toList();
    Set<String> covered = new HashSet<>();
    for (Line line : pagers) {
      if (line.contact().problem().isEmpty()
          && line.outbox().longestWait().compareTo(PAGE_OVERDUE) < 0) {
        covered.add(line.name());
        covered.add(line.destination().fallbackFor());
      }
    }
    boolean reachable =
        !pagers.isEmpty()
            && pagers.stream()
                .allMatch(
                    line ->
                        covered.contains(line.name())
                            || !line.destination().fallbackFor().isEmpty());
    return reachable ? Optional.empty() : Optional.of("nurse call is unreachable");
  }

  /** The texts of the alarms that are up now. */
  List<String> troubles() {
    return troubles.texts();
  }

  void check() {
    lines.get().forEach(line -> troubles.check(line.outlet()));
    for (Feeds.Heard sender : feeds.all()) {
      if (troubles.check(sender)) {
        feeds.forget(sender);
      }
    }
  }
}
