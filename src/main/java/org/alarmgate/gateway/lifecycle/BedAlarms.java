package org.alarmgate.gateway.lifecycle;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Mdc;
import org.alarmgate.gateway.runtime.MessageIds;
import org.alarmgate.policy.Situation;

/** The recent alarms of one bed, and which of them a message belongs to. On the event loop. */
public final class BedAlarms {
  /** A monitor that missed our ACK sends the same bytes again well within this. */
  private static final Duration RESEND_WINDOW = Duration.ofSeconds(60);

  /** An alarm with no end counts as still sounding for this long after its last message. */
  private static final Duration SOUNDING = Duration.ofSeconds(60);

  /** An alarm with no end is forgotten after this; a later message then starts a new one. */
  public static final Duration MEMORY = Duration.ofHours(24);

  private static final int MAX_ALARMS = 200;

  private static final class Entry {
    private final AlarmStateMachine machine;
    private byte[] digest = {};
    private long lastNanos;

    /** A new start of the same condition has taken its place. */
    private boolean superseded;

    Entry(AlarmStateMachine machine) {
      this.machine = machine;
    }
  }

  /** Newest first. */
  private final Deque<Entry> entries = new ArrayDeque<>(2);

  private final Consumer<UUID> forgotten;

  BedAlarms(Consumer<UUID> forgotten) {
    this.forgotten = forgotten;
  }

  /** Never by MSH-10 alone, which some senders reuse; and a message with no time may well recur. */
  boolean isResend(Arrival arrival) {
    if (arrival.alarm().time().isEmpty() && arrival.report().sentAt().isEmpty()) {
      return false;
    }
    byte[] digest = MessageIds.digest(arrival.message());
    Optional<Entry> same =
        entries.stream()
            .filter(
                e ->
                    !e.superseded
                        && arrival.nanos() - e.lastNanos < RESEND_WINDOW.toNanos()
                        && Arrays.equals(e.digest, digest))
            .findFirst();
    // A monitor that gets only NAKs goes on for as long as the disk fails.
    same.ifPresent(e -> e.lastNanos = Math.max(e.lastNanos, arrival.nanos()));
    return same.isPresent();
  }

  /** The alarm that a message goes on about; empty when it tells of a new one. */
  Optional<AlarmStateMachine> find(Alarm message) {
    if (message.phase().opens()) {
      return Optional.empty();
    }
    // After its end, only a further end or reset still belongs to an alarm.
    List<Entry> candidates =
        entries.stream()
            .filter(e -> mayContinue(e.machine.latest(), message))
            .filter(e -> !e.machine.isOver() || message.phase().closes())
            .toList();
    Optional<Entry> byId =
        candidates.stream()
            .filter(
                e ->
                    !message.id().value().isEmpty()
                        && e.machine.latest().id().value().equals(message.id().value()))
            .filter(
                e ->
                    sameCondition(e.machine.latest(), message)
                        || (message.id().isReference() && !message.phase().closes()))
            .findFirst();
    if (byId.isPresent() || message.id().isReference()) {
      return byId.map(e -> e.machine);
    }
    // With no reference, OBR-3 is only this message's own number, and the condition has to tell.
    return candidates.stream()
        .filter(e -> sameCondition(e.machine.latest(), message))
        .findFirst()
        .map(e -> e.machine);
  }

  /** Adds a new alarm, and lets go of those held that it gives cause to (S4). */
  void add(AlarmStateMachine machine, long nowNanos) {
    Alarm alarm = machine.latest();
    for (Entry entry : entries) {
      Alarm other = entry.machine.latest();
      // Two parameters out of their limits are as telling as two kinds.
      boolean otherKind =
          other.kind() != alarm.kind()
              || (alarm.kind().isLimit()
                  && !other.source().code().id().equals(alarm.source().code().id()));
      boolean sameId = other.id().value().equals(alarm.id().value());
      entry.superseded |= sameCondition(other, alarm) && !alarm.phase().closes();
      // A second start under one id, or an end that matched nothing, must not overtake a held
      // start.
      if (otherKind
          || sameId
          || alarm.phase().closes()
          || alarm.priority().isAbove(other.priority())) {
        entry.machine.forbidHold();
      }
      if (otherKind
          && !entry.superseded
          && !entry.machine.isOver()
          && nowNanos - entry.lastNanos < SOUNDING.toNanos()) {
        if (nowNanos - entry.machine.arrivedNanos() < SOUNDING.toNanos()) {
          machine.forbidHold();
        } else {
          // Only its repeats show that it still sounds, and the ledger does not keep those.
          machine.forbidHold("another alarm is sounding on this bed");
        }
      }
    }
    entries.addFirst(new Entry(machine));
    if (entries.size() > MAX_ALARMS) {
      evict();
    }
  }

