package org.alarmgate.gateway;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.alarmgate.ledger.Changes;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.paging.PageStatus;

/** The {@link Core} of a gateway by itself. */
final class Sole implements Core {
  private static final Duration WATCH = Duration.ofMillis(500);
  private static final Duration PRUNING = Duration.ofMinutes(1);

  private final Plant plant;
  private final OwnReception reception;
  private final AtomicLong held = new AtomicLong();
  private final Ticker pruner;
  private volatile boolean stopping;

  Sole(Plant plant) {
    this.plant = plant;
    reception = new OwnReception(plant.bench, plant.desk, plant.clerk::synced);
    plant.gauge(held::get, plant.ledger.parking()::count, () -> plant.watchdog.troubles().size());
    pruner = new Ticker("retention", PRUNING, this::prune);
  }

  @Override
  public Reception reception() {
    return reception;
  }

  @Override
  public void start() {
    plant.ledger.outboxes().ready().forEach(plant.dispatcher::dispatch);
    CompletableFuture.runAsync(() -> reception.recover(plant.ledger, plant.watchdog), plant.loop)
        .join();
    plant.loop.every(WATCH, this::watch);
  }

  @Override
  public Optional<String> problem() {
    return Optional.empty();
  }

  @Override
  public Ledger ledger() {
    return plant.ledger;
  }

  @Override
  public Ledger reader() {
    return Ledger.read(plant.options.dataDir());
  }

  @Override
  public Operations.Overview overview() {
    Feeds feeds = plant.watchdog.feeds();
    return new Operations.Overview(
        plant.dispatcher.outlets(),
        feeds.live(feeds.all()),
        plant.watchdog.troubles(),
        plant.unmapped.list(),
        List.of());
  }

  @Override
  public List<Operations.Active> active() {
    return plant.loop.ask(plant.desk::active);
  }

  @Override
  public boolean release(UUID alarmId) {
    return plant.loop.ask(() -> plant.desk.release(alarmId));
  }

  @Override
  public int retryParked() {
    return plant.loop.ask(() -> plant.dispatcher.retryParked(plant.ledger));
  }

  @Override
  public boolean report(String pageId, PageStatus status) {
    return plant.pagers.report(pageId, status);
  }

  @Override
  public void record(Changes.Change change) {
    plant.ledger.changes().add(change);
  }

  @Override
  public void assigned(byte[] csv) {
    // Nobody else pages by them.
  }

  @Override
  public void windDown() {
    stopping = true;
    CompletableFuture.runAsync(plant.desk::stop, plant.loop).join();
  }

  @Override
  public void close() {
    pruner.close();
  }

  private void watch() {
    held.set(plant.desk.heldCount());
    if (!stopping) {
      plant.watchdog.check();
    }
  }

  private void prune() {
    Duration retention = plant.options.retention();
    if (!retention.isZero()) {
      var unused = plant.ledger.retention().prune(plant.options.clock().instant().minus(retention));
    }
  }
}
