package org.alarmgate.gateway;

import io.micrometer.core.instrument.MeterRegistry;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.alarmgate.feed.Histories;
import org.alarmgate.hl7.Acks;
import org.alarmgate.hl7.Hl7Reader;
import org.alarmgate.ledger.Destination;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.policy.Mode;
import org.alarmgate.policy.Policy;
import org.alarmgate.signal.Scorer;

/** One running gateway: the parts of this package, put together. Thread-safe. */
public final class Gateway implements AutoCloseable {
  private static final Duration HOUSEKEEPING = Duration.ofSeconds(30);
  private static final Duration GAUGE_REFRESH = Duration.ofSeconds(1);

  /**
   * How a gateway is set up.
   *
   * @param scorer stays the caller's to close
   * @param deadline for a verdict, from an alarm's arrival
   * @param clock its zone is that of a monitor's time with no offset
   */
  public record Options(
      Path dataDir,
      Mode mode,
      Policy policy,
      Scorer scorer,
      Duration deadline,
      Clock clock,
      MeterRegistry registry) {}

  private final Clock clock;
  private final Ledger ledger;
  private final Rejects rejects;
  private final ThreadLoop loop = new ThreadLoop();
  private final ScoringPool pool = new ScoringPool();
  private final Histories histories = new Histories();
  private final AtomicLong held = new AtomicLong();
  private final Meters meters;
  private final Dispatcher dispatcher;
  private final Clerk clerk;
  private final Desk desk;
  private final Hl7Intake hl7;
  private volatile boolean stopping;

  /** Opens the ledger, and sends on whatever the last run still owed. */
  public Gateway(Options options) {
    this.clock = options.clock();
    this.ledger = Ledger.open(options.dataDir());
    this.rejects = new Rejects(options.dataDir(), clock);
    this.meters = new Meters(options.registry());
    this.dispatcher = new Dispatcher(loop::nanos, clock, meters);
    this.clerk =
        new Clerk(ledger, loop, options.mode(), dispatcher::destinations, dispatcher::dispatch);
    Judge judge = new Judge(options.scorer(), pool, loop, meters, options.deadline());

    Workbench bench =
        new Workbench(
            loop, clock, histories, judge, options.mode(), options.policy(), clerk, meters);
    this.desk = new Desk(bench);
    Intake intake = new Intake(bench, desk, dispatcher::hasDestination);
    this.hl7 =
        new Hl7Intake(new Hl7Reader(clock.getZone()), intake, rejects, new Acks(clock), meters);

    meters.gauge("beds", "Beds heard from in the last five minutes", histories::size);
    meters.gauge("held", "Alarms being held", held::get);
    ledger.outboxes().ready().forEach(dispatcher::dispatch);
    CompletableFuture.runAsync(() -> desk.recover(ledger), loop).join();
    every(GAUGE_REFRESH, () -> held.set(desk.heldCount()));
    every(HOUSEKEEPING, this::keepHouse);
  }

  public Hl7Intake hl7() {
    return hl7;
  }

  /** From now on, every alarm is owed to this destination too. */
  public void declare(Destination destination) {
    var unused = dispatcher.declare(destination);
  }

  /** Starts to deliver a destination's messages. The caller closes the courier. */
  public Courier serve(Destination destination, Format format, Courier.Carrier carrier) {
    return new Courier(
        destination.name(),
        dispatcher.declare(destination),
        ledger.outboxes(),
        format,
        carrier,
        clock,
        meters);
  }

  /** Why the gateway cannot take alarms, if it cannot. */
  public Optional<String> problem() {
    if (stopping) {
      return Optional.of("stopping");
    }
    if (clerk.isFailing()) {
      return Optional.of("the ledger cannot be written");
    }
    return dispatcher.hasDestination() ? Optional.empty() : Optional.of("no destination");
  }

  /** The first step of a clean stop: every held alarm goes to its outboxes now. */
  public synchronized void windDown() {
    if (!stopping) {
      stopping = true;
      CompletableFuture.runAsync(desk::stop, loop).join();
    }
  }

  @Override
  public void close() {
    windDown();
    pool.close();
    loop.close();
    rejects.close();
    meters.removeGauges();
    ledger.close();
  }

  private void keepHouse() {
    histories.expire(loop.nanos());
    desk.expire();
    dispatcher.warnOfOrphans();
  }

  private void every(Duration period, Runnable task) {
    loop.after(
        period,
        () -> {
          every(period, task);
          task.run();
        });
  }
}
