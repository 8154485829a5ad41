package org.alarmgate.gateway;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Executor;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.Decision;
import org.alarmgate.alarm.Priority;
import org.alarmgate.alarm.StoredAlarm;
import org.alarmgate.feed.BedView;
import org.alarmgate.gateway.delivery.DeliveryScope;
import org.alarmgate.gateway.delivery.Dispatcher;
import org.alarmgate.gateway.delivery.LedgerAlarmStore;
import org.alarmgate.gateway.delivery.QueueCommand;
import org.alarmgate.gateway.lifecycle.AlarmTracker;
import org.alarmgate.gateway.lifecycle.Arrival;
import org.alarmgate.gateway.paging.Pagers;
import org.alarmgate.gateway.runtime.EventLoop;
import org.alarmgate.gateway.runtime.LocalProblems;
import org.alarmgate.gateway.runtime.Problem;
import org.alarmgate.gateway.steps.CallerAlarms;
import org.alarmgate.gateway.storage.LedgerQueue;
import org.alarmgate.gateway.supervision.TechnicalAlarms;
import org.alarmgate.gateway.supervision.WatchLimits;
import org.alarmgate.ledger.Destination;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.OutboundMessage;
import org.alarmgate.ledger.Outboxes;
import org.alarmgate.policy.Mode;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The way of alarms through one ledger: tracker, store, pagers and the gateway's own alarms. A
 * single node has one. A node of a cluster has one for each shard that it owns, and one for its own
 * disk.
 */
public final class AlarmPipeline {
  private static final Logger LOG = LoggerFactory.getLogger(AlarmPipeline.class);

  private static final Duration SWEEP_PERIOD = Duration.ofSeconds(5);

  /**
   * Opens pipelines.
   *
   * @param pagers opens those of a ledger; the second argument is as in {@link PagingService#open}
   * @param awake a monotonic clock that leaves pauses out
   */
  public record Factory(
      Dispatcher dispatcher,
      AlarmTracker.Factory trackers,
      BiFunction<LedgerQueue, Ledger, Pagers> pagers,
      Function<AlarmMessage, Mode> modes,
      WatchLimits limits,
      LocalProblems problems,
      Clock clock,
      LongSupplier awake) {
    /**
     * One whose alarms go to every destination.
     *
     * @param storage runs the ledger's work, one task at a time
     */
    public AlarmPipeline open(Ledger ledger, Ledger unleased, EventLoop loop, Executor storage) {
      return new AlarmPipeline(
          this, new LedgerQueue(ledger, storage, awake), unleased, loop, dispatcher::destinations);
    }

    /** One whose alarms go to the pagers only. */
    public AlarmPipeline openForPagers(Ledger ledger, EventLoop loop, Executor storage) {
      return new AlarmPipeline(
          this, new LedgerQueue(ledger, storage, awake), ledger, loop, dispatcher::pagers);
    }
  }

  /** What the last user of a ledger left unfinished. */
  public record Unfinished(List<StoredAlarm> alarms, Map<UUID, Outboxes.LastRouting> routings) {}

  private final LedgerQueue queue;
  private final EventLoop loop;
  private final Dispatcher dispatcher;
  private final LocalProblems problems;
  private final Clock clock;
  private final LedgerAlarmStore store;
  private final CallerAlarms callerAlarms;
  private final AlarmTracker tracker;
  private final Pagers pagers;
  private final DeliveryScope scope;
  private final TechnicalAlarms technicalAlarms;

  /** The messages that the last sweep found undecided in the ledger, and not waiting here. */
  private Set<String> stranded = Set.of();

  private AlarmPipeline(
      Factory factory,
      LedgerQueue queue,
      Ledger unleased,
      EventLoop loop,
      Supplier<Collection<Destination>> destinations) {
    this.queue = queue;
    this.loop = loop;
    dispatcher = factory.dispatcher();
    problems = factory.problems();
    clock = factory.clock();
    store = new LedgerAlarmStore(queue, destinations, factory.modes(), dispatcher::dispatch);
    callerAlarms =
        new CallerAlarms(loop, factory.trackers(), store, store::acceptForRecords, clock);
    tracker = callerAlarms.tracker();
    pagers = factory.pagers().apply(queue, unleased);
    scope = new DeliveryScope(queue, pagers, this::raise);
    technicalAlarms = new TechnicalAlarms(tracker::take, factory.limits(), clock, loop::nanos);
  }

