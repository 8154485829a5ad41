package org.alarmgate.gateway.lifecycle;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.HoldEvent;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.StoredAlarm;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.gateway.runtime.EventLoop;
import org.alarmgate.policy.Rule;
import org.alarmgate.policy.Situation;
import org.alarmgate.signal.Waveform;

/**
 * The life of one alarm: its verdict, its hold, its release, and its later messages. Its messages
 * wait in order while it is scored or held, and leave together (S7). Every method runs on the event
 * loop.
 *
 * <pre>
 * SCORING ── the policy holds it ──► HELD ── limit, end, or a cause to release ──┐
 *    │   └── the policy does not ────────────────────────────────────────────────┤
 *    ▼ a cause not to hold it                                                    ▼
 * SCORING_WITHOUT_HOLD ── verdict ─────────────────────────────────────────► RELEASED
 *                                                                              ▲ │
 *                                  RESCORING ── new verdict ───────────────────┘ │
 *                                      ▲── a later message of a likely-false ────┘
 * </pre>
 *
 * <p>Beside that, the bed is watched for {@link HoldEvent}s for as long as the longest hold could
 * last. That is done whether the alarm is held or not, so that a what-if can tell what a hold would
 * have done.
 */
public final class AlarmStateMachine {
  /** What the alarm's messages are waiting for. */
  private enum State {
    /** The first verdict. */
    SCORING,
    /** The first verdict, after which they go on whatever it is. */
    SCORING_WITHOUT_HOLD,
    /** The end of the hold. */
    HELD,
    /** A verdict on the newest signal, so that no message says "likely false" on old evidence. */
    RESCORING,
    /** Nothing: all have been passed on. */
    RELEASED
  }

  /** Whether the bed is watched for hold events. */
  private enum Watch {
    OPEN,
    /** Open, but new signal is being scored, and the next look waits for that. */
    AWAITING_VERDICT,
    /** No later event could matter to any hold. */
    CLOSED
  }

  /** How often the bed is looked at during a hold, or while an end waits for signal. */
  private static final Duration FAST_POLL = Duration.ofMillis(200);

  /** And otherwise, for a limit alarm's trend. An arrhythmia is left alone until its end. */
  private static final Duration SLOW_POLL = Duration.ofSeconds(1);

  /** Timers that are this late will not come: on the one thread, they would have run first. */
  private static final Duration OVERDUE = Duration.ofSeconds(1);

  private final AlarmMessages messages;
  private final SignalWindow signal;
  private final EventLoop loop;
  private final ScoringService scoring;
  private final HoldPolicy policy;
  private final AlarmStore store;

  private State state = State.SCORING;
  private Watch watch = Watch.OPEN;

  /** The gravest so far. */
  private Assessment assessment;

  /** The one that the messages carry. It catches up only where a message has waited for that. */
  private Assessment reported;

  private Optional<Rule> rule = Optional.empty();
  private int repeat = 1;
  private long latestPoll;

  AlarmStateMachine(
      AlarmMessages messages,
      EventLoop loop,
      ScoringService scoring,
      HoldPolicy policy,
      AlarmStore store) {
    this.messages = messages;
    this.signal = scoring.window(messages.first(), loop::nanos);
    this.loop = loop;
    this.scoring = scoring;
    this.policy = policy;
    this.store = store;
    this.assessment = scoring.unscored("the gateway stopped before a verdict");
    this.reported = assessment;
  }

  // 1. The first message and its verdict.

  /** Takes the first message. {@code count} is its number among its kind on the bed (S5). */
  void start(int count) {
    repeat = count;
    messages.add(messages.first());
  }

  /** Gets the first verdict, within the scoring deadline. */
  void score(Arrival arrival) {
    new FirstVerdict(
            id(),
            arrival,
            signal,
            scoring,
            loop,
            verdict -> onVerdict(arrival, verdict),
            this::onLateVerdict)
        .start();
  }

  /** The alarm has gone out unscored. Its record and its later messages get the verdict. */
  private void onLateVerdict(Assessment verdict) {
    assessment = verdict;
    reported = verdict;
    store.revise(messages.revise(verdict), signal.takeStrip());
    store.note(id(), new HoldEvent(HoldEvent.Type.VERDICT_CHANGED, age(), verdict, ""));
  }

  private void onVerdict(Arrival arrival, Assessment verdict) {
    assessment = verdict;
    if (isLimit()) {
      // A sustain delay needs no verdict, but a fault of ours or of the message forwards (S2).
      Optional<String> cause =
          verdict.isFault()
              ? Optional.of(verdict.reason())
              : arrival.report().unscoredReason().or(signal::urgency);
      cause.ifPresent(this::forbidHold);
    } else if (verdict.verdict() == Verdict.UNSCORED) {
      watch = Watch.CLOSED;
      holdOrRelease();
      return;
    }
    raise(HoldEvent.Type.SCORED, "");
    poll();
  }

  // 2. The hold.

