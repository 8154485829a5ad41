package org.alarmgate.campaign;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.alarmgate.testing.Hl7;

/** Compares what a gateway acknowledged with what its destinations accepted. Thread-safe. */
final class Checker {
  /** A message of the monitor: the start of an alarm, or its end. */
  record Id(int alarm, boolean isEnd) {
    static Id of(String controlId) {
      return new Id(Integer.parseInt(controlId.substring(1)), controlId.startsWith("E"));
    }

    @Override
    public String toString() {
      return (isEnd ? "E" : "S") + alarm;
    }
  }

  private record Got(long number, long upNanos, String action, long heldMs, boolean urgent) {}

  /** The destination that never fails, by which time is judged. */
  static final String WITNESS = "witness";

  static final String RECORD = "record";

  /** The pager that selects one unit, and the one that gets the other two by {@code otherwise}. */
  static final String UNIT = "unit-0";

  static final String REST = "rest";

  /** For a high-priority alarm that is not held, from its ACK to a pager that works. */
  private static final Duration URGENT = Duration.ofSeconds(2);

  private record Route(int node, boolean split) {}

  private final Duration longestHold;
  private final Duration allowed;
  private final Map<Id, Route> routes = new HashMap<>();
  private final Map<Id, Long> acknowledged = new HashMap<>();
  private final Map<String, Map<Id, Got>> firsts = new TreeMap<>();
  private final Set<Id> rejectedByNurseCall = new HashSet<>();
  private final List<String> falseRecords = new ArrayList<>();
  private long worstUrgentNanos;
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
              bridgedADowntime ? 0 : Long.parseLong(Hl7.value(message, "ALG_HELD_MS")),
              Hl7.value(message, "68484").equals("PH")
                  && Hl7.value(message, "ALG_ACTION").equals("forwarded"));
      Id id = Id.of(controlId);
      if (firsts.get(destination).putIfAbsent(id, got) != null) {
        repeats++;
        witnessedRepeats += destination.equals(WITNESS) ? 1 : 0;
        lateRepeats +=
            !id.isEnd() && firsts.get(destination).containsKey(new Id(id.alarm(), true)) ? 1 : 0;
      }
    }
  }

  static String unitOf(int alarm) {
    return "U" + alarm % 3;
  }

  /** Nurse call will never take it, so it is not owed there. */
  synchronized void rejected(Id id) {
    rejectedByNurseCall.add(id);
  }

  /** Compares what a gateway's ledger calls delivered with what the destinations accepted (S13). */
  synchronized void compareWithLedger(Connection ledger) throws SQLException {
    try (ledger;
        Statement statement = ledger.createStatement();
        ResultSet rows =
            statement.executeQuery(
                "SELECT o.destination, r.message FROM outbox o JOIN report r ON r.alarm_id = o.alarm_id AND r.sequence = o.sequence WHERE o.state = 'delivered'")) {
      int compared = 0;
      while (rows.next()) {
        String controlId = Hl7.field(new String(rows.getBytes(2), UTF_8), "MSH", 10);
        if (controlId.matches("[SE]\\d+")) {
          recordedAsDelivered(rows.getString(1), Id.of(controlId));
          compared++;
        }
      }
      assertThat(compared).as("deliveries in the ledger").isPositive();
    }
  }

  synchronized void recordedAsDelivered(String destination, Id id) {
    if (!firsts.get(destination).containsKey(id)) {
      falseRecords.add(id + " is falsely recorded as delivered to " + destination);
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
                            && isFor(destination, id)
                            && !(destination.equals(Receivers.NURSE_CALL)
                                && rejectedByNurseCall.contains(id))
                            && (destination.equals(RECORD) || !endedInItsHold(id.alarm())))
                .forEach(id -> lost.add(id + " never reached " + destination)));
    return lost;
  }

  synchronized List<String> findings() {
    List<String> findings = lost();
    findings.addAll(overtakings(false));
    findings.addAll(falseRecords);
    for (String pager : List.of(WITNESS, UNIT, REST)) {
      firsts
          .getOrDefault(pager, Map.of())
          .forEach(
              (id, got) -> {
                long nanos =
                    got.urgent() && !id.isEnd()
                        ? got.upNanos() - acknowledged.getOrDefault(id, got.upNanos())
                        : 0;
                worstUrgentNanos = Math.max(worstUrgentNanos, nanos);
                if (nanos > URGENT.toNanos()) {
                  findings.add(id + " was slow to " + pager + ": " + nanos / 1_000_000 + " ms");
                }
                if (!isFor(pager, id)) {
                  findings.add(id + " went to the wrong unit's pager");
                }
              });
    }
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
    return "%d findings; %d messages acknowledged, %d accepted, %d of them repeats (%d of a start after its end); %d ends overtook through another node in an outage; alarms %s; longest hold %d ms, longest way %d ms, and %d ms for an urgent alarm"
        .formatted(
            findings().size(),
            acknowledged.size(),
            arrivals,
            repeats,
            lateRepeats,
            overtakings(true).size(),
            actions(),
            worstHeldMs,
            worstNanos / 1_000_000,
            worstUrgentNanos / 1_000_000);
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

  private static boolean isFor(String destination, Id id) {
    return !destination.equals(unitOf(id.alarm()).equals("U0") ? REST : UNIT);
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