  /**
   * Queues what the ledger has ready, and reads the rest for {@link #start}. Not on the event loop.
   */
  public Unfinished load() {
    Ledger ledger = queue.ledger();
    Instant now = clock.instant();
    dispatcher.addScope(scope);
    dispatcher.dispatchStored(ledger.outboxes().ready(), ledger);
    return new Unfinished(
        AlarmTracker.unfinished(ledger::unfinished, now),
        AlarmTracker.unfinished(ledger.outboxes()::lastRoutings, now));
  }

  /**
   * Releases the holds that were left, and starts the timers. On the event loop, before any
   * message.
   *
   * @param found is told what each alarm's last message said
   */
  public void start(Unfinished unfinished, Consumer<Alarm> found) {
    for (StoredAlarm stored : unfinished.alarms()) {
      Optional.ofNullable(unfinished.routings().get(stored.first().alarmId()))
          .ifPresent(routing -> store.resume(stored.latest(), routing));
      tracker.recover(stored);
      found.accept(stored.latest().alarm());
    }
    loop.every(LedgerQueue.CHECK_PERIOD, queue::check);
    loop.every(AlarmTracker.OVERDUE_PERIOD, () -> reportUndecided(tracker.releaseOverdue()));
    loop.every(SWEEP_PERIOD, this::sweep);
    loop.every(AlarmTracker.EXPIRY_PERIOD, tracker::expire);
  }

  /** Raises and ends the alarms about this process and its disk. On the event loop. */
  public void checkLocalProblems(String node) {
    List<Problem> all = new ArrayList<>(problems.current());
    if (queue.isFailing()) {
      all.add(
          new Problem(
              "ledger",
              Priority.HIGH,
              "the ledger cannot be written, as on a full or hung disk",
              ""));
    }
    technicalAlarms.checkLocal(
        all.stream()
            .map(
                each ->
                    new Problem(each.subject(), each.priority(), node + each.text(), each.detail()))
            .toList());
  }

  /** Gives how many messages it changed. Not on the event loop. */
  public int run(QueueCommand command) {
    return queue.call(() -> command.run(queue.ledger(), dispatcher, clock.instant()));
  }

  /**
   * Sends no more. It waits until {@code dueNanos} at most for what is on the wire, and a moment
   * for that to be recorded.
   */
  public void stop(long dueNanos) {
    try {
      scope.retire(dueNanos);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    pagers.close();
    if (queue.ledger().lease().isValid() && !queue.isFailing()) {
      queue.flush();
    }
    dispatcher.removeScope(scope);
  }

  public LedgerQueue queue() {
    return queue;
  }

  public LedgerAlarmStore store() {
    return store;
  }

  public AlarmTracker tracker() {
    return tracker;
  }

  CallerAlarms callerAlarms() {
    return callerAlarms;
  }

  public Pagers pagers() {
    return pagers;
  }

  public TechnicalAlarms technicalAlarms() {
    return technicalAlarms;
  }

  private void raise(List<Alarm> alarms, Runnable then) {
    loop.execute(
        () -> {
          alarms.forEach(
              alarm -> tracker.take(Arrival.generated(alarm, BedView.EMPTY, clock, loop.nanos())));
          then.run();
        });
  }

  /** Finds acknowledged messages whose outcome will never be written, whatever the cause (S1). */
  private void sweep() {
    if (!queue.isFailing()) {
      var unused =
          queue.ask(queue.ledger()::undecided).thenAcceptAsync(this::forwardStranded, loop);
    }
  }

  /** Only what two sweeps in a row have found, since an outcome may be on its way to the ledger. */
  private void forwardStranded(List<AlarmMessage> undecided) {
    Set<UUID> waiting = tracker.waitingIds();
    List<AlarmMessage> found =
        undecided.stream()
            .filter(message -> !waiting.contains(message.alarmId()) && !queue.isFailing())
            .toList();
    List<AlarmMessage> lost =
        found.stream().filter(message -> stranded.contains(key(message))).toList();
    stranded =
        found.stream()
            .filter(message -> !lost.contains(message))
            .map(AlarmPipeline::key)
            .collect(Collectors.toSet());
    for (AlarmMessage message : lost) {
      store.decide(
          List.of(
              new Decision(
                  message,
                  OutboundMessage.unscored(message, false, AlarmTracker.UNDECIDED).outcome(),
                  true)),
          List.of());
    }
    reportUndecided(lost.size());
  }

  private static String key(AlarmMessage message) {
    return message.alarmId() + "/" + message.sequence();
  }

  private void reportUndecided(int count) {
    if (count > 0) {
      LOG.error("{} alarms were left undecided, and go on unscored", count);
      problems.report(
          "undecided", Priority.MEDIUM, "alarms were left undecided, and went on unscored");
    }
  }
}
