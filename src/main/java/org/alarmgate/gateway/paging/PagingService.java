package org.alarmgate.gateway.paging;

import java.time.Clock;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.alarmgate.alarm.Words;
import org.alarmgate.gateway.runtime.Meters;
import org.alarmgate.gateway.storage.LedgerQueue;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.paging.Roster;
import org.alarmgate.support.Threads;

/**
 * Opens the pagers of a ledger, and counts and reports the statuses of their pages. Thread-safe.
 */
public final class PagingService {
  private final Supplier<Roster> roster;
  private final Pager.Rules rules;
  private final StatusReports statusReports;
  private final Clock clock;
  private final LongSupplier nanos;
  private final Meters meters;
  private final Threads threads;

  public PagingService(
      Supplier<Roster> roster,
      Pager.Rules rules,
      StatusReports statusReports,
      Clock clock,
      LongSupplier nanos,
      Meters meters,
      Threads threads) {
    this.threads = threads;
    this.roster = roster;
    this.rules = rules;
    this.statusReports = statusReports;
    this.clock = clock;
    this.nanos = nanos;
    this.meters = meters;
  }

  /**
   * The caller closes them.
   *
   * @param leased the ledger that keeps their escalations
   * @param unleased the same ledger for their status reports, which may outlast a lease
   */
  public Pagers open(LedgerQueue leased, Ledger unleased) {
    return new Pagers(
        leased,
        roster,
        rules,
        (page, first) -> {
          meters.count(
              "pages", "Statuses that pages have reached", "status", Words.of(page.status()));
          statusReports.report(unleased, page, first);
        },
        clock,
        nanos,
        threads);
  }
}
