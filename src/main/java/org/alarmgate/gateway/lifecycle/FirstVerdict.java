package org.alarmgate.gateway.lifecycle;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.gateway.runtime.EventLoop;
import org.alarmgate.signal.Evidence;

/**
 * Gets an alarm's first verdict as soon as its signal allows, and within the deadline (S2, S3). An
 * arrhythmia whose signal comes too late for that, or which the model is too busy for, is scored
 * afterwards. On the event loop.
 */
final class FirstVerdict {
  /** How often a new alarm looks for the block of signal that it lacks. */
  private static final Duration POLL = Duration.ofMillis(10);

  /** What is left of the deadline for the model, when the alarm stops waiting for signal. */
  private static final Duration SCORING_TIME = Duration.ofMillis(50);

  private static final Duration LATE_POLL = Duration.ofMillis(200);

  /** After a burst, sending its alarms needs the cores more than scoring them does. */
  private static final Duration PAUSE_WHEN_BUSY = Duration.ofSeconds(3);

  /** Signal this late looks like a slow clock, whose error must stay within the look back (S3). */
  private static final Duration MAX_LATENESS = Duration.ofSeconds(15);

  private final UUID alarmId;
  private final Arrival arrival;
  private final SignalWindow signal;
  private final ScoringService scoring;
  private final EventLoop loop;
  private final Consumer<Assessment> inTime;
  private final Consumer<Assessment> late;

  private boolean isShown;

  /**
   * Nothing happens until {@link #start}.
   *
   * @param inTime is called exactly once
   * @param late may be called once after it, if that was told {@code unscored}
   */
  FirstVerdict(
      UUID alarmId,
      Arrival arrival,
      SignalWindow signal,
      ScoringService scoring,
      EventLoop loop,
      Consumer<Assessment> inTime,
      Consumer<Assessment> late) {
    this.alarmId = alarmId;
    this.arrival = arrival;
    this.signal = signal;
    this.scoring = scoring;
    this.loop = loop;
    this.inTime = inTime;
    this.late = late;
  }

  void start() {
    Optional<String> unusable = signal.open(arrival);
    if (unusable.isPresent()) {
      inTime.accept(scoring.unscored(unusable.get()));
      return;
    }
    if (isArrhythmia()) {
      signal.lag().ifPresent(lag -> scoring.beds().signalLag(arrival.alarm().origin().bed(), lag));
    }
    boolean mayShowItTrue =
        signal.lag().filter(lag -> lag.compareTo(Evidence.MAX_SHORTFALL_IF_TRUE) <= 0).isPresent();
    if (isArrhythmia()
        && mayShowItTrue
        && (signal.isAboutToReachAlarm() || signal.shortfall().isPresent())) {
      scoreWhatIsHere();
    } else {
      awaitSignal();
    }
  }

  /** No further signal could make a {@code likely-true} less so. */
  private void scoreWhatIsHere() {
    ScoringJob job = signal.firstJob();
    scoring.scoreFirst(
        job,
        loop,
        arrival.nanos(),
        verdict -> {
          if (verdict.verdict() == Verdict.LIKELY_TRUE || verdict.isFault()) {
            show(job);
            onVerdict(verdict);
          } else {
            refreshAndAwaitSignal();
          }
        });
  }

  /**
   * An alarm often overtakes the block that holds its own moment. Most of the deadline can wait.
   */
  private void awaitSignal() {
    Duration deadline = scoring.deadline();
    Duration waitLimit =
        Collections.max(
            List.of(deadline.minus(SCORING_TIME), deadline.multipliedBy(3).dividedBy(4)));
    if (age().plus(POLL).compareTo(waitLimit) <= 0 && signal.isAboutToReachAlarm()) {
      loop.after(POLL, this::refreshAndAwaitSignal);
      return;
    }
    Optional<String> shortfall = signal.shortfall();
    if (shortfall.isPresent()) {
      inTime.accept(scoring.unscored(shortfall.get()));
      scoreAfter(LATE_POLL);
      return;
    }
    ScoringJob job = signal.firstJob();
    scoring.scoreFirst(job, loop, arrival.nanos(), this::onVerdict);
    show(job);
  }

  private void onVerdict(Assessment verdict) {
    inTime.accept(verdict);
    if (scoring.missedDeadline(verdict)) {
      scoreAfter(PAUSE_WHEN_BUSY);
    }
  }

  private void scoreAfter(Duration pause) {
    if (isArrhythmia()) {
      loop.after(pause, this::awaitLateSignal);
    }
  }

  private void show(ScoringJob job) {
    if (!isShown) {
      isShown = true;
      scoring.show(alarmId, job);
    }
  }

  private void refreshAndAwaitSignal() {
    signal
        .refresh()
        .ifPresentOrElse(reason -> inTime.accept(scoring.unscored(reason)), this::awaitSignal);
  }

  private void awaitLateSignal() {
    if (signal.refresh().isEmpty() && signal.lag().isPresent()) {
      if (signal.shortfall().isEmpty()) {
        ScoringJob job = signal.firstJob();
        scoring.scoreLast(
            job,
            loop,
            MAX_LATENESS,
            verdict -> {
              // The strip is taken from the bed as it is now, which may be another patient's (S8).
              if (verdict.verdict() != Verdict.UNSCORED && signal.refresh().isEmpty()) {
                late.accept(verdict);
              }
              signal.free();
            });
        show(job);
        return;
      }
      if (age().compareTo(MAX_LATENESS) < 0) {
        loop.after(LATE_POLL, this::awaitLateSignal);
      }
    }
    signal.free();
  }

  private boolean isArrhythmia() {
    return arrival.alarm().kind().isArrhythmia();
  }

  private Duration age() {
    return Duration.ofNanos(loop.nanos() - arrival.nanos());
  }
}
