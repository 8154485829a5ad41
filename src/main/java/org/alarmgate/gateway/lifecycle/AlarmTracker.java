package org.alarmgate.gateway.lifecycle;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.HoldEvent;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.alarm.StorageException;
import org.alarmgate.alarm.StoredAlarm;
import org.alarmgate.feed.BedKey;
import org.alarmgate.feed.Census;
import org.alarmgate.feed.Item;
import org.alarmgate.gateway.runtime.EventLoop;
import org.alarmgate.gateway.runtime.Meters;
import org.alarmgate.policy.Situation;

/**
 * Takes each alarm message to its alarm's {@link AlarmStateMachine}, and applies the rules that
 * span alarms. Every method runs on the event loop.
 */
public final class AlarmTracker {
  /**
   * Keep-alives come every few seconds; after this much silence a sender has stopped using them.
   */
  public static final Duration KEEP_ALIVE_MEMORY = Duration.ofMinutes(5);

  /** How often {@link #releaseOverdue} is to be called. */
  public static final Duration OVERDUE_PERIOD = Duration.ofMillis(500);

  /** And {@link #expire}. */
  public static final Duration EXPIRY_PERIOD = Duration.ofSeconds(30);

  /** The reason of an alarm that a sweep has found. */
  public static final String UNDECIDED = "the gateway left it undecided";

  private static final String STOPPING = "the gateway is stopping";

  /**
   * Beyond this many alarms in memory, some are forgotten: ended ones before active ones, and
   * oldest first.
   */
  private static final long MAX_REMEMBERED =
      Math.min(200_000, Runtime.getRuntime().maxMemory() >> 12);

  private static final String KEEP_ALIVES = "its monitor sends keep-alives";

  /** Makes trackers that differ only in their thread and their store. */
  @FunctionalInterface
  public interface Factory {
    AlarmTracker create(EventLoop loop, AlarmStore store);
  }

  private final EventLoop loop;
  private final AlarmStore store;
  private final ScoringService scoring;
  private final HoldPolicy policy;
  private final Census census;
  private final Clock clock;
  private final Meters meters;
  private final Map<BedKey, BedAlarms> beds = new LinkedHashMap<>();
  private final Map<String, Long> keepAliveNanos = new HashMap<>();

  /** The alarms that had messages waiting when last looked at, and since when. */
  private final Map<AlarmStateMachine, Long> waiting = new LinkedHashMap<>();

  private boolean stopping;
  private long addedSinceSweep;

  public AlarmTracker(
      EventLoop loop,
      AlarmStore store,
      ScoringService scoring,
      HoldPolicy policy,
      Census census,
      Clock clock,
      Meters meters) {
    this.loop = loop;
    this.store = store;
    this.scoring = scoring;
    this.policy = policy;
    this.census = census;
    this.clock = clock;
    this.meters = meters;
  }

  /** What a new tracker must be given to {@link #recover}. This may run on any thread. */
  public static <T> T unfinished(BiFunction<Instant, Instant, T> read, Instant now) {
    return read.apply(now.minus(Situation.REPEAT_WINDOW), now.minus(BedAlarms.MEMORY));
  }

  /**
   * Picks up an alarm of the last run. Called for each, oldest first, before any message is taken.
   */
  public void recover(StoredAlarm stored) {
    AlarmStateMachine machine = newMachine(stored.first(), nanosOf(stored.first().receivedAt()));
    machine.recover(stored);
    BedAlarms bed = bed(stored.first().alarm());
    bed.add(machine, machine.arrivedNanos());
    bed.noteMessage(machine, stored.latest().message(), nanosOf(stored.latest().receivedAt()));
  }

  /** Throws {@link StorageException} if the store refuses the message. */
  public void take(Arrival arrival) {
    var unused = take(arrival, UUID.randomUUID(), store::accept);
  }

