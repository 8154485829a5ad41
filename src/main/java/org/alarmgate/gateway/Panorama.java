package org.alarmgate.gateway;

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

/** The whole cluster, from the bulletins of its nodes. */
record Panorama(List<Bulletin> bulletins) {
  /** A node that has said nothing for this long is taken to be gone. */
  static final Duration FRESH = Duration.ofSeconds(5);

  Stream<Bulletin> live() {
    return bulletins.stream().filter(bulletin -> bulletin.age().compareTo(FRESH) < 0);
  }

  /** Each destination once: the queues together, and the worst of the rest. */
  List<Operations.Outlet> outlets() {
    return merged(
        live().flatMap(bulletin -> bulletin.outlets().stream()),
        outlet -> outlet.destination().name(),
        (a, b) ->
            new Operations.Outlet(
                a.destination(),
                a.tried() || b.tried(),
                a.problem().or(b::problem),
                longer(a.lostFor(), b.lostFor()),
                a.waiting() + b.waiting(),
                Stream.concat(a.oldest().stream(), b.oldest().stream())
                    .min(Comparator.naturalOrder()),
                longer(a.longestWait(), b.longestWait())));
  }

  /** Each sender as the node that heard it last knew it, even if that node is gone. */
  List<Feeds.Heard> feeds() {
    return merged(
        bulletins.stream().flatMap(bulletin -> bulletin.feeds().stream()),
        Feeds.Heard::name,
        BinaryOperator.minBy(Comparator.comparing(Feeds.Heard::silence)));
  }

  List<String> troubles() {
    return live().flatMap(bulletin -> bulletin.troubles().stream()).distinct().sorted().toList();
  }

  /** In the order of {@link UnmappedCodes#list}. */
  List<UnmappedCodes.Seen> unmapped() {
    return merged(
            live().flatMap(bulletin -> bulletin.unmapped().stream()),
            seen -> seen.term().toString(),
            (a, b) ->
                new UnmappedCodes.Seen(
                    a.term(),
                    a.count() + b.count(),
                    a.last().isAfter(b.last()) ? a.last() : b.last()))
        .stream()
        .sorted(
            Comparator.<UnmappedCodes.Seen, String>comparing(seen -> seen.term().what())
                .thenComparingLong(seen -> -seen.count()))
        .toList();
  }

  /** While a shard moves, two nodes may tell of one alarm. */
  List<Operations.Active> active() {
    return merged(
        live()
            .sorted(Comparator.comparing(Bulletin::age))
            .flatMap(bulletin -> bulletin.active().get().stream()),
        alarm -> alarm.id().toString(),
        (newer, older) -> newer);
  }

  /** By name; one that is gone is listed unless a later run has its name. */
  List<Operations.Member> nodes() {
    Set<String> running =
        live().map(bulletin -> bulletin.member().name()).collect(Collectors.toSet());
    Stream<Operations.Member> gone =
        bulletins.stream()
            .map(bulletin -> bulletin.member().name())
            .distinct()
            .filter(name -> !running.contains(name))
            .map(name -> new Operations.Member(name, Optional.of("not heard from"), 0, 0));
    return Stream.concat(live().map(Bulletin::member), gone)
        .sorted(Comparator.comparing(Operations.Member::name))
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