  /** Notes an alarm's latest message. */
  void noteMessage(AlarmStateMachine machine, byte[] message, long nanos) {
    Entry entry = entries.stream().filter(e -> e.machine.equals(machine)).findFirst().orElseThrow();
    entry.digest = MessageIds.digest(message);
    entry.lastNanos = nanos;
  }

  /** How many alarms of a kind began within the policy's window. */
  int count(Kind kind, long nowNanos) {
    return (int)
        machines()
            .filter(
                e ->
                    e.latest().kind() == kind
                        && nowNanos - e.arrivedNanos() <= Situation.REPEAT_WINDOW.toNanos())
            .count();
  }

  /** One that will have no end counts while it may still be sounding. */
  Stream<ActiveAlarm> active(long nowNanos) {
    return entries.stream()
        .filter(
            e ->
                e.machine.isHeld()
                    || (!e.superseded
                        && (!e.machine.isOver()
                            || (e.machine.latest().phase().isMomentary()
                                && nowNanos - e.lastNanos < SOUNDING.toNanos()))))
        .map(e -> e.machine.view(Duration.ofNanos(nowNanos - e.lastNanos)));
  }

  Stream<AlarmStateMachine> machines() {
    return entries.stream().map(entry -> entry.machine);
  }

  /** Forgets what no message or rule can still refer to; true if nothing is left. */
  boolean expire(long nowNanos) {
    return forget(
        e ->
            e.machine.isReleased()
                && nowNanos - e.lastNanos
                    > (e.machine.isOver() ? Situation.REPEAT_WINDOW : MEMORY).toNanos());
  }

  /** Forgets the alarms that have ended, and if {@code alsoActive} all that wait for nothing. */
  boolean forgetReleased(boolean alsoActive) {
    return forget(
        e -> e.machine.isReleased() && (alsoActive || e.superseded || e.machine.isOver()));
  }

  int size() {
    return entries.size();
  }

  private boolean forget(Predicate<Entry> which) {
    entries.stream().filter(which).forEach(e -> forgotten.accept(e.machine.id()));
    entries.removeIf(which);
    return entries.isEmpty();
  }

  /** The oldest of those that matter least: an active alarm still has pages to cancel. */
  private void evict() {
    Entry least = entries.getLast();
    for (Iterator<Entry> newer = entries.descendingIterator(); newer.hasNext(); ) {
      Entry entry = newer.next();
      if (importance(entry) < importance(least) && !entry.equals(entries.getFirst())) {
        least = entry;
      }
    }
    least.machine.releaseNow("its bed has too many alarms");
    var unused = forget(least::equals);
  }

  private static int importance(Entry entry) {
    return entry.machine.isOver() ? 0 : entry.superseded ? 1 : 2;
  }

  private static boolean mayContinue(Alarm earlier, Alarm message) {
    return earlier.kind() == message.kind()
        && earlier.origin().sender().equals(message.origin().sender())
        && !earlier.origin().patient().contradicts(message.origin().patient());
  }

  private static boolean sameCondition(Alarm a, Alarm b) {
    int number = Mdc.eventNumber(a.event());
    boolean sameEvent =
        number != 0
            ? number == Mdc.eventNumber(b.event())
            : a.event().id().equals(b.event().id()) && a.event().name().equals(b.event().name());
    // A limit event does not say of what; its source and its place in the monitor do.
    boolean sameSource =
        a.id().branch().equals(b.id().branch())
            && (a.source().code().isEmpty()
                || b.source().code().isEmpty()
                || a.source().code().id().equals(b.source().code().id()));
    return sameEvent && (a.kind().isArrhythmia() || sameSource);
  }
}
