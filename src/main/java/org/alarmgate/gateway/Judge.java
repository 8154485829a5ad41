package org.alarmgate.gateway;

import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Kind;
import org.alarmgate.feed.BedView;
import org.alarmgate.feed.Item;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Scorer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides whether signal may judge an alarm (S2, S3, S8), and has the model score it. */
final class Judge {
  private static final Logger LOG = LoggerFactory.getLogger(Judge.class);

  /** Signal that stops further than this before the alarm is not even shown to the model. */
  private static final Duration MAX_SHORTFALL = Duration.ofMillis(500);

  /** Signal may run this far past an alarm's time, which is often its onset, with no question. */
  static final Duration MAX_LEAD = Duration.ofSeconds(10);

  /** And this far, when the message's own time shows that the alarm is late and its clock right. */
  private static final Duration MAX_LATENESS = Duration.ofSeconds(60);

  private static final String FAILED = "the model failed";
  private static final String LATE = "no verdict within the deadline of ";

  /** Runs scoring jobs, the most urgent first. */
  @FunctionalInterface
  interface Pool {
    void submit(int urgency, Runnable job);
  }

  /** Is shown what each first verdict is made from. Called on the loop, so it must not block. */
  @FunctionalInterface
  interface Onlooker {
    void look(UUID alarmId, Kind kind, Supplier<Evidence> evidence);
  }

  private final Scorer scorer;
  private final Pool pool;
  private final Loop loop;
  private final Meters meters;
  private final Duration deadline;

  Judge(Scorer scorer, Pool pool, Loop loop, Meters meters, Duration deadline) {
    this.scorer = scorer;
    this.pool = pool;
    this.loop = loop;
    this.meters = meters;
    this.deadline = deadline;
  }

  Duration deadline() {
    return deadline;
  }

  Assessment unscored(String reason) {
    return Assessment.unscored(reason, scorer.model());
  }

  /** Whether the lack of a verdict is the gateway's own doing. */
  static boolean isFault(Assessment assessment) {
    return assessment.reason().equals(FAILED) || assessment.reason().startsWith(LATE);
  }

  Scorer scorer() {
    return scorer;
  }

  /** Why an alarm cannot be scored, however long we wait. */
  static Optional<String> obstacle(Item.AlarmReport report, BedView view) {
    Alarm alarm = report.alarm();
    if (report.doubt().isPresent()) {
      return report.doubt();
    }
    if (!alarm.kind().isArrhythmia() && !alarm.kind().isLimit()) {
      return Optional.of(
          alarm.kind() == Kind.TECHNICAL
              ? "technical alarms are not scored"
              : "no model for this kind of alarm");
    }
    if (alarm.phase().closes()) {
      return Optional.of("the start of this alarm was not seen");
    }
    if (view.doubt().isPresent()) {
      return view.doubt();
    }
    // The numerics alone can show that a limit alarm's value is impossible.
    if (view.newest().isEmpty() && !alarm.kind().isLimit()) {
      return Optional.of("no waveform for this bed");
    }
    if (alarm.time().isEmpty()) {
      return Optional.of("the alarm has no time");
    }
    Instant newest = view.newest().orElse(alarm.time().get().toInstant());
    Duration lead = Duration.between(alarm.time().get().toInstant(), newest);
    boolean merelyLate =
        lead.compareTo(MAX_LATENESS) <= 0
            && report
                .sentAt()
                .filter(sent -> Duration.between(sent, newest).abs().compareTo(MAX_LEAD) <= 0)
                .isPresent();
    if (lead.compareTo(MAX_LEAD) > 0 && !merelyLate) {
      return Optional.of("clocks disagree: the waveform is " + span(lead) + " ahead of the alarm");
    }
    return Optional.empty();
  }

  /** Why signal that has had its time to arrive is still no evidence (S3). */
  static Optional<String> shortfall(BedView view, Instant alarmAt) {
    Duration gap = Duration.between(view.newest().orElse(alarmAt), alarmAt);
    if (gap.compareTo(MAX_SHORTFALL) <= 0) {
      return Optional.empty();
    }
    String cause =
        gap.compareTo(MAX_LATENESS) > 0 ? "clocks disagree or the feed has stopped: " : "";
    return Optional.of(cause + "the waveform ends " + span(gap) + " before the alarm");
  }

  /**
   * Scores on the pool and calls {@code then} on the loop, exactly once and by {@code dueNanos} at
   * the latest: a model that fails or is late gives {@code unscored} (S2).
   */
  void score(Supplier<Assessment> work, int urgency, long dueNanos, Consumer<Assessment> then) {
    AtomicReference<@Nullable Consumer<Assessment>> waiting = new AtomicReference<>(then);
    Consumer<Assessment> once =
        assessment -> {
          Consumer<Assessment> first = waiting.getAndSet(null);
          if (first != null) {
            first.accept(assessment);
          }
        };
    loop.at(dueNanos, () -> once.accept(unscored(LATE + deadline.toMillis() + " ms")));
    pool.submit(
        urgency,
        () -> {
          if (waiting.get() != null) {
            Assessment assessment = assess(work);
            loop.execute(() -> once.accept(assessment));
          }
        });
  }

  static Evidence evidence(BedView view, Instant alarmAt, Instant until) {
    return new Evidence(alarmAt, until, view.waveforms(alarmAt.minus(Evidence.HISTORY), until));
  }

  private Assessment assess(Supplier<Assessment> work) {
    long began = loop.nanos();
    try {
      return work.get();
    } catch (RuntimeException | LinkageError | StackOverflowError e) {
      LOG.error("The model failed: {}", Failures.describe(e));
      return unscored(FAILED);
    } finally {
      meters.scored(loop.nanos() - began);
    }
  }

  private static String span(Duration duration) {
    if (duration.toSeconds() < 10) {
      return String.format(Locale.ROOT, "%.1f s", duration.toMillis() / 1e3);
    }
    return duration.toMinutes() < 10 ? duration.toSeconds() + " s" : duration.toMinutes() + " min";
  }
}