  private void holdOrRelease() {
    if (!isScoring()) {
      return;
    }
    reported = assessment;
    if (state == State.SCORING) {
      rule =
          policy.ruleFor(
              new Situation(
                  messages.first().alarm(), assessment.verdict(), repeat, messages.localArrival()));
    }
    if (rule.isPresent()
        && age().compareTo(rule.get().hold()) < 0
        && store.hold(id(), rule.get())) {
      state = State.HELD;
      loop.at(arrivedNanos() + rule.get().hold().toNanos(), this::forbidHold);
      store.keepStrip(id(), signal.strip());
    } else {
      release();
    }
  }

  /** Ends the hold now, or sees to it that there will be none (S4). */
  void forbidHold() {
    if (state == State.SCORING) {
      state = State.SCORING_WITHOUT_HOLD;
    } else if (state == State.HELD) {
      endHold(Action.DELAYED);
    }
  }

  /**
   * Likewise, for a cause that the stored messages do not show, and which is therefore recorded.
   */
  void forbidHold(String cause) {
    if (isWatching() || state == State.HELD) {
      watch = Watch.CLOSED;
      raise(HoldEvent.Type.HOLD_FORBIDDEN, cause);
    } else {
      forbidHold();
    }
  }

  /** Acts on an event, and only then records it: the alarm must not wait for its record. */
  private void raise(HoldEvent.Type type, String cause) {
    HoldEvent event = new HoldEvent(type, age(), assessment, cause);
    apply(type);
    store.note(id(), event);
  }

  private void apply(HoldEvent.Type event) {
    switch (event) {
      case SCORED -> holdOrRelease();
      case HOLD_FORBIDDEN -> forbidHold();
      case VERDICT_CHANGED -> {
        if (rule.filter(Rule::isSustain).isEmpty()) {
          forbidHold();
        }
      }
      case ENDED -> {
        if (state == State.HELD) {
          endHold(Action.SUPPRESSED);
        } else {
          forbidHold();
        }
      }
    }
  }

  // 3. The release.

  private void endHold(Action action) {
    reported = assessment;
    release(action, age().truncatedTo(ChronoUnit.MILLIS));
  }

  /** Passes on every message without waiting for a verdict. */
  void releaseNow(String cause) {
    if (isScoring() || state == State.HELD) {
      forbidHold(cause);
    }
    if (state != State.RELEASED) {
      release();
    }
  }

  /** Whether its timers have failed. {@code sinceNanos} is when its latest message came. */
  boolean isOverdue(long sinceNanos) {
    long due =
        switch (state) {
          case SCORING, SCORING_WITHOUT_HOLD -> arrivedNanos() + scoring.deadline().toNanos();
          case HELD -> arrivedNanos() + rule.orElseThrow().hold().toNanos();
          case RESCORING -> sinceNanos + scoring.deadline().toNanos();
          case RELEASED -> loop.nanos();
        };
    return loop.nanos() - due > OVERDUE.toNanos();
  }

  /** Passes on every message unscored. */
  void abandon(String reason) {
    assessment = scoring.unscored(reason);
    reported = assessment;
    releaseNow(reason);
  }

  private void release() {
    release(messages.action(), messages.held());
  }

  private void release(Action action, Duration held) {
    state = State.RELEASED;
    List<Waveform> strip =
        !messages.hasOutcome()
            ? signal.takeStrip()
            : isOver() && messages.hasWaiting() ? signal.takeLongerStrip() : List.of();
    store.decide(messages.decide(reported, action, held, signal.motion(), age()), strip);
  }

  // 4. Later messages.

  /** Takes a later message, which has been stored. */
  void onMessage(AlarmMessage message, Arrival arrival) {
    Alarm alarm = message.alarm();
    boolean escalates =
        alarm.priority().isAbove(latest().priority()) || alarm.phase() == Phase.ESCALATE;
    messages.add(message);
    if (escalates) {
      forbidHold();
    }
    arrival.report().unscoredReason().ifPresent(this::forbidHold);
    if (state == State.RELEASED && messages.hasWaiting()) {
      rescoreOrRelease(arrival);
    }
    signal.onMessage(message, arrival.nanos());
    if (!isScoring() && (signal.hasEndMessage() || isLimit())) {
      poll();
    }
  }

  private void rescoreOrRelease(Arrival arrival) {
    if (isOver() || reported.verdict() != Verdict.LIKELY_FALSE) {
      release();
      return;
    }
    if (signal.refresh().isEmpty() && signal.hasNewSignal()) {
      state = State.RESCORING;
      scoring.rescore(signal.nextJob(), loop, arrival.nanos(), this::onRescored);
    } else {
      release();
    }
    signal.free();
  }

  private void onRescored(Assessment verdict) {
    onLaterVerdict(verdict);
    if (state == State.RESCORING) {
      reported = assessment;
      release();
    }
  }

  // 5. Watching the bed.

  /** Looks at the bed now, and again in due time. A later call replaces this one's timer. */
  private void poll() {
    boolean fast = state == State.HELD || signal.hasEndMessage();
    if (!isWatching() || !(fast || isLimit())) {
      return;
    }
    long thisPoll = ++latestPoll;
    loop.after(
        fast ? FAST_POLL : SLOW_POLL,
        () -> {
          if (latestPoll == thisPoll) {
            poll();
          }
        });
    if (watch == Watch.OPEN) {
      checkBed(fast);
    }
    freeSignalIfIdle();
  }

