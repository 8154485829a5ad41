package org.alarmgate.gateway;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Motion;
import org.alarmgate.alarm.Sighting;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.ledger.Report;
import org.alarmgate.policy.Rule;
import org.alarmgate.signal.Waveform;

/** The {@link Vigil} over a real bed. It lasts until the longest hold would be over. */
final class LiveVigil implements Vigil {
  /** How often the bed is looked at during a hold, or while an end waits for signal. */
  private static final Duration CLOSELY = Duration.ofMillis(200);

  /** And otherwise, for a limit alarm's trend. An arrhythmia is left alone until its end. */
  private static final Duration LOOSELY = Duration.ofSeconds(1);

  private record End(Report report, long nanos) {}

  private final Workbench bench;
  private final UUID id;
  private final Kind kind;
  private final long arrivedNanos;
  private final Examination examination;
  private Consumer<Sighting.Type> listener = type -> {};
  private Assessment assessment;
  private Optional<End> end = Optional.empty();
  private boolean judged;
  private boolean finished;
  private boolean held;
  private boolean reviewing;
  private long tick;

  LiveVigil(Workbench bench, Report first, long arrivedNanos) {
    this.bench = bench;
    this.id = first.alarmId();
    this.kind = first.alarm().kind();
    this.arrivedNanos = arrivedNanos;
    this.examination = new Examination(bench, first);
    this.assessment = bench.judge().unscored("the gateway stopped before a verdict");
  }

  /** For an alarm from before a restart, which is past holding but may still be reviewed. */
  static LiveVigil resumed(Workbench bench, Report first, long arrivedNanos, Assessment known) {
    LiveVigil vigil = new LiveVigil(bench, first, arrivedNanos);
    vigil.assessment = known;
    vigil.finished = true;
    return vigil;
  }

  @Override
  public void begin(Arrival arrival, Consumer<Sighting.Type> told) {
    listener = told;
    examination.begin(
        arrival,
        verdict -> {
          assessment = verdict;
          judged = true;
          // A sustain delay needs no verdict, but a fault of ours or of the message is a doubt
          // (S2).
          if (kind.isLimit()) {
            (Judge.isFault(verdict)
                    ? Optional.of(verdict.reason())
                    : arrival.report().doubt().or(examination::urgency))
                .ifPresent(this::bar);
          } else if (verdict.verdict() == Verdict.UNSCORED) {
            finished = true;
            listener.accept(Sighting.Type.JUDGED);
            return;
          }
          sight(Sighting.Type.JUDGED, "");
          watch();
        });
  }

  @Override
  public Assessment assessment() {
    return assessment;
  }

  @Override
  public Optional<Motion> motion() {
    return examination.motion();
  }

  @Override
  public void setHeld(boolean now) {
    held = now;
  }

  @Override
  public void follow(Report report, long nanos) {
    examination.heard(report);
    if (end.isEmpty() && report.alarm().phase().closes() && report.alarm().isOver()) {
      end = Optional.of(new End(report, nanos));
    }
    if (judged && (end.isPresent() || kind.isLimit())) {
      watch();
    }
  }

  @Override
  public boolean freshen(long dueNanos, Runnable then) {
    if (examination.refresh().isPresent() || !examination.hasNewSignal()) {
      examination.forget();
      return false;
    }
    examination.review(
        dueNanos,
        fresh -> {
          weigh(fresh);
          then.run();
        });
    examination.forget();
    return true;
  }

  @Override
  public void bar(String cause) {
    if (isWatching() || held) {
      finished = true;
      sight(Sighting.Type.BARRED, cause);
    } else {
      listener.accept(Sighting.Type.BARRED);
    }
  }

  @Override
  public List<Waveform> takeStrip() {
    return examination.takeStrip();
  }

  private boolean isWatching() {
    return !finished && bench.loop().nanos() - arrivedNanos <= Rule.MAX_HOLD.toNanos();
  }

  /** Looks now, and again in due time. A later call replaces this one's timer. */
  private void watch() {
    boolean closely = held || end.isPresent();
    if (!isWatching() || !(closely || kind.isLimit())) {
      return;
    }
    long mine = ++tick;
    bench
        .loop()
        .after(
            closely ? CLOSELY : LOOSELY,
            () -> {
              if (tick == mine) {
                watch();
              }
            });
    if (!reviewing) {
      look(closely);
    }
    if (!held && !reviewing) {
      examination.forget();
    }
  }

  /** New signal is judged before an end is believed. */
  private void look(boolean closely) {
    Optional<String> doubt = examination.refresh();
    doubt.ifPresent(why -> assessment = bench.judge().unscored(why));
    Optional<String> cause = doubt.or(examination::urgency);
    boolean mayWorsen =
        assessment.verdict() == Verdict.LIKELY_FALSE || assessment.verdict() == Verdict.UNCERTAIN;
    if (cause.isPresent()) {
      bar(cause.get());
    } else if (closely && mayWorsen && examination.hasNewSignal()) {
      reviewing = true;
      examination.review(
          bench.loop().nanos() + bench.judge().deadline().toNanos(),
          fresh -> {
            reviewing = false;
            weigh(fresh);
            weighEnd();
            if (!held) {
              examination.forget();
            }
          });
    } else {
      weighEnd();
    }
  }

  private void weigh(Assessment fresh) {
    Verdict before = assessment.verdict();
    if (fresh.verdict() == Verdict.UNSCORED || isGraver(fresh)) {
      assessment = fresh;
    }
    if (assessment.verdict() == before || !isWatching()) {
      return;
    }
    if (Judge.isFault(fresh)) {
      bar(fresh.reason());
    } else {
      // Only a sustain delay outlasts its verdict.
      finished = !kind.isLimit();
      sight(Sighting.Type.CHANGED, "");
    }
  }

  /**
   * S6: an end counts only while the bed's data flows, since a failing monitor also says "ended".
   */
  private void weighEnd() {
    if (end.isEmpty() || !isWatching()) {
      return;
    }
    if (examination.flowsAt(end.get().report())) {
      finished = true;
      sight(Sighting.Type.ENDED, "");
    } else if (bench.loop().nanos() - end.get().nanos() > examination.nextBlockDue().toNanos()) {
      bar("it ended while the bed's data did not flow");
    }
  }

  private boolean isGraver(Assessment fresh) {
    return fresh.verdict().compareTo(assessment.verdict()) > 0
        || (fresh.verdict() == assessment.verdict()
            && fresh.probability().orElse(0) > assessment.probability().orElse(0));
  }

  /** The listener comes first: the alarm must not wait for its record. */
  private void sight(Sighting.Type type, String cause) {
    Sighting sighting =
        new Sighting(
            type, Duration.ofNanos(bench.loop().nanos() - arrivedNanos), assessment, cause);
    listener.accept(type);
    bench.clerk().note(id, sighting);
  }
}
