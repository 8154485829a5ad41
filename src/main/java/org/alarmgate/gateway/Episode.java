package org.alarmgate.gateway;

import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmState;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.Report;
import org.alarmgate.ledger.StoredAlarm;
import org.alarmgate.policy.Rule;
import org.alarmgate.policy.Situation;
import org.jspecify.annotations.Nullable;

/**
 * The life of one alarm: verdict, hold, release, and its later messages. On the loop.
 *
 * <p>Its messages wait in order while it is judged or held, and leave together (S7).
 */
final class Episode {
  /** How often a held alarm looks at its bed. */
  private static final Duration WATCH = Duration.ofMillis(200);

  private enum Stage {
    JUDGING,
    HELD,
    /** Sent on already; a later message waits for a fresh look at a likely-false verdict. */
    REVIEWING,
    SETTLED
  }

  private final Workbench bench;
  private final UUID id;
  private final OffsetDateTime onset;
  private final long arrivedNanos;
  private final Examination examination;
  private final List<Report> waiting = new ArrayList<>();

  private Stage stage = Stage.JUDGING;
  private Alarm latest;
  private int sequence;
  private boolean over;
  private boolean mayHold = true;
  private boolean reviewRunning;
  private long endNanos;
  private Assessment assessment;
  private Action action = Action.FORWARDED;
  private Duration held = Duration.ZERO;
  private @Nullable Outcome last;

  Episode(Workbench bench, Report first, long arrivedNanos) {
    this.bench = bench;
    this.id = first.alarmId();
    this.onset = first.time();
    this.arrivedNanos = arrivedNanos;
    this.examination = new Examination(bench, first);
    this.latest = first.alarm();
    this.assessment = bench.judge().unscored("the gateway stopped before a verdict");
  }

  /** An alarm from before a restart. Whatever it still owes goes out at once, unscored (S2). */
  static Episode recover(Workbench bench, StoredAlarm stored, long arrivedNanos) {
    Episode episode = new Episode(bench, stored.first(), arrivedNanos);
    stored.outcome().ifPresent(episode::resume);
    episode.stage = Stage.SETTLED;
    stored.undecided().forEach(episode::queue);
    if (!stored.undecided().isEmpty()) {
      episode.assessment = bench.judge().unscored("the gateway restarted");
      episode.stage = stored.outcome().isEmpty() && stored.holdBegun() ? Stage.HELD : Stage.JUDGING;
      episode.release();
    }
    return episode;
  }

  UUID id() {
    return id;
  }

  /** What its last message said. */
  Alarm latest() {
    return latest;
  }

  int nextSequence() {
    return sequence + 1;
  }

  long arrivedNanos() {
    return arrivedNanos;
  }

  boolean isOver() {
    return over;
  }

  boolean isHeld() {
    return stage == Stage.HELD;
  }

  boolean isSettled() {
    return stage == Stage.SETTLED;
  }

  /** Takes the alarm's first message, which is on disk. */
  void begin(Report report, Arrival arrival, int repeat) {
    queue(report);
    examination.begin(
        arrival,
        verdict -> judged(verdict, new Situation(report.alarm(), verdict.verdict(), repeat)));
  }

  /** Takes a later message, which is on disk. */
  void follow(Report report, Arrival arrival) {
    Alarm alarm = report.alarm();
    boolean worse = alarm.priority().isAbove(latest.priority()) || alarm.phase() == Phase.ESCALATE;
    endNanos = over ? endNanos : arrival.nanos();
    queue(report);
    if (worse || arrival.report().doubt().isPresent()) {
      forbidHold();
    }
    if (stage == Stage.HELD && over) {
      look();
    } else if (!waiting.isEmpty() && stage == Stage.SETTLED) {
      passOn(arrival);
    }
  }

  /** Ends the hold now, or sees to it that there will be none (S4). */
  void forbidHold() {
    mayHold = false;
    if (stage == Stage.HELD) {
      release();
    }
  }

  /** Lets go of every message without waiting for a verdict: the gateway is stopping. */
  void hurry() {
    if (stage != Stage.SETTLED) {
      release();
    }
  }

  private void queue(Report report) {
    waiting.add(report);
    latest = report.alarm();
    sequence = report.sequence();
    over |= ends(report.alarm());
  }

  private void resume(Outcome outcome) {
    last = outcome;
    latest = outcome.alarm();
    sequence = outcome.sequence();
    over = outcome.end().isPresent() || latest.phase().isMomentary();
    assessment = outcome.assessment();
    action = outcome.action();
    held = outcome.held();
  }