  /** New signal is scored before an end is believed. */
  private void checkBed(boolean scoreNewSignal) {
    Optional<String> unusable = signal.refresh();
    unusable.ifPresent(reason -> assessment = scoring.unscored(reason));
    Optional<String> cause = unusable.or(signal::urgency);
    boolean mayWorsen =
        assessment.verdict() == Verdict.LIKELY_FALSE || assessment.verdict() == Verdict.UNCERTAIN;
    if (cause.isPresent()) {
      forbidHold(cause.get());
    } else if (scoreNewSignal && mayWorsen && signal.hasNewSignal()) {
      watch = Watch.AWAITING_VERDICT;
      scoring.rescore(signal.nextJob(), loop, loop.nanos(), this::onWatchVerdict);
    } else {
      checkEnd();
    }
  }

  private void onWatchVerdict(Assessment verdict) {
    if (watch == Watch.AWAITING_VERDICT) {
      watch = Watch.OPEN;
    }
    onLaterVerdict(verdict);
    checkEnd();
    freeSignalIfIdle();
  }

  private void onLaterVerdict(Assessment verdict) {
    Verdict before = assessment.verdict();
    if (verdict.verdict() == Verdict.UNSCORED || verdict.isGraverThan(assessment)) {
      assessment = verdict;
    }
    if (assessment.verdict() == before || !isWatching()) {
      return;
    }
    if (verdict.isFault()) {
      forbidHold(verdict.reason());
      return;
    }
    // Only a limit alarm's sustain delay outlasts its verdict.
    if (!isLimit()) {
      watch = Watch.CLOSED;
    }
    raise(HoldEvent.Type.VERDICT_CHANGED, "");
  }

  /** An end counts only while the bed's data flows: a failing monitor also says "ended" (S6). */
  private void checkEnd() {
    if (!signal.hasEndMessage() || !isWatching()) {
      return;
    }
    if (signal.confirmsEnd()) {
      watch = Watch.CLOSED;
      raise(HoldEvent.Type.ENDED, "");
    } else if (signal.isOverdueForEnd()) {
      forbidHold("it ended while the bed's data did not flow");
    }
  }

  private void freeSignalIfIdle() {
    if (state != State.HELD && watch != Watch.AWAITING_VERDICT) {
      signal.free();
    }
  }

  // 6. Alarms from the past.

  /** Takes over an alarm from before a restart. What it still owes goes at once, unscored (S2). */
  void recover(StoredAlarm stored) {
    Assessment restarted = scoring.unscored("the gateway restarted");
    state = State.RELEASED;
    watch = Watch.CLOSED;
    assessment = stored.outcome().map(Outcome::assessment).orElse(restarted);
    reported = stored.undecided().isEmpty() ? assessment : restarted;
    stored.outcome().ifPresent(messages::resume);
    stored.undecided().forEach(messages::add);
    if (stored.outcome().isEmpty()) {
      if (stored.holdBegun()) {
        endHold(Action.DELAYED);
      } else {
        release();
      }
      store.note(
          id(),
          new HoldEvent(
              HoldEvent.Type.HOLD_FORBIDDEN, messages.held(), restarted, restarted.reason()));
    } else if (messages.hasWaiting()) {
      release();
    }
  }

  /**
   * Acts on a recorded event in place of the live bed, for a what-if.
   *
   * @return false for an end whose message has yet to come; it must be replayed again after that
   */
  public boolean replay(HoldEvent.Type event, Assessment then) {
    watch = Watch.CLOSED;
    assessment = then;
    if (event == HoldEvent.Type.ENDED && !signal.hasEndMessage()) {
      return false;
    }
    apply(event);
    return true;
  }

  // What others may ask.

  public UUID id() {
    return messages.first().alarmId();
  }

  /** What its last message said. */
  Alarm latest() {
    return messages.latest();
  }

  int nextSequence() {
    return messages.nextSequence();
  }

  long arrivedNanos() {
    return messages.arrivedNanos();
  }

  boolean isOver() {
    return messages.isOver();
  }

  boolean isHeld() {
    return state == State.HELD;
  }

  boolean isReleased() {
    return state == State.RELEASED;
  }

  /** {@code silence} is the time since its last message. */
  ActiveAlarm view(Duration silence) {
    Duration age = age();
    return new ActiveAlarm(
        id(),
        latest(),
        isScoring() ? scoring.unscored("being judged") : reported,
        age,
        silence,
        rule.filter(holding -> isHeld()).map(holding -> holding.hold().minus(age)),
        rule.map(Rule::name).orElse(""));
  }

  private boolean isScoring() {
    return state == State.SCORING || state == State.SCORING_WITHOUT_HOLD;
  }

  private boolean isWatching() {
    return watch != Watch.CLOSED && age().compareTo(Rule.MAX_HOLD) <= 0;
  }

  private boolean isLimit() {
    return messages.first().alarm().kind().isLimit();
  }

  private Duration age() {
    return Duration.ofNanos(loop.nanos() - arrivedNanos());
  }
}
