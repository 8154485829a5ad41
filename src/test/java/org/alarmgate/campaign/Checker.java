package org.alarmgate.campaign;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.alarmgate.testing.Hl7;

/**
 * Compares what a gateway acknowledged with what its destinations accepted. It knows nothing of the
 * gateway but those messages. Thread-safe.
 */
final class Checker {
  /** A message of the monitor: the start of an alarm, or its end. */
  record Id(int alarm, boolean isEnd) {
    @Override
    public String toString() {
      return (isEnd ? "E" : "S") + alarm;
    }
  }

  private record Got(long number, long upNanos, String action, long heldMs) {}

  /** The destination that never fails, by which time is judged. */
  static final String WITNESS = "witness";

  static final String RECORD = "record";

  private record Route(int node, boolean split) {}

  private final Duration longestHold;
  private final Duration allowed;
  private final Map<Id, Route> routes = new HashMap<>();
  private final Map<Id, Long> acknowledged = new HashMap<>();
  private final Map<String, Map<Id, Got>> firsts = new TreeMap<>();
  private long arrivals;
  private long repeats;
  private long lateRepeats;
  private long witnessedRepeats;
  private long worstNanos;
  private long worstHeldMs;

  /**
   * With limits on time.
   *
   * @param longestHold of the time that a message says it was held (S4)
   * @param allowed from its ACK to the witness, which also takes in queues and restarts
   */
  Checker(Duration longestHold, Duration allowed, String... destinations) {
    this.longestHold = longestHold;
    this.allowed = allowed;
    Stream.of(destinations).forEach(name -> firsts.put(name, new HashMap<>()));
  }

  /** Times are in nanoseconds of the gateway's being up. */
  synchronized void acknowledged(Id id, long upNanos) {
    acknowledged.put(id, upNanos);
  }

  synchronized void accepted(String destination, String message, long upNanos) {
    String controlId = Hl7.field(message, "MSH", 10);
    if (controlId.matches("[SE]\\d+")) {
      boolean bridgedADowntime = Hl7.value(message, "ALG_REASON").contains("restarted");
      Got got =
          new Got(
              ++arrivals,
              upNanos,
              Hl7.value(message, "ALG_ACTION"),
              bridgedADowntime ? 0 : Long.parseLong(Hl7.value(message, "ALG_HELD_MS")));
      Id id = new Id(Integer.parseInt(controlId.substring(1)), controlId.startsWith("E"));
      if (firsts.get(destination).putIfAbsent(id, got) != null) {
        repeats++;
        witnessedRepeats += destination.equals(WITNESS) ? 1 : 0;
        lateRepeats +=
            !id.isEnd() && firsts.get(destination).containsKey(new Id(id.alarm(), true)) ? 1 : 0;
      }
    }
  }

  /** Which node acknowledged a message, and whether nodes may have been cut off from each other. */
  synchronized void route(Id id, int node, boolean split) {
    routes.put(id, new Route(node, split));
  }

  /**
   * Returns once no more than {@code missing} deliveries are still owed, or none has come for a
   * minute.
   */
  void awaitDeliveries(int missing) {
    for (int owed = Integer.MAX_VALUE, idle = 0; owed > missing && idle < 120; ) {
      Campaign.pause(500);
      int now = lost().size();
      idle = now < owed ? 0 : idle + 1;
      owed = now;
    }
  }

  synchronized List<String> lost() {
    List<String> lost = new ArrayList<>();
    firsts.forEach(
        (destination, got) ->
            acknowledged.keySet().stream()
                .filter(
                    id ->
                        !got.containsKey(id)
                            && (destination.equals(RECORD) || !endedInItsHold(id.alarm())))
                .forEach(id -> lost.add(id + " never reached " + destination)));
    return lost;
  }

  synchronized List<String> findings() {
    List<String> findings = lost();
    findings.addAll(overtakings(false));
    firsts
        .get(WITNESS)
        .forEach(
            (id, got) -> {
              long nanos = got.upNanos() - acknowledged.getOrDefault(id, got.upNanos());
              worstNanos = Math.max(worstNanos, nanos);
              worstHeldMs = Math.max(worstHeldMs, got.heldMs());
              if (nanos > allowed.toNanos() || got.heldMs() > longestHold.toMillis()) {
                findings.add(
                    id
                        + " was kept too long: "
                        + nanos / 1_000_000
                        + " ms, of which "
                        + got.heldMs()
                        + " by its own account");
              }
            });
    return findings;
  }

  /** Those that the witness got, and which are therefore no receiver's fault. */
  synchronized long witnessedRepeats() {
    return witnessedRepeats;
  }

  /** How the alarms' starts reached the record. */
  synchronized Map<String, Long> actions() {
    return firsts.get(RECORD).entrySet().stream()
        .filter(entry -> !entry.getKey().isEnd())
        .collect(
            Collectors.groupingBy(
                entry -> entry.getValue().action(), TreeMap::new, Collectors.counting()));
  }

  synchronized String summary() {
    return "%d findings; %d messages acknowledged, %d accepted, %d of them repeats (%d of a start after its end); %d ends overtook through another node in an outage; alarms %s; longest hold %d ms, longest way %d ms"
        .formatted(
            findings().size(),
            acknowledged.size(),
            arrivals,
            repeats,
            lateRepeats,
            overtakings(true).size(),
            actions(),
            worstHeldMs,
            worstNanos / 1_000_000);
  }

  /** Nodes that are cut off from each other cannot order what one monitor sent to two of them. */
  private List<String> overtakings(boolean acrossASplit) {
    List<String> found = new ArrayList<>();
    firsts.forEach(
        (destination, got) ->
            got.forEach(
                (id, end) -> {
                  Id opening = new Id(id.alarm(), false);
                  Got start = got.get(opening);
                  Route first = routes.get(opening);
                  Route second = routes.get(id);
                  boolean across =
                      first != null
                          && second != null
                          && first.node() != second.node()
                          && (first.split() || second.split());
                  if (id.isEnd()
                      && start != null
                      && start.number() > end.number()
                      && across == acrossASplit) {
                    found.add(id + " overtook its start at " + destination);
                  }
                }));
    return found;
  }

  /** The record's word is not enough: the monitor must really have ended it, and in time (S6). */
  private boolean endedInItsHold(int alarm) {
    Got start = firsts.get(RECORD).get(new Id(alarm, false));
    Long began = acknowledged.get(new Id(alarm, false));
    Long ended = acknowledged.get(new Id(alarm, true));
    return start != null
        && start.action().equals("suppressed")
        && began != null
        && ended != null
        && ended - began <= allowed.toNanos();
  }
}
