package org.alarmgate.gateway;

import io.micrometer.core.instrument.MeterRegistry;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.alarmgate.feed.Histories;
import org.alarmgate.hl7.Acks;
import org.alarmgate.hl7.Hl7Reader;
import org.alarmgate.ledger.Destination;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.limits.LimitRules;
import org.alarmgate.policy.Mode;
import org.alarmgate.signal.Scorer;

/** One running gateway: the parts of this package, put together. Thread-safe. */
public final class Gateway implements AutoCloseable {
  private static final Duration HOUSEKEEPING = Duration.ofSeconds(30);
  private static final Duration WATCH = Duration.ofMillis(500);
  private static final Duration PRUNING = Duration.ofMinutes(1);
  private static final Duration RELOAD = Duration.ofMillis(500);

  /**
   * How long trouble may last before it raises a technical alarm (S9). Zero is for ever.
   *
   * @param destination without an answer
   * @param backlog of the oldest message in an outbox
   * @param feed without a message
   */
  public record Patience(Duration destination, Duration backlog, Duration feed) {}

  /**
   * How a gateway is set up.
   *
   * @param site stays the caller's to close
   * @param deadline for a verdict, from an alarm's arrival
   * @param retention how long alarms are kept; zero is for ever
   * @param clock its zone is that of shifts, and of a monitor's time with no offset
   */
  public record Options(
      Path dataDir,
      Mode mode,
      Site site,
      Duration deadline,
      Pager.Rules paging,
      Patience patience,
      Duration retention,
      Interposer interposer,
      Clock clock,
      MeterRegistry registry) {}

  /** Stands between the gateway and its model, as the fault campaign does. */
  @FunctionalInterface
  public interface Interposer {
    Scorer around(Scorer model);
  }

  private final ThreadLoop loop = new ThreadLoop();
  private final ScoringPool pool = new ScoringPool();
  private final AtomicLong held = new AtomicLong();
  private final Ledger ledger;
  private final Rejects rejects;
  private final Dispatcher dispatcher;
  private final ShadowModel shadow;
  private final Workbench bench;
  private final Desk desk;
  private final StatusReports statusReports;
  private final Hl7Intake hl7;
  private final FhirIntake fhir;
  private final Pagers pagers;
  private final Operations operations;
  private final Ticker reloader;
  private final Ticker pruner;
  private volatile boolean stopping;

  /** Opens the ledger, and sends on whatever the last run still owed. */
  public Gateway(Options options) {
    Clock clock = options.clock();
    Site site = options.site();
    Meters meters = new Meters(options.registry());
    ledger = Ledger.open(options.dataDir());
    rejects = new Rejects(options.dataDir(), clock);
    dispatcher = new Dispatcher(loop::nanos, clock, meters);
    shadow = new ShadowModel(site.shadowModel(), ledger.archive(), meters);
    LedgerClerk clerk =
        new LedgerClerk(
            ledger,
            loop,
            options.mode(),
            dispatcher::destinations,
            dispatcher::dispatch,
            dispatcher.stopgap());
    Judge judge =
        new Judge(
            options.interposer().around(site.model()), pool, loop, meters, options.deadline());
    bench =
        new Workbench(
            loop,
            clock,
            new Histories(),
            judge,
            shadow,
            options.mode(),
            site::policy,
            ledger.admissions().census(),
            clerk,
            meters);
    desk = new Desk(bench);

    Watchdog watchdog = new Watchdog(bench, desk, dispatcher::lines, options.patience());
    UnmappedCodes unmapped = new UnmappedCodes(clock, meters);
    Intake intake =
        new Intake(bench, desk, watchdog, unmapped, dispatcher::hasDestination, clerk::synced);
    Supplier<Hl7Reader> reader = () -> new Hl7Reader(clock.getZone(), site.dialects());
    statusReports = new StatusReports(ledger, reader, bench);
    hl7 = new Hl7Intake(reader, intake, statusReports, rejects, new Acks(clock), meters);
    fhir = new FhirIntake(clock, intake, rejects, meters);
    pagers = new Pagers(ledger, site::roster, options.paging(), bench, statusReports);
    operations = new Operations(options, ledger, loop, desk, dispatcher, watchdog, unmapped);

    meters.gauge("beds", "Beds heard from in the last five minutes", bench.histories()::size);
    meters.gauge("held", "Alarms being held", held::get);
    meters.gauge(
        "parked", "Messages that a destination has refused for good", ledger.parking()::count);
    meters.gauge(
        "troubles",
        "Technical alarms that the gateway has raised and not ended",
        () -> watchdog.troubles().size());
    ledger.outboxes().ready().forEach(dispatcher::dispatch);
    CompletableFuture.runAsync(() -> intake.recover(ledger), loop).join();
    site.recordAll(ledger.changes(), clock.instant());
    reloader = new Ticker("reload", RELOAD, () -> site.reload(ledger.changes(), clock.instant()));
    pruner = new Ticker("retention", PRUNING, () -> prune(options.retention()));
    pool.submit(0, LimitRules::warmUp);
    every(WATCH, () -> watch(watchdog));
    every(HOUSEKEEPING, this::keepHouse);
  }

  public Hl7Intake hl7() {
    return hl7;
  }

  public FhirIntake fhir() {
    return fhir;
  }

  public Pagers pagers() {
    return pagers;
  }

  public Operations operations() {
    return operations;
  }

  /** From now on, every alarm is owed to this destination too. */
  public void declare(Destination destination) {
    var unused = dispatcher.declare(destination);
  }

  /** Starts to deliver a destination's messages. The caller closes the courier. */
  public Courier serve(Destination destination, Format format, Courier.Carrier carrier) {
    return new Courier(dispatcher.declare(destination), dispatcher, ledger, format, carrier, bench);
  }

  /** Why the gateway cannot take alarms, if it cannot. */
  public Optional<String> problem() {
    if (stopping) {
      return Optional.of("stopping");
    }
    if (bench.clerk().isFailing()) {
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
    reloader.close();
    pruner.close();
    pagers.close();
    statusReports.close();
    pool.close();
    loop.close();
    shadow.close();
    rejects.close();
    bench.meters().removeGauges();
    ledger.close();
  }

  private void watch(Watchdog watchdog) {
    held.set(desk.heldCount());
    if (!stopping) {
      watchdog.check();
    }
  }

  private void prune(Duration retention) {
    if (!retention.isZero()) {
      var unused = ledger.retention().prune(bench.clock().instant().minus(retention));
    }
  }

  private void keepHouse() {
    bench.histories().expire(loop.nanos());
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