  /**
   * Likewise, for a caller that stores the message in its own way.
   *
   * @param newId of the alarm, if the message opens one
   * @param accept stands in for {@link AlarmStore#accept}
   * @return false for a resend, which is not stored
   */
  public boolean take(Arrival arrival, UUID newId, Consumer<AlarmMessage> accept) {
    return route(arrival, newId, accept, machine -> machine.score(arrival)).isPresent();
  }

  /**
   * Takes a message of the past, for a what-if. Nothing is scored.
   *
   * @param opened is given a new alarm, to {@link AlarmStateMachine#replay} its events
   * @return the message's alarm
   */
  public Optional<AlarmStateMachine> replay(Arrival arrival, Consumer<AlarmStateMachine> opened) {
    return route(arrival, UUID.randomUUID(), store::accept, opened);
  }

  private Optional<AlarmStateMachine> route(
      Arrival arrival,
      UUID newId,
      Consumer<AlarmMessage> accept,
      Consumer<AlarmStateMachine> opened) {
    if (++addedSinceSweep > MAX_REMEMBERED / 4) {
      expire();
    }
    Alarm alarm = arrival.alarm();
    BedAlarms bed = bed(alarm);
    if (bed.isResend(arrival)) {
      meters.received("resend");
      return Optional.empty();
    }
    Optional<AlarmStateMachine> known = bed.find(alarm);
    AlarmMessage message =
        new AlarmMessage(
            known.map(AlarmStateMachine::id).orElse(newId),
            known.map(AlarmStateMachine::nextSequence).orElse(1),
            arrival.at(),
            withPatient(alarm, known),
            arrival.message(),
            arrival.readable());
    try {
      accept.accept(message);
    } catch (StorageException e) {
      // What the bed has waiting must not be overtaken (S7).
      bed.machines().forEach(machine -> machine.releaseNow("the gateway cannot store alarms"));
      store.forwardUnstored(message);
      throw e;
    }
    AlarmStateMachine machine = known.orElseGet(() -> newMachine(message, arrival.nanos()));
    if (known.isPresent()) {
      bed.noteMessage(machine, arrival.message(), arrival.nanos());
      machine.onMessage(message, arrival);
    } else {
      bed.add(machine, arrival.nanos());
      bed.noteMessage(machine, arrival.message(), arrival.nanos());
      if (keepAliveNanos.containsKey(alarm.origin().sender())) {
        machine.forbidHold(KEEP_ALIVES);
      }
      waiting.put(machine, arrival.nanos());
      machine.start(bed.count(alarm.kind(), arrival.nanos()));
      opened.accept(machine);
    }
    if (stopping) {
      machine.releaseNow(STOPPING);
    }
    if (!machine.isReleased()) {
      waiting.put(machine, arrival.nanos());
    }
    return Optional.of(machine);
  }

  private AlarmStateMachine newMachine(AlarmMessage first, long arrivedNanos) {
    return new AlarmStateMachine(
        new AlarmMessages(first, arrivedNanos, clock, meters), loop, scoring, policy, store);
  }

  /** S10: a monitor that sends keep-alives may be silent on the strength of our ACKs. */
  public void take(Item.KeepAlive keepAlive) {
    String sender = keepAlive.origin().sender();
    if (keepAlive.stopping()) {
      keepAliveNanos.remove(sender);
    } else if (keepAliveNanos.put(sender, loop.nanos()) == null) {
      machines()
          .filter(machine -> machine.latest().origin().sender().equals(sender))
          .forEach(machine -> machine.forbidHold(KEEP_ALIVES));
    }
  }

  /** Lets every waiting message go, and holds no more. */
  public void stop() {
    stopping = true;
    machines().forEach(machine -> machine.releaseNow(STOPPING));
  }

  /** The alarms that have not ended: the held ones, then by priority, then the newest. */
  public ActiveAlarms active() {
    long now = loop.nanos();
    return ActiveAlarms.of(beds.values().stream().flatMap(bed -> bed.active(now)), 0);
  }

