package org.alarmgate.gateway.lifecycle;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Decision;
import org.alarmgate.alarm.Motion;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Phase;
import org.alarmgate.gateway.runtime.MessageIds;
import org.alarmgate.gateway.runtime.Meters;
import org.alarmgate.hl7.encode.Pcd04Writer;

/** The messages of one alarm that wait to be passed on, and the outcome of the last that was. */
final class AlarmMessages {
  private final AlarmMessage first;
  private final long arrivedNanos;
  private final Clock clock;
  private final Meters meters;
  private final List<AlarmMessage> waiting = new ArrayList<>();
  private Optional<Outcome> last = Optional.empty();
  private Alarm latest;
  private int sequence;
  private boolean over;

  /** It has no message, not even {@code first}, until that is added or an outcome resumed. */
  AlarmMessages(AlarmMessage first, long arrivedNanos, Clock clock, Meters meters) {
    this.first = first;
    this.arrivedNanos = arrivedNanos;
    this.clock = clock;
    this.meters = meters;
    this.latest = first.alarm();
  }

  void add(AlarmMessage message) {
    waiting.add(message);
    latest = message.alarm();
    sequence = message.sequence();
    over |= latest.isOver();
  }

  /** Goes on from the last outcome of an earlier run. */
  void resume(Outcome outcome) {
    last = Optional.of(outcome);
    latest = outcome.alarm();
    sequence = outcome.sequence();
    over = outcome.end().isPresent() || latest.phase().isMomentary();
  }

  /**
   * Gives each waiting message its outcome, in order. None waits afterwards.
   *
   * @param age of the alarm, which is its delay if these are its first outcomes
   */
  List<Decision> decide(
      Assessment assessment, Action action, Duration held, Optional<Motion> motion, Duration age) {
    List<Decision> decisions = new ArrayList<>();
    for (AlarmMessage message : waiting) {
      Outcome outcome =
          new Outcome(
              first.alarmId(),
              message.sequence(),
              message.alarm(),
              first.time(),
              last.flatMap(Outcome::end).or(message::endTime),
              assessment,
              action,
              held,
              decisionTime(),
              last.map(Outcome::motion).orElse(motion));
      if (last.isEmpty()) {
        meters.decided(outcome, age.toNanos());
      }
      decisions.add(
          new Decision(
              message, outcome, last.filter(before -> repeats(before, outcome)).isEmpty()));
      last = Optional.of(outcome);
    }
    waiting.clear();
    return decisions;
  }

  /** A message of the gateway's own, which changes nothing but the verdict. None may be waiting. */
  Decision revise(Assessment assessment) {
    Outcome before = last.orElseThrow();
    Alarm alarm = over ? latest : latest.as(Phase.UPDATE);
    AlarmMessage message =
        new AlarmMessage(
            first.alarmId(),
            ++sequence,
            clock.instant(),
            alarm,
            Pcd04Writer.write(alarm, MessageIds.random(), OffsetDateTime.now(clock)),
            true);
    waiting.add(message);
    Outcome outcome =
        decide(assessment, before.action(), before.held(), before.motion(), Duration.ZERO)
            .get(0)
            .outcome();
    meters.count("late.verdicts", "Verdicts on alarms that had gone out unscored");
    return new Decision(message, outcome, true);
  }

  AlarmMessage first() {
    return first;
  }

  long arrivedNanos() {
    return arrivedNanos;
  }

  LocalDateTime localArrival() {
    return LocalDateTime.ofInstant(first.receivedAt(), clock.getZone());
  }

  Alarm latest() {
    return latest;
  }

  int nextSequence() {
    return sequence + 1;
  }

  boolean isOver() {
    return over;
  }

  boolean hasWaiting() {
    return !waiting.isEmpty();
  }

  boolean hasOutcome() {
    return last.isPresent();
  }

  /** What was done with the first message, which the later ones report too. */
  Action action() {
    return last.map(Outcome::action).orElse(Action.FORWARDED);
  }

  Duration held() {
    return last.map(Outcome::held).orElse(Duration.ZERO);
  }

  /**
   * In a later millisecond than the last, since an EHR can tell two Provenances apart only by their
   * times. A clock that has been set back by a second or more is followed.
   */
  private Instant decisionTime() {
    Instant now = clock.instant();
    return last.map(before -> before.decidedAt().truncatedTo(ChronoUnit.MILLIS).plusMillis(1))
        .filter(next -> next.isAfter(now) && next.isBefore(now.plusSeconds(1)))
        .orElse(now);
  }

  private static boolean repeats(Outcome before, Outcome now) {
    return now.alarm().phase() == Phase.CONTINUE
        && now.alarm().priority() == before.alarm().priority()
        && now.alarm().state() == before.alarm().state()
        && now.assessment().verdict() == before.assessment().verdict();
  }
}
