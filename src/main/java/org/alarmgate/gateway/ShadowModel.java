package org.alarmgate.gateway;

import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Kind;
import org.alarmgate.ledger.Archive;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Scorer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Has a second model judge the same signal, on a thread of its own. Its verdicts are only recorded.
 */
final class ShadowModel implements Judge.Onlooker, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ShadowModel.class);

  /**
   * A model that cannot keep up misses alarms, since each waiting one holds its signal in memory.
   */
  private static final int MAX_WAITING = 64;

  private final Optional<LiveModel> model;
  private final Archive archive;
  private final Meters meters;
  private final ExecutorService thread =
      new ThreadPoolExecutor(
          1,
          1,
          0,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(MAX_WAITING),
          Threads.named("shadow-model"));

  ShadowModel(Optional<LiveModel> model, Archive archive, Meters meters) {
    this.model = model;
    this.archive = archive;
    this.meters = meters;
  }

  @Override
  public void look(UUID alarmId, Kind kind, Supplier<Evidence> evidence) {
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
      archive.noteShadow(alarmId, assessment);
      count(assessment.verdict().toString());
    } catch (RuntimeException | LinkageError e) {
      LOG.error("The shadow model failed: {}", Failures.describe(e));
      count("missed");
    }
  }

  private void count(String verdict) {
    meters.count("shadow.verdicts", "Verdicts of the shadow model", "verdict", verdict);
  }
}
