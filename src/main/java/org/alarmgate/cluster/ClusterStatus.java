package org.alarmgate.cluster;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.alarmgate.gateway.NodeSummary;
import org.alarmgate.gateway.delivery.DestinationStatus;
import org.alarmgate.gateway.intake.UnmappedCodes;
import org.alarmgate.gateway.lifecycle.ActiveAlarms;
import org.alarmgate.gateway.runtime.BedMeters;
import org.alarmgate.gateway.supervision.FeedTracker;

/** The whole cluster, from the statuses of its nodes. */
record ClusterStatus(List<NodeStatus> statuses) {
  /** A node that has said nothing for this long is taken to be gone. */
  static final Duration FRESH = Duration.ofSeconds(5);

  Stream<NodeStatus> live() {
    return statuses.stream().filter(status -> status.age().compareTo(FRESH) < 0);
  }

  /** Each destination once: the queues together, and the worst of the rest. */
  List<DestinationStatus> destinations() {
    return merged(
        live().flatMap(status -> status.destinations().stream()),
        destination -> destination.destination().name(),
        (a, b) ->
            new DestinationStatus(
                a.destination(),
                a.tried() || b.tried(),
                a.problem().or(b::problem),
                longer(a.unreachableFor(), b.unreachableFor()),
                a.waiting() + b.waiting(),
                Stream.concat(a.oldest().stream(), b.oldest().stream())
                    .min(Comparator.naturalOrder()),
                longer(a.longestWait(), b.longestWait()),
                a.paused() || b.paused(),
                a.removed() || b.removed()));
  }

  /** Each sender as the node that heard it last knew it, even if that node is gone. */
  List<FeedTracker.FeedActivity> feeds() {
    return merged(
        statuses.stream().flatMap(status -> status.feeds().stream()),
        FeedTracker.FeedActivity::name,
        BinaryOperator.minBy(Comparator.comparing(FeedTracker.FeedActivity::silence)));
  }

  List<String> technicalAlarms() {
    return live().flatMap(status -> status.technicalAlarms().stream()).distinct().sorted().toList();
  }

  List<String> silentFeeds() {
    return live().flatMap(status -> status.silentFeeds().stream()).distinct().sorted().toList();
  }

  /** In the order of {@link UnmappedCodes#list}. */
  List<UnmappedCodes.Usage> unmapped() {
    return merged(
            live().flatMap(status -> status.unmapped().stream()),
            seen -> seen.term().toString(),
            (a, b) ->
                new UnmappedCodes.Usage(
                    a.term(),
                    a.count() + b.count(),
                    a.last().isAfter(b.last()) ? a.last() : b.last()))
        .stream()
        .sorted(
            Comparator.<UnmappedCodes.Usage, String>comparing(seen -> seen.term().what())
                .thenComparingLong(seen -> -seen.count()))
        .toList();
  }

  /** A bed that has moved between nodes is told of by the one that has seen more of it. */
  List<BedMeters.Figures> beds() {
    return merged(
        live().flatMap(status -> status.beds().stream()),
        each -> each.bed().toString(),
        BinaryOperator.maxBy(Comparator.comparingInt(BedMeters.Figures::alarms)));
  }

  /** While a shard moves, two nodes may tell of one alarm. */
  ActiveAlarms active() {
    List<ActiveAlarms> parts =
        live()
            .sorted(Comparator.comparing(NodeStatus::age))
            .map(status -> status.active().get())
            .toList();
    return ActiveAlarms.of(
        merged(
            parts.stream().flatMap(part -> part.shown().stream()),
            alarm -> alarm.id().toString(),
            (newer, older) -> newer)
            .stream(),
        parts.stream().mapToLong(ActiveAlarms::leftOut).sum());
  }

  /** By name; one that is gone is listed unless a later run has its name. */
  List<NodeSummary> nodes() {
    Set<String> running = live().map(status -> status.summary().name()).collect(Collectors.toSet());
    Stream<NodeSummary> gone =
        statuses.stream()
            .map(status -> status.summary().name())
            .distinct()
            .filter(name -> !running.contains(name))
            .map(name -> new NodeSummary(name, Optional.of("not heard from"), 0, 0));
    return Stream.concat(live().map(NodeStatus::summary), gone)
        .sorted(Comparator.comparing(NodeSummary::name))
        .toList();
  }

  private static <T> List<T> merged(
      Stream<T> all, Function<T, String> name, BinaryOperator<T> merge) {
    return List.copyOf(
        all.collect(Collectors.toMap(name, each -> each, merge, TreeMap::new)).values());
  }

  private static Duration longer(Duration a, Duration b) {
    return a.compareTo(b) > 0 ? a : b;
  }
}
