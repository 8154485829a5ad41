package org.alarmgate.gateway.lifecycle;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmMessage;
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

  private static final String STOPPING = "the gateway is stopping";

  /** Beyond this many alarms in memory, those that wait for nothing are forgotten, oldest first. */
  private static final long MAX_REMEMBERED =
      Math.min(200_000, Runtime.getRuntime().maxMemory() >> 14);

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

  /**
   * Picks up the alarms of the last run. Called before any message is taken.
   *
   * @return what each one's last message said
   */
  public List<Alarm> recover(StoredAlarm.Source source) {
    Instant now = clock.instant();
    List<Alarm> found = new ArrayList<>();
    for (StoredAlarm stored :
        source.unfinished(now.minus(Situation.REPEAT_WINDOW), now.minus(BedAlarms.MEMORY))) {
      AlarmMessage latest = stored.latest();
      AlarmStateMachine machine = newMachine(stored.first(), nanosOf(stored.first().receivedAt()));
      machine.recover(stored);
      BedAlarms bed = bed(stored.first().alarm());
      bed.add(machine, machine.arrivedNanos());
      bed.noteMessage(machine, latest.message(), nanosOf(latest.receivedAt()));
      found.add(latest.alarm());
    }
    return found;
  }

  /** Returns once the message is stored; throws {@link StorageException} if it is not (S1). */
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
      machine.start(bed.count(alarm.kind(), arrival.nanos()));
      opened.accept(machine);
    }
    if (stopping) {
      machine.releaseNow(STOPPING);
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

  public List<ActiveAlarm> active() {
    long now = loop.nanos();
    return beds.values().stream().flatMap(bed -> bed.active(now)).toList();
  }

  public boolean release(UUID alarmId) {
    Optional<AlarmStateMachine> held =
        machines().filter(machine -> machine.id().equals(alarmId) && machine.isHeld()).findFirst();
    held.ifPresent(machine -> machine.forbidHold("it was released by hand"));
    return held.isPresent();
  }

  /** Sees to it that an alarm is not held, now or later. */
  public void forbidHold(UUID alarmId, String cause) {
    machines()
        .filter(machine -> machine.id().equals(alarmId) && !machine.isReleased())
        .findFirst()
        .ifPresent(machine -> machine.forbidHold(cause));
  }

  public long heldCount() {
    return machines().filter(AlarmStateMachine::isHeld).count();
  }

  public void expire() {
    long now = loop.nanos();
    beds.values().removeIf(bed -> bed.expire(now));
    addedSinceSweep = 0;
    long excess = machines().count() - MAX_REMEMBERED;
    for (Iterator<BedAlarms> oldest = beds.values().iterator(); excess > 0 && oldest.hasNext(); ) {
      BedAlarms bed = oldest.next();
      if (bed.machines().allMatch(AlarmStateMachine::isReleased)) {
        excess -= bed.machines().count();
        oldest.remove();
      }
    }
    keepAliveNanos.values().removeIf(heard -> now - heard > KEEP_ALIVE_MEMORY.toNanos());
  }

  /** A monitor that knows no patient gets the one that ADT had in its bed when the alarm began. */
  private Alarm withPatient(Alarm alarm, Optional<AlarmStateMachine> known) {
    Origin origin = alarm.origin();
    if (origin.patient().isKnown() || !origin.bed().isKnown()) {
      return alarm;
    }
    Patient patient =
        known
            .map(machine -> machine.latest().origin().patient())
            .orElseGet(() -> census.patientIn(origin.bed()));
    return alarm.with(
        new Origin(origin.sender(), origin.device(), origin.bed(), patient), alarm.source());
  }

  private Stream<AlarmStateMachine> machines() {
    return beds.values().stream().flatMap(BedAlarms::machines);
  }

  private BedAlarms bed(Alarm alarm) {
    return beds.computeIfAbsent(BedKey.of(alarm.origin()), key -> new BedAlarms());
  }

  /** The monotonic clock does not survive a restart, so the wall clock has to stand in, once. */
  private long nanosOf(Instant time) {
    long ageMillis = Math.max(0, clock.millis() - time.toEpochMilli());
    return loop.nanos() - TimeUnit.MILLISECONDS.toNanos(ageMillis);
  }
}
