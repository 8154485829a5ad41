package org.alarmgate.gateway;

import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Sighting;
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
  private enum Stage {
    JUDGING,
    HELD,
    /** Sent on already; a later message waits for a fresh look at a likely-false verdict. */
    REVIEWING,
    SETTLED
  }

  private final Workbench bench;
  private final UUID id;
  private final Alarm opening;
  private final OffsetDateTime onset;
  private final long arrivedNanos;
  private final Vigil vigil;
  private final List<Report> waiting = new ArrayList<>();
  private Stage stage = Stage.JUDGING;
  private Alarm latest;
  private int sequence;
  private int repeat = 1;
  private boolean over;
  private boolean mayHold = true;
  private Optional<Rule> rule = Optional.empty();
  private Assessment assessment;
  private Action action = Action.FORWARDED;
  private Duration held = Duration.ZERO;
  private @Nullable Outcome last;

  Episode(Workbench bench, Report first, long arrivedNanos, Vigil vigil) {
    this.bench = bench;
    this.id = first.alarmId();
    this.opening = first.alarm();
    this.onset = first.time();
    this.arrivedNanos = arrivedNanos;
    this.vigil = vigil;
    this.latest = first.alarm();
    this.assessment = vigil.assessment();
  }

  /** An alarm from before a restart. Whatever it still owes goes out at once, unscored (S2). */
  static Episode recover(Workbench bench, StoredAlarm stored, long arrivedNanos, Vigil vigil) {
    Episode episode = new Episode(bench, stored.first(), arrivedNanos, vigil);
    stored.outcome().ifPresent(episode::resume);
    episode.stage = Stage.SETTLED;
    stored.undecided().forEach(episode::queue);
    if (!stored.undecided().isEmpty()) {
      episode.assessment = bench.judge().unscored("the gateway restarted");
      episode.stage = stored.outcome().isEmpty() && stored.holdBegun() ? Stage.HELD : Stage.JUDGING;
      episode.release();
      if (stored.outcome().isEmpty()) {
        bench
            .clerk()
            .note(
                episode.id,
                new Sighting(
                    Sighting.Type.BARRED,
                    episode.held,
                    episode.assessment,
                    episode.assessment.reason()));
      }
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

  Operations.Active view(long nowNanos, Duration silence) {
    Duration age = Duration.ofNanos(nowNanos - arrivedNanos);
    return new Operations.Active(
        id,
        latest,
        stage == Stage.JUDGING ? bench.judge().unscored("being judged") : assessment,
        age,
        silence,
        rule.filter(holding -> isHeld()).map(holding -> holding.hold().minus(age)),
        rule.map(Rule::name).orElse(""));
  }

  /** Takes the alarm's first message, which is on disk. */
  void begin(Report report, Arrival arrival, int count) {
    repeat = count;
    queue(report);
    vigil.begin(arrival, this::sighted);
  }

  /** Takes a later message, which is on disk. */
  void follow(Report report, Arrival arrival) {
    Alarm alarm = report.alarm();
    boolean worse = alarm.priority().isAbove(latest.priority()) || alarm.phase() == Phase.ESCALATE;
    queue(report);
    if (worse) {
      forbidHold();
    }
    arrival.report().doubt().ifPresent(this::bar);
    if (!waiting.isEmpty() && stage == Stage.SETTLED) {
      passOn(arrival);
    }
    vigil.follow(report, arrival.nanos());
  }

  /** Ends the hold now, or sees to it that there will be none (S4), for what the messages say. */
  void forbidHold() {
    mayHold = false;
    if (stage == Stage.HELD) {
      assessment = vigil.assessment();
      release();
    }
  }

  /** Likewise, for a cause that the stored messages do not show, and which is recorded. */
  void bar(String cause) {
    vigil.bar(cause);
    forbidHold();
  }

  /** Lets go of every message without waiting for a verdict. */
  void hurry(String cause) {
    if (stage == Stage.JUDGING || stage == Stage.HELD) {
      bar(cause);
    }
    if (stage != Stage.SETTLED) {
      release();
    }
  }

  private void queue(Report report) {
    waiting.add(report);
    latest = report.alarm();
    sequence = report.sequence();
    over |= report.alarm().isOver();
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

  private void sighted(Sighting.Type type) {
    switch (type) {
      case JUDGED -> judged();
      case BARRED -> forbidHold();
      case CHANGED -> {
        if (rule.filter(Rule::isSustain).isEmpty()) {
          forbidHold();
        }
      }
      case ENDED -> {
        action = stage == Stage.HELD ? Action.SUPPRESSED : action;
        forbidHold();
      }
    }
  }

  private void judged() {
    if (stage != Stage.JUDGING) {
      return;
    }
    assessment = vigil.assessment();
    rule =
        mayHold
            ? bench.holding(new Situation(opening, assessment.verdict(), repeat))
            : Optional.empty();
    long limitNanos = arrivedNanos + rule.map(Rule::hold).orElse(Duration.ZERO).toNanos();
    if (rule.isEmpty()
        || limitNanos - bench.loop().nanos() <= 0
        || !bench.clerk().hold(id, rule.get())) {
      release();
      return;
    }
    stage = Stage.HELD;
    vigil.setHeld(true);
    bench.loop().at(limitNanos, this::forbidHold);
  }

  /** An alarm that lasts must not keep saying "likely false" on the strength of old signal. */
  private void passOn(Arrival arrival) {
    stage = Stage.REVIEWING;
    Runnable reviewed =
        () -> {
          if (stage == Stage.REVIEWING) {
            assessment = vigil.assessment();
            release();
          }
        };
    if (over
        || assessment.verdict() != Verdict.LIKELY_FALSE
        || !vigil.freshen(arrival.nanos() + bench.judge().deadline().toNanos(), reviewed)) {
      release();
    }
  }

  private void release() {
    long waitedNanos = bench.loop().nanos() - arrivedNanos;
    if (stage == Stage.HELD) {
      held = Duration.ofMillis(waitedNanos / 1_000_000);
      action = action == Action.SUPPRESSED ? action : Action.DELAYED;
    }
    stage = Stage.SETTLED;
    vigil.setHeld(false);
    boolean first = last == null;
    List<Ledger.Decision> decisions = waiting.stream().map(this::decision).toList();
    waiting.clear();
    bench.clerk().decide(decisions, first ? vigil.takeStrip() : List.of());
    if (first) {
      bench.meters().decided(decisions.get(0).outcome(), waitedNanos);
    }
  }

  private Ledger.Decision decision(Report report) {
    Outcome before = last;
    Alarm alarm = report.alarm();
    Optional<OffsetDateTime> end = before == null ? Optional.empty() : before.end();
    if (end.isEmpty() && alarm.isOver() && alarm.phase() != Phase.START_ONLY) {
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
            bench.clock().instant(),
            before == null ? vigil.motion() : before.motion());
    last = outcome;
    boolean same =
        before != null
            && alarm.phase() == Phase.CONTINUE
            && alarm.priority() == before.alarm().priority()
            && alarm.state() == before.alarm().state()
            && assessment.verdict() == before.assessment().verdict();
    return new Ledger.Decision(report, outcome, !same);
  }
}
