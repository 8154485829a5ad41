package org.alarmgate.gateway.intake;

import java.time.Clock;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Origin;
import org.alarmgate.gateway.runtime.Meters;

/** What senders have used since the start that no dialect explains. Thread-safe. */
public final class UnmappedCodes {
  /** Of each sort, so that a flood of private numerics cannot crowd out an alarm. */
  private static final int MAX_LISTED = 1000;

  private static final int MAX_LENGTH = 200;

  /**
   * A line of the list.
   *
   * @param what {@code alarm}, {@code channel}, {@code numeric}, {@code bed} or {@code message}
   */
  public record Term(String what, String code, String sender, String dialect) {}

  /** How often, and when last. */
  public record Usage(Term term, long count, Instant last) {}

  private final Map<String, Map<Term, Usage>> bySort = new ConcurrentSkipListMap<>();
  private final Clock clock;
  private final Meters meters;
  private final Function<Bed, List<String>> unmatched;

  /** {@code unmatched} says which of the site's tables lack a bed. */
  public UnmappedCodes(Clock clock, Meters meters, Function<Bed, List<String>> unmatched) {
    this.unmatched = unmatched;
    this.clock = clock;
    this.meters = meters;
  }

  void checkBed(Origin origin, String dialect) {
    for (String line : unmatched.apply(origin.bed())) {
      count("bed", line, origin.sender(), dialect);
    }
  }

  void count(String what, String code, String sender, String dialect) {
    meters.count("unmapped", "Codes and message types that no dialect explains", "what", what);
    Map<Term, Usage> seen = bySort.computeIfAbsent(what, key -> new ConcurrentHashMap<>());
    Term term = new Term(what, cut(code), cut(sender), dialect);
    if (seen.size() < MAX_LISTED || seen.containsKey(term)) {
      seen.merge(
          term,
          new Usage(term, 1, clock.instant()),
          (old, one) -> new Usage(term, old.count() + 1, one.last()));
    }
  }

  /** Alarms first, and within a sort the commonest. */
  public List<Usage> list() {
    return bySort.values().stream()
        .flatMap(
            seen ->
                seen.values().stream().sorted(Comparator.comparingLong(Usage::count).reversed()))
        .toList();
  }

  private static String cut(String text) {
    return text.substring(0, Math.min(text.length(), MAX_LENGTH));
  }
}