  private void judged(Assessment verdict, Situation situation) {
    if (stage != Stage.JUDGING) {
      return;
    }
    assessment = verdict;
    Optional<Rule> rule = mayHold ? bench.holding(situation) : Optional.empty();
    long limitNanos = arrivedNanos + rule.map(Rule::hold).orElse(Duration.ZERO).toNanos();
    if (rule.isEmpty()
        || limitNanos - bench.loop().nanos() <= 0
        || !bench.clerk().hold(id, rule.get())) {
      release();
      return;
    }
    stage = Stage.HELD;
    bench.loop().at(limitNanos, this::forbidHold);
    watch();
  }

  private void watch() {
    if (stage == Stage.HELD) {
      bench.loop().after(WATCH, this::watch);
      look();
    }
  }

  /** One look at the bed during the hold. New signal is judged before an end is believed. */
  private void look() {
    if (stage != Stage.HELD || reviewRunning) {
      return;
    }
    Optional<String> doubt = examination.refresh();
    if (doubt.isPresent()) {
      assessment = bench.judge().unscored(doubt.get());
      release();
    } else if (examination.hasNewSignal()) {
      reviewRunning = true;
      examination.review(
          bench.loop().nanos() + bench.judge().deadline().toNanos(), this::reviewedInHold);
    } else {
      weighEnd();
    }
  }

  private void reviewedInHold(Assessment fresh) {
    reviewRunning = false;
    if (stage != Stage.HELD) {
      return;
    }
    Verdict before = assessment.verdict();
    if (fresh.verdict() == Verdict.UNSCORED || isGraver(fresh)) {
      assessment = fresh;
    }
    if (assessment.verdict() != before) {
      release();
    } else {
      weighEnd();
    }
  }

  /**
   * S6: an end counts only while the bed's data flows, since a failing monitor also says "ended".
   */
  private void weighEnd() {
    Optional<Report> end =
        waiting.stream()
            .filter(report -> report.alarm().phase().closes() && ends(report.alarm()))
            .findFirst();
    if (end.isEmpty()) {
      return;
    }
    if (examination.flowsAt(end.get())) {
      action = Action.SUPPRESSED;
      release();
    } else if (bench.loop().nanos() - endNanos > examination.nextBlockDue().toNanos()) {
      release();
    }
  }

  /** An alarm that lasts must not keep saying "likely false" on the strength of old signal. */
  private void passOn(Arrival arrival) {
    if (over
        || assessment.verdict() != Verdict.LIKELY_FALSE
        || examination.refresh().isPresent()
        || !examination.hasNewSignal()) {
      release();
      return;
    }
    stage = Stage.REVIEWING;
    examination.review(
        arrival.nanos() + bench.judge().deadline().toNanos(),
        fresh -> {
          if (stage == Stage.REVIEWING) {
            assessment =
                fresh.verdict() == Verdict.UNSCORED || isGraver(fresh) ? fresh : assessment;
            release();
          }
        });
  }

  private boolean isGraver(Assessment fresh) {
    return fresh.verdict().compareTo(assessment.verdict()) > 0
        || (fresh.verdict() == assessment.verdict()
            && fresh.probability().orElse(0) > assessment.probability().orElse(0));
  }

  private void release() {
    long waitedNanos = bench.loop().nanos() - arrivedNanos;
    if (stage == Stage.HELD) {
      held = Duration.ofMillis(waitedNanos / 1_000_000);
      action = action == Action.SUPPRESSED ? action : Action.DELAYED;
    }
    stage = Stage.SETTLED;
    boolean first = last == null;
    List<Ledger.Decision> decisions = waiting.stream().map(this::decision).toList();
    waiting.clear();
    bench.clerk().decide(decisions, first ? examination.takeStrip() : List.of());
    examination.forget();
    if (first) {
      bench.meters().decided(decisions.get(0).outcome(), waitedNanos);
    }
  }

  private Ledger.Decision decision(Report report) {
    Outcome before = last;
    Alarm alarm = report.alarm();
    Optional<OffsetDateTime> end = before == null ? Optional.empty() : before.end();
    if (end.isEmpty() && ends(alarm) && alarm.phase() != Phase.START_ONLY) {
      end = Optional.of(report.time());
    }
    Outcome outcome =
        new Outcome(
            id,
            report.sequence(),
            alarm,
            onset,
            end,
            assessment,
            action,
            held,
            bench.clock().instant());
    last = outcome;
    boolean repeat =
        before != null
            && alarm.phase() == Phase.CONTINUE
            && alarm.priority() == before.alarm().priority()
            && alarm.state() == before.alarm().state()
            && assessment.verdict() == before.assessment().verdict();
    return new Ledger.Decision(outcome, !repeat);
  }

  /** An end that leaves the alarm latched is not yet its end: the monitor still shows it. */
  private static boolean ends(Alarm alarm) {
    return alarm.phase().isMomentary()
        || alarm.phase() == Phase.RESET
        || (alarm.phase() == Phase.END && alarm.state() != AlarmState.LATCHED);
  }
}
