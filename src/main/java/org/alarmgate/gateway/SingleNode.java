package org.alarmgate.gateway;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.feed.Census;
import org.alarmgate.gateway.delivery.Dispatcher;
import org.alarmgate.gateway.delivery.QueueCommand;
import org.alarmgate.gateway.intake.Beds;
import org.alarmgate.gateway.intake.ItemSink;
import org.alarmgate.gateway.intake.LocalItemSink;
import org.alarmgate.gateway.intake.UnmappedCodes;
import org.alarmgate.gateway.lifecycle.ActiveAlarms;
import org.alarmgate.gateway.paging.StatusReports;
import org.alarmgate.gateway.runtime.PeriodicTask;
import org.alarmgate.gateway.runtime.Problem;
import org.alarmgate.gateway.runtime.ThreadEventLoop;
import org.alarmgate.gateway.steps.StepTarget;
import org.alarmgate.gateway.storage.LedgerQueue;
import org.alarmgate.gateway.supervision.FeedTracker;
import org.alarmgate.gateway.supervision.TechnicalAlarms;
import org.alarmgate.gateway.supervision.UndeliveredAlarms;
import org.alarmgate.gateway.supervision.Watchdog;
import org.alarmgate.ledger.ConfigChanges;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.paging.PageStatus;
import org.alarmgate.support.Threads;

/** The {@link Topology} of a gateway by itself. */
public final class SingleNode implements Topology {
  private static final Duration WATCH = Duration.ofMillis(400);
  private static final Duration PRUNING = Duration.ofMinutes(1);

  private final GatewayOptions options;
  private final Dispatcher dispatcher;
  private final FeedTracker feeds;
  private final UnmappedCodes unmapped;
  private final ThreadEventLoop loop;
  private final ExecutorService storage;
  private final Ledger ledger;
  private final AlarmPipeline pipeline;
  private final Watchdog watchdog;
  private final LocalItemSink sink;
  private final StepTarget stepTarget;
  private final PeriodicTask pruner;
  private volatile long held;
  private volatile int parked;
  private volatile boolean stopping;

  public SingleNode(
      GatewayOptions options,
      Beds beds,
      AlarmPipeline.Factory pipelines,
      StatusReports statusReports,
      FeedTracker feeds,
      UnmappedCodes unmapped) {
    this.options = options;
    this.dispatcher = pipelines.dispatcher();
    this.feeds = feeds;
    this.unmapped = unmapped;
    storage = Executors.newSingleThreadExecutor(options.threads().named("storage"));
    loop = new ThreadEventLoop(options.threads());
    ledger = Ledger.open(options.dataDir(), options.threads());
    pipeline = pipelines.open(ledger, ledger, loop, storage);
    LedgerQueue queue = pipeline.queue();
    Consumer<Census.Change> admissions =
        change -> queue.write(() -> ledger.admissions().apply(change));
    sink =
        new LocalItemSink(
            beds, pipeline.tracker(), loop, admissions, queue::stored, options.clock());
    stepTarget = new StepTarget(beds, pipeline.callerAlarms(), loop, admissions, () -> {});
    watchdog = new Watchdog(dispatcher::states, feeds, pipeline.technicalAlarms());

    ledger.admissions().loadInto(beds.census());
    dispatcher.setPaused(ledger.queues().paused());
    parked = ledger.queues().parkedCount();
    options
        .meters()
        .gaugeAlarms(() -> held, () -> parked, () -> pipeline.technicalAlarms().texts().size());
    pruner = new PeriodicTask(options.threads(), "retention", PRUNING, this::prune);
  }

  @Override
  public ItemSink sink() {
    return sink;
  }

  @Override
  public String nodeName() {
    return "";
  }

  @Override
  public Optional<StepTarget> stepTarget() {
    return Optional.of(stepTarget);
  }

  @Override
  public boolean isStoreFailing() {
    return pipeline.queue().isFailing();
  }

  @Override
  public void start() {
    AlarmPipeline.Unfinished unfinished = pipeline.load();
    CompletableFuture.runAsync(() -> pipeline.start(unfinished, this::resume), loop).join();
    loop.every(WATCH, this::watch);
  }

  @Override
  public Optional<String> problem() {
    return Optional.empty();
  }

  @Override
  public Ledger ledger() {
    return ledger;
  }

  @Override
  public Ledger reader() {
    return Ledger.read(options.dataDir());
  }

  @Override
  public Overview overview() {
    TechnicalAlarms alarms = pipeline.technicalAlarms();
    return new Overview(
        dispatcher.statuses(),
        feeds.live(feeds.all()),
        alarms.silentFeeds(),
        alarms.texts(),
        unmapped.list(),
        List.of(),
        options.meters().beds().all());
  }

  @Override
  public ActiveAlarms active() {
    return loop.call(pipeline.tracker()::active);
  }

  @Override
  public boolean release(UUID alarmId) {
    return loop.call(() -> pipeline.tracker().release(alarmId));
  }

  @Override
  public void run(QueueCommand command) {
    var unused = pipeline.run(command);
  }

  @Override
  public boolean reportPageStatus(String pageId, PageStatus status) {
    return pipeline.pagers().report(pageId, status);
  }

  @Override
  public void recordChange(ConfigChanges.Change change) {
    pipeline.queue().write(() -> ledger.changes().add(change));
    pipeline.queue().flush();
  }

  @Override
  public void shareAssignments(byte[] csv) {
    // Nobody else pages by them.
  }

  @Override
  public void releaseAllHolds() {
    stopping = true;
    CompletableFuture.runAsync(pipeline.tracker()::stop, loop).join();
    pipeline.queue().flush();
  }

  @Override
  public void close() {
    pruner.close();
    pipeline.stop(loop.nanos());
    loop.close();
    Threads.finish(storage);
    ledger.close();
  }

  private void resume(Alarm alarm) {
    sink.resume(alarm);
    pipeline.technicalAlarms().resume(alarm);
    pipeline.technicalAlarms().resumeLocal(alarm);
  }

  private void watch() {
    held = pipeline.tracker().heldCount();
    if (stopping) {
      return;
    }
    watchdog.check();
    pipeline.checkLocalProblems("");
    if (!isStoreFailing()) {
      var unused =
          pipeline
              .queue()
              .ask(this::readUndelivered)
              .thenAcceptAsync(pipeline.technicalAlarms()::checkUndelivered, loop);
    }
  }

  private List<Problem> readUndelivered() {
    parked = ledger.queues().parkedCount();
    return UndeliveredAlarms.find(ledger, options.clock().instant());
  }

  private void prune() {
    Duration retention = options.retention();
    if (!retention.isZero()) {
      var unused = ledger.retention().prune(options.clock().instant().minus(retention));
    }
  }
}
