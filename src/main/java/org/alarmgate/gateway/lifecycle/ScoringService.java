package org.alarmgate.gateway.lifecycle;

import java.time.Duration;
import java.util.OptionalDouble;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Priority;
import org.alarmgate.feed.Histories;
import org.alarmgate.gateway.runtime.BedMeters;
import org.alarmgate.gateway.runtime.EventLoop;
import org.alarmgate.gateway.runtime.Meters;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Scorer;
import org.alarmgate.support.Failures;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Scores alarms on a pool of threads, each within the deadline (S2). Thread-safe. */
public final class ScoringService {
  private static final Logger LOG = LoggerFactory.getLogger(ScoringService.class);

  private static final int ALREADY_SENT = 0;
  private static final int RESCORE = 1;
  private static final int NEW_ALARM = 2;
  private static final int NEW_HIGH_PRIORITY_ALARM = 3;

  /** Runs scoring jobs, the most urgent first. */
  @FunctionalInterface
  public interface Pool {
    void submit(int urgency, Runnable job);
  }

  /** Is shown what each arrhythmia's first verdict is made from. It must not block. */
  @FunctionalInterface
  public interface EvidenceListener {
    void onEvidence(UUID alarmId, Kind kind, Supplier<Evidence> evidence);
  }

  private final Scorer model;
  private final Histories histories;
  private final Pool pool;
  private final EvidenceListener listener;
  private final Duration deadline;
  private final Meters meters;

  public ScoringService(
      Scorer model,
      Histories histories,
      Pool pool,
      EvidenceListener listener,
      Duration deadline,
      Meters meters) {
    this.model = model;
    this.histories = histories;
    this.pool = pool;
    this.listener = listener;
    this.deadline = deadline;
    this.meters = meters;
  }

  Duration deadline() {
    return deadline;
  }

  Assessment unscored(String reason) {
    return Assessment.unscored(reason, model.model());
  }

  SignalWindow window(AlarmMessage first, LongSupplier nanos) {
    return new SignalWindow(first, histories, nanos);
  }

  /**
   * Calls {@code then} on {@code loop}, exactly once and within the deadline, which counts from
   * {@code sinceNanos}. A model that fails or is late gives {@code unscored}.
   */
  void scoreFirst(ScoringJob job, EventLoop loop, long sinceNanos, Consumer<Assessment> then) {
    score(
        job,
        job.alarm().priority() == Priority.HIGH ? NEW_HIGH_PRIORITY_ALARM : NEW_ALARM,
        loop,
        sinceNanos + deadline.toNanos(),
        then);
  }

  /** Shows the listener the job that an alarm's verdict comes from. */
  void show(UUID alarmId, ScoringJob job) {
    if (job.alarm().kind().isArrhythmia()) {
      listener.onEvidence(alarmId, job.alarm().kind(), job::evidence);
    }
  }

  BedMeters beds() {
    return meters.beds();
  }

  /** Likewise, but after every new alarm that is waiting. */
  void rescore(ScoringJob job, EventLoop loop, long sinceNanos, Consumer<Assessment> then) {
    score(job, RESCORE, loop, sinceNanos + deadline.toNanos(), then);
  }

  /** For an alarm that has gone out: after all other work, and within {@code limit} from now. */
  void scoreLast(ScoringJob job, EventLoop loop, Duration limit, Consumer<Assessment> then) {
    score(job, ALREADY_SENT, loop, loop.nanos() + limit.toNanos(), then);
  }

  boolean missedDeadline(Assessment verdict) {
    return verdict.equals(late());
  }

  private void score(
      ScoringJob job, int urgency, EventLoop loop, long dueNanos, Consumer<Assessment> then) {
    AtomicReference<@Nullable Consumer<Assessment>> waiting = new AtomicReference<>(then);
    Consumer<Assessment> once =
        assessment -> {
          Consumer<Assessment> first = waiting.getAndSet(null);
          if (first != null) {
            first.accept(assessment);
          }
        };
    loop.at(dueNanos, () -> once.accept(late()));
    pool.submit(
        urgency,
        () -> {
          if (waiting.get() != null) {
            Assessment assessment = assess(job, loop);
            loop.execute(() -> once.accept(assessment));
          }
        });
  }

  private Assessment assess(ScoringJob job, EventLoop loop) {
    long began = loop.nanos();
    try {
      Assessment assessment = job.assess(model);
      assessment.pulseLag().ifPresent(lag -> beds().pulseLag(job.alarm().origin().bed(), lag));
      return assessment.withPulseLag(OptionalDouble.empty());
    } catch (RuntimeException | LinkageError | StackOverflowError e) {
      LOG.error("The model failed", Failures.redacted(e));
      return Assessment.modelFailed(model.model());
    } finally {
      meters.scored(loop.nanos() - began);
    }
  }

  private Assessment late() {
    return Assessment.fault(
        "no verdict within the deadline of " + deadline.toMillis() + " ms", model.model());
  }
}
