package org.alarmgate.gateway;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import org.alarmgate.feed.Histories;
import org.alarmgate.hl7.Hl7Reader;
import org.alarmgate.ledger.Commons;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.limits.LimitRules;
import org.alarmgate.signal.Scorer;

/** The parts that every gateway has, alone or in a cluster, around the ledger on its own disk. */
final class Plant implements AutoCloseable {
  private static final Duration HOUSEKEEPING = Duration.ofSeconds(30);

  final Gateway.Options options;
  final Ledger ledger;
  final ThreadLoop loop = new ThreadLoop();
  final Dispatcher dispatcher;
  final LedgerClerk clerk;
  final Workbench bench;
  final Desk desk;
  final Watchdog watchdog;
  final UnmappedCodes unmapped;
  final StatusReports statusReports;
  final Pagers pagers;

  private final ScoringPool pool = new ScoringPool();
  private final Scorer scorer;
  private final ShadowModel shadow;

  /** In a cluster, the ledger here is only for the pagers, and only while the node is cut off. */
  Plant(Gateway.Options options, Ledger ledger, Optional<Commons> commons) {
    this.options = options;
    this.ledger = ledger;
    Site site = options.site();
    Meters meters = new Meters(options.registry());
    dispatcher = new Dispatcher(loop::nanos, options.clock(), meters);
    scorer = options.interposer().around(site.model());
    shadow =
        new ShadowModel(
            site.shadowModel(), commons.map(Commons::ledger).orElse(ledger).archive(), meters);
    clerk =
        new LedgerClerk(
            ledger,
            loop,
            options.mode(),
            commons.isPresent() ? dispatcher::pagers : dispatcher::destinations,
            dispatcher::dispatch,
            dispatcher.stopgap());
    bench =
        new Workbench(
            loop,
            options.clock(),
            new Histories(),
            new Judge(scorer, pool, loop, meters, options.deadline()),
            shadow,
            options.mode(),
            site::policy,
            commons
                .map(shared -> shared.movements().census())
                .orElseGet(() -> ledger.admissions().census()),
            clerk,
            meters);
    desk = new Desk(bench);
    watchdog = new Watchdog(bench, desk, dispatcher::lines, options.patience());
    unmapped = new UnmappedCodes(options.clock(), meters);
    statusReports = new StatusReports(this::reader, bench);
    pagers = pagers(ledger, ledger);
    dispatcher.enlist(new Custody(ledger, pagers));

    meters.gauge("beds", "Beds heard from in the last five minutes", bench.histories()::size);
    pool.submit(0, LimitRules::warmUp);
    loop.every(HOUSEKEEPING, this::keepHouse);
  }

  Hl7Reader reader() {
    return new Hl7Reader(options.clock().getZone(), options.site().dialects());
  }

  /** A bench like this one's, on another loop and for another ledger. */
  Workbench bench(Loop other, Clerk its) {
    return new Workbench(
        other,
        bench.clock(),
        bench.histories(),
        new Judge(scorer, pool, other, bench.meters(), options.deadline()),
        shadow,
        bench.mode(),
        bench.policy(),
        bench.census(),
        its,
        bench.meters());
  }

  /**
   * Pagers that write to {@code of}. Their reports read from {@code lasting}, and may outlast a
   * lease.
   */
  Pagers pagers(Ledger of, Ledger lasting) {
    return new Pagers(
        of,
        options.site()::roster,
        options.paging(),
        bench,
        (page, first) -> statusReports.report(lasting, page, first));
  }

  /** How many alarms are held, messages parked and troubles up. */
  void gauge(Supplier<Number> held, Supplier<Number> parked, Supplier<Number> troubles) {
    bench.meters().gauge("held", "Alarms being held", held);
    bench.meters().gauge("parked", "Messages that a destination has refused for good", parked);
    bench
        .meters()
        .gauge("troubles", "Technical alarms that the gateway has raised and not ended", troubles);
  }

  @Override
  public void close() {
    pagers.close();
    statusReports.close();
    pool.close();
    loop.close();
    shadow.close();
    bench.meters().removeGauges();
    ledger.close();
  }

  private void keepHouse() {
    bench.histories().expire(loop.nanos());
    desk.expire();
    dispatcher.warnOfOrphans();
  }
}
