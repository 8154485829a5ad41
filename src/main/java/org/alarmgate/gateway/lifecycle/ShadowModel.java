package org.alarmgate.gateway.lifecycle;

import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Kind;
import org.alarmgate.gateway.runtime.Meters;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Scorer;
import org.alarmgate.support.Failures;
import org.alarmgate.support.Threads;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Has a second model judge the same signal, on a thread of its own. Its verdicts are only recorded.
 */
public final class ShadowModel implements ScoringService.EvidenceListener, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ShadowModel.class);

  /**
   * A model that cannot keep up misses alarms, since each waiting one holds its signal in memory.
   */
  private static final int MAX_WAITING = 64;

  private final Optional<? extends Scorer> model;
  private final BiConsumer<UUID, Assessment> recorder;
  private final Meters meters;
  private final ExecutorService thread;

  public ShadowModel(
      Optional<? extends Scorer> model,
      BiConsumer<UUID, Assessment> recorder,
      Meters meters,
      Threads threads) {
    thread =
        new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(MAX_WAITING),
            threads.named("shadow-model"));
    this.model = model;
    this.recorder = recorder;
    this.meters = meters;
  }

  @Override
  public void onEvidence(UUID alarmId, Kind kind, Supplier<Evidence> evidence) {
    try {
      model.ifPresent(scorer -> thread.execute(() -> judge(scorer, alarmId, kind, evidence)));
    } catch (RejectedExecutionException behind) {
      count("missed");
    }
  }

  @Override
  public void close() {
    thread.shutdownNow();
    Threads.finish(thread);
  }

  private void judge(Scorer scorer, UUID alarmId, Kind kind, Supplier<Evidence> evidence) {
    try {
      Assessment assessment = scorer.assess(kind, evidence.get());
      recorder.accept(alarmId, assessment);
      count(assessment.verdict().toString());
    } catch (RuntimeException | LinkageError e) {
      LOG.error("The shadow model failed", Failures.redacted(e));
      count("missed");
    }
  }

  private void count(String verdict) {
    meters.count("shadow.verdicts", "Verdicts of the shadow model", "verdict", verdict);
  }
}