  /**
   * Forwards, unscored, whatever has been left waiting past its limit. Only a fault in this program
   * can do that (S2, S4).
   *
   * @return how many
   */
  public int releaseOverdue() {
    waiting.keySet().removeIf(AlarmStateMachine::isReleased);
    List<AlarmStateMachine> overdue =
        waiting.entrySet().stream()
            .filter(each -> each.getKey().isOverdue(each.getValue()))
            .map(Map.Entry::getKey)
            .toList();
    overdue.forEach(machine -> machine.abandon(UNDECIDED));
    return overdue.size();
  }

  /** The alarms whose messages are waiting for a verdict or for the end of a hold. */
  public Set<UUID> waitingIds() {
    return waiting.keySet().stream()
        .filter(machine -> !machine.isReleased())
        .map(AlarmStateMachine::id)
        .collect(Collectors.toSet());
  }

  public boolean release(UUID alarmId) {
    Optional<AlarmStateMachine> held =
        machines().filter(machine -> machine.id().equals(alarmId) && machine.isHeld()).findFirst();
    held.ifPresent(machine -> machine.forbidHold(HoldEvent.BY_HAND));
    return held.isPresent();
  }

  /** Sees to it that an alarm is not held, now or later. */
  public void forbidHold(UUID alarmId, String cause) {
    forbidHolds(alarmId::equals, cause);
  }

  /** Likewise, for several. */
  public void forbidHolds(Predicate<UUID> which, String cause) {
    waiting.keySet().stream()
        .filter(machine -> which.test(machine.id()) && !machine.isReleased())
        .toList()
        .forEach(machine -> machine.forbidHold(cause));
  }

  public long heldCount() {
    return waiting.keySet().stream().filter(AlarmStateMachine::isHeld).count();
  }

  public void expire() {
    long now = loop.nanos();
    beds.values().removeIf(bed -> bed.expire(now));
    addedSinceSweep = 0;
    waiting.keySet().removeIf(AlarmStateMachine::isReleased);
    long excess = forgetOldest(machines().count() - MAX_REMEMBERED, false);
    var unused = forgetOldest(excess, true);
    keepAliveNanos.values().removeIf(heard -> now - heard > KEEP_ALIVE_MEMORY.toNanos());
  }

  /** Gives how many are still too many. */
  private long forgetOldest(long tooMany, boolean alsoActive) {
    long excess = tooMany;
    for (Iterator<BedAlarms> oldest = beds.values().iterator(); excess > 0 && oldest.hasNext(); ) {
      BedAlarms bed = oldest.next();
      excess -= bed.size();
      if (bed.forgetReleased(alsoActive)) {
        oldest.remove();
      }
      excess += bed.size();
    }
    return excess;
  }

  /**
   * ADT completes what a monitor knows of its patient. One that knows none gets the one that was in
   * its bed when the alarm began.
   */
  private Alarm withPatient(Alarm alarm, Optional<AlarmStateMachine> known) {
    Origin origin = alarm.origin();
    Patient patient = origin.patient();
    Optional<Patient> before = known.map(machine -> machine.latest().origin().patient());
    if (patient.isKnown()) {
      patient = census.identified(origin);
      // After a discharge, ADT knows no more.
      patient =
          patient.equals(origin.patient()) && before.isPresent()
              ? before.get().with(patient)
              : patient;
    } else if (origin.bed().isKnown()) {
      patient = before.orElseGet(() -> census.patientIn(origin.bed()));
    }
    return alarm.with(
        new Origin(origin.sender(), origin.device(), origin.bed(), patient), alarm.source());
  }

  private Stream<AlarmStateMachine> machines() {
    return beds.values().stream().flatMap(BedAlarms::machines);
  }

  private BedAlarms bed(Alarm alarm) {
    return beds.computeIfAbsent(BedKey.of(alarm.origin()), key -> new BedAlarms(store::forget));
  }

  /** The monotonic clock does not survive a restart, so the wall clock has to stand in, once. */
  private long nanosOf(Instant time) {
    long ageMillis = Math.max(0, clock.millis() - time.toEpochMilli());
    return loop.nanos() - TimeUnit.MILLISECONDS.toNanos(ageMillis);
  }
}
