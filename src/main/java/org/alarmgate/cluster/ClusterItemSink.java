package org.alarmgate.cluster;

import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.feed.BedView;
import org.alarmgate.feed.Item;
import org.alarmgate.feed.Screens;
import org.alarmgate.feed.Slots;
import org.alarmgate.gateway.intake.Intake;
import org.alarmgate.gateway.intake.ItemSink;
import org.alarmgate.gateway.intake.MessageSource;
import org.alarmgate.gateway.lifecycle.Arrival;
import org.alarmgate.gateway.lifecycle.BedAlarms;
import org.alarmgate.gateway.runtime.EventLoop;
import org.alarmgate.gateway.runtime.MessageIds;
import org.alarmgate.gateway.runtime.Meters;
import org.alarmgate.ledger.cluster.ClusterDatabase;
import org.alarmgate.ledger.sql.LedgerException;
import org.alarmgate.support.Threads;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Signal goes to its bed's shard on the caller's thread, and alarms to the {@link
 * SpoolingPublisher}.
 */
final class ClusterItemSink implements ItemSink, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ClusterItemSink.class);

  /** With more signal than this on its way to Kafka, its senders wait for their ACKs. */
  private static final long MAX_UNSENT_BYTES = 4 << 20;

  /** Far less than a tracker remembers a keep-alive for, and than a new owner reads back. */
  private static final Duration KEEP_ALIVE_STEP = Duration.ofSeconds(30);

  /** A screen that has been away for this long may have gone to another node meanwhile. */
  private static final Duration SCREEN_ABSENCE = Duration.ofSeconds(10);

  /** Less than the database lets a transaction stand idle. */
  private static final long TURNOVER_SECONDS = 2;

  private final SpoolingPublisher publisher;
  private final ShardRouter router;
  private final ClusterDatabase database;
  private final EventLoop loop;
  private final Clock clock;
  private final Meters meters;
  private final AtomicLong unsentBytes = new AtomicLong();
  private final Map<String, Long> keepAliveNanos = new ConcurrentHashMap<>();
  private final Map<List<Object>, Long> screenNanos = new ConcurrentHashMap<>();
  private final Screens screens = new Screens(MessageIds::random);

  /** Each keeps its messages in order, and may wait for the database, as the loop may not. */
  private final ExecutorService screenThread;

  private final ExecutorService censusThread;

  ClusterItemSink(
      SpoolingPublisher publisher,
      ShardRouter router,
      ClusterDatabase database,
      EventLoop loop,
      Clock clock,
      Meters meters,
      Threads threads) {
    censusThread = Executors.newSingleThreadExecutor(threads.named("census"));
    screenThread = Executors.newSingleThreadExecutor(threads.named("screens"));
    this.publisher = publisher;
    this.router = router;
    this.database = database;
    this.loop = loop;
    this.clock = clock;
    this.meters = meters;
  }

  @Override
  public Batch open(MessageSource source, long nanos) {
    return new ClusterBatch(source, nanos);
  }

  void expire() {
    long now = loop.nanos();
    keepAliveNanos.values().removeIf(told -> now - told > KEEP_ALIVE_STEP.toNanos());
    screenNanos.values().removeIf(seen -> now - seen > SCREEN_ABSENCE.toNanos());
  }

  @Override
  public void close() {
    screenThread.shutdownNow();
    censusThread.shutdownNow();
  }

  /** Signal that cannot be sent is lost, which leaves alarms unscored (S2) and so needs no NAK. */
  private CompletableFuture<Boolean> send(String key, SignalRecord signals) {
    if (publisher.isCutOff()) {
      return CompletableFuture.completedFuture(true);
    }
    byte[] bytes = signals.bytes();
    boolean behind = unsentBytes.addAndGet(bytes.length) > MAX_UNSENT_BYTES;
    CompletableFuture<Boolean> sent =
        router
            .send(MessageBus.Topic.SIGNAL, key, bytes)
            .handle(
                (done, failure) -> {
                  unsentBytes.addAndGet(-bytes.length);
                  if (failure != null) {
                    meters.count("cluster.signal.lost", "Signal records that Kafka did not take");
                  }
                  return true;
                });
    return behind ? sent : CompletableFuture.completedFuture(true);
  }

  /** On the event loop. */
  private CompletableFuture<Boolean> publish(AlarmEnvelope envelope, Runnable spooled) {
    List<CompletableFuture<Boolean>> safe = new ArrayList<>();
    if (!Intake.succeeds(() -> safe.add(publisher.publish(envelope)))) {
      return CompletableFuture.completedFuture(false);
    }
    spooled.run();
    return safe.get(0);
  }

  /** On the event loop. */
  private CompletableFuture<Boolean> publishScreen(
      Item.Screen screen, Optional<List<Alarm>> open, long nanos) {
    if (!publisher.hasUnstored(Slots.of(screen.origin()))) {
      open.ifPresent(alarms -> screens.reset(screen, alarms));
    }
    List<CompletableFuture<Boolean>> safe = new ArrayList<>();
    for (Alarm change : screens.changes(screen)) {
      AlarmEnvelope envelope =
          publisher.wrap(Arrival.generated(change, BedView.EMPTY, clock, nanos));
      var unused = send(envelope.key(), new SignalRecord().marker(envelope.id(), screen.origin()));
      safe.add(publish(envelope, () -> screens.note(change)));
    }
    return all(safe);
  }

  /** What the ledger has as open on the bed of a screen that this node has not been following. */
  private Optional<List<Alarm>> openIfNew(Item.Screen screen, long nanos) {
    Long before = screenNanos.put(List.of(screen.origin(), screen.list()), nanos);
    if (publisher.isCutOff() || (before != null && nanos - before < SCREEN_ABSENCE.toNanos())) {
      return Optional.empty();
    }
    try {
      return Optional.of(
          database.ledger().open(screen.origin(), clock.instant().minus(BedAlarms.MEMORY)));
    } catch (LedgerException e) {
      return Optional.empty();
    }
  }

  /** The census changes only once each disturbed bed's owner is sure to hear of it (S8). */
  private boolean apply(Item.Movement movement) {
    if (publisher.isCutOff()) {
      return false;
    }
    try {
      database
          .census()
          .apply(
              movement,
              change -> {
                for (Bed bed : change.disturbed()) {
                  router
                      .send(
                          MessageBus.Topic.SIGNAL,
                          Slots.key(bed, Patient.UNKNOWN),
                          new SignalRecord()
                              .patientChanged(bed, database.census().local().patientIn(bed))
                              .bytes())
                      .orTimeout(TURNOVER_SECONDS, TimeUnit.SECONDS)
                      .join();
                }
              });
      return true;
    } catch (LedgerException | CompletionException e) {
      LOG.warn(
          "Refusing an ADT message: {}",
          e instanceof LedgerException ? e.getMessage() : "Kafka did not take it");
      return false;
    }
  }

  private static CompletableFuture<Boolean> all(List<CompletableFuture<Boolean>> parts) {
    return parts.stream()
        .reduce(
            CompletableFuture.completedFuture(true),
            (a, b) -> a.thenCombine(b, Boolean::logicalAnd));
  }

  private final class ClusterBatch implements Batch {
    private final MessageSource source;
    private final long nanos;
    private final Map<String, SignalRecord> byBed = new LinkedHashMap<>();
    private final List<Supplier<CompletableFuture<Boolean>>> writes = new ArrayList<>();

    ClusterBatch(MessageSource source, long nanos) {
      this.source = source;
      this.nanos = nanos;
    }

    @Override
    public void signal(Item item) {
      of(item.origin()).signal(item, source.isHl7());
    }

    /** To every shard, since a sender's beds may be anywhere (S10). */
    @Override
    public void keepAlive(Item.KeepAlive keepAlive) {
      String sender = keepAlive.origin().sender();
      Long told =
          keepAlive.stopping()
              ? keepAliveNanos.remove(sender)
              : keepAliveNanos.putIfAbsent(sender, nanos);
      if (told != null && !keepAlive.stopping()) {
        return;
      }
      byte[] bytes = new SignalRecord().keepAlive(keepAlive).bytes();
      for (int shard = 0; shard < router.shards(); shard++) {
        var unused =
            router
                .send(MessageBus.Topic.SIGNAL, shard, bytes)
                .exceptionally(
                    failure -> {
                      keepAliveNanos.remove(sender);
                      return null;
                    });
      }
    }

    @Override
    public void alarm(Arrival arrival) {
      AlarmEnvelope envelope = publisher.wrap(arrival);
      if (arrival.readable()) {
        of(arrival.alarm().origin()).marker(envelope.id(), arrival.alarm().origin());
      }
      writes.add(
          () ->
              CompletableFuture.completedFuture(envelope)
                  .thenComposeAsync(sent -> publish(sent, () -> {}), loop));
    }

    @Override
    public void screen(Item.Screen screen) {
      writes.add(
          () ->
              CompletableFuture.supplyAsync(() -> openIfNew(screen, nanos), screenThread)
                  .thenComposeAsync(open -> publishScreen(screen, open, nanos), loop));
    }

    @Override
    public void move(Item.Movement movement) {
      writes.add(() -> CompletableFuture.supplyAsync(() -> apply(movement), censusThread));
    }

    @Override
    public CompletableFuture<Boolean> commit() {
      List<CompletableFuture<Boolean>> parts = new ArrayList<>();
      byBed.forEach((key, signals) -> parts.add(send(key, signals)));
      if (!writes.isEmpty()) {
        // An alarm's ACK does not wait for signal (S7).
        parts.clear();
        writes.forEach(write -> parts.add(write.get()));
      }
      return all(parts);
    }

    private SignalRecord of(Origin origin) {
      return byBed.computeIfAbsent(Slots.key(origin), key -> new SignalRecord());
    }
  }
}
