package org.alarmgate.gateway;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.gateway.delivery.DeliveryScope;
import org.alarmgate.gateway.delivery.Dispatcher;
import org.alarmgate.gateway.delivery.LedgerAlarmStore;
import org.alarmgate.gateway.intake.Beds;
import org.alarmgate.gateway.intake.ItemSink;
import org.alarmgate.gateway.intake.LocalItemSink;
import org.alarmgate.gateway.intake.UnmappedCodes;
import org.alarmgate.gateway.lifecycle.ActiveAlarm;
import org.alarmgate.gateway.lifecycle.AlarmTracker;
import org.alarmgate.gateway.paging.Pagers;
import org.alarmgate.gateway.paging.PagingService;
import org.alarmgate.gateway.runtime.PeriodicTask;
import org.alarmgate.gateway.runtime.ThreadEventLoop;
import org.alarmgate.gateway.supervision.FeedTracker;
import org.alarmgate.gateway.supervision.TechnicalAlarms;
import org.alarmgate.gateway.supervision.Watchdog;
import org.alarmgate.ledger.ConfigChanges;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.paging.PageStatus;

/** The {@link Topology} of a gateway by itself. */
public final class SingleNode implements Topology {
  private static final Duration WATCH = Duration.ofMillis(500);
  private static final Duration EXPIRY = Duration.ofSeconds(30);
  private static final Duration PRUNING = Duration.ofMinutes(1);

  private final GatewayOptions options;
  private final Dispatcher dispatcher;
  private final FeedTracker feeds;
  private final UnmappedCodes unmapped;
  private final ThreadEventLoop loop = new ThreadEventLoop();
  private final Ledger ledger;
  private final LedgerAlarmStore store;
  private final AlarmTracker tracker;
  private final Pagers pagers;
  private final TechnicalAlarms technicalAlarms;
  private final Watchdog watchdog;
  private final LocalItemSink sink;
  private final AtomicLong held = new AtomicLong();
  private final PeriodicTask pruner;
  private volatile boolean stopping;

  public SingleNode(
      GatewayOptions options,
      Beds beds,
      AlarmTracker.Factory trackers,
      Dispatcher dispatcher,
      PagingService paging,
      FeedTracker feeds,
      UnmappedCodes unmapped) {
    this.options = options;
    this.dispatcher = dispatcher;
    this.feeds = feeds;
    this.unmapped = unmapped;
    ledger = Ledger.open(options.dataDir());
    store =
        new LedgerAlarmStore(
            ledger,
            loop,
            options.mode(),
            dispatcher::destinations,
            dispatcher::dispatch,
            dispatcher.fallback());
    tracker = trackers.create(loop, store);
    sink = new LocalItemSink(beds, tracker, loop, store::admit, store::synced, options.clock());
    pagers = paging.open(ledger, ledger);
    technicalAlarms =
        new TechnicalAlarms(tracker::take, options.limits(), options.clock(), loop::nanos);
    watchdog = new Watchdog(dispatcher::states, feeds, technicalAlarms);

    ledger.admissions().loadInto(beds.census());
    dispatcher.addScope(new DeliveryScope(ledger, pagers));
    options
        .meters()
        .gaugeAlarms(held::get, ledger.parked()::count, () -> technicalAlarms.texts().size());
    pruner = new PeriodicTask("retention", PRUNING, this::prune);
  }

  @Override
  public ItemSink sink() {
    return sink;
  }

  @Override
  public boolean isStoreFailing() {
    return store.isFailing();
  }

  @Override
  public void start() {
    dispatcher.dispatchReady(ledger);
    CompletableFuture.runAsync(this::recover, loop).join();
    loop.every(WATCH, this::watch);
    loop.every(EXPIRY, tracker::expire);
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

    return new Overview(
        dispatcher.statuses(),
        feeds.live(feeds.all()),
        technicalAlarms.silentFeeds(),
        technicalAlarms.texts(),
        unmapped.list(),
        List.of());
  }

  @Override
  public List<ActiveAlarm> active() {
    return loop.call(tracker::active);
  }

  @Override
  public boolean release(UUID alarmId) {
    return loop.call(() -> tracker.release(alarmId));
  }

  @Override
  public int retryParked() {
    return loop.call(() -> dispatcher.retryParked(ledger));
  }

  @Override
  public boolean reportPageStatus(String pageId, PageStatus status) {
    return pagers.report(pageId, status);
  }

  @Override
  public void recordChange(ConfigChanges.Change change) {
    ledger.changes().add(change);
  }

  @Override
  public void shareAssignments(byte[] csv) {
    // Nobody else pages by them.
  }

  @Override
  public void releaseAllHolds() {
    stopping = true;
    CompletableFuture.runAsync(tracker::stop, loop).join();
  }

  @Override
  public void close() {
    pruner.close();
    pagers.close();
    loop.close();
    ledger.close();
  }

  private void recover() {
    for (Alarm alarm : tracker.recover(ledger)) {
      sink.resume(alarm);
      technicalAlarms.resume(alarm);
    }
  }

  private void watch() {
    held.set(tracker.heldCount());
    if (!stopping) {
      watchdog.check();
    }
  }

  private void prune() {
    Duration retention = options.retention();
    if (!retention.isZero()) {
      var unused = ledger.retention().prune(options.clock().instant().minus(retention));
    }
  }
}
