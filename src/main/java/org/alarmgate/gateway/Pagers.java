package org.alarmgate.gateway;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.DeliveryException.Failure;
import org.alarmgate.alarm.Words;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.paging.Communicator;
import org.alarmgate.paging.Page;
import org.alarmgate.paging.PageStatus;
import org.alarmgate.paging.Roster;

/** The paging systems as one ledger has them, each with a thread of its own. Thread-safe. */
public final class Pagers implements AutoCloseable {
  private static final Duration TICK = Duration.ofMillis(100);

  private final Ledger ledger;
  private final Supplier<Roster> roster;
  private final Pager.Rules rules;
  private final Workbench bench;
  private final PageBook.Listener reports;
  private final Map<String, Pager> pagers = new ConcurrentHashMap<>();
  private final List<Ticker> tickers = new ArrayList<>();
  private boolean closed;

  Pagers(
      Ledger ledger,
      Supplier<Roster> roster,
      Pager.Rules rules,
      Workbench bench,
      PageBook.Listener reports) {
    this.ledger = ledger;
    this.roster = roster;
    this.rules = rules;
    this.bench = bench;
    this.reports = reports;
  }

  /** The pager for the system at an address. It goes on with what the last run left unfinished. */
  public synchronized Pager open(String address, Communicator system) {
    return pagers.computeIfAbsent(
        address,
        key -> {
          PageBook book =
              new PageBook(
                  key,
                  ledger.escalations(),
                  rules.timeout(),
                  bench.clock(),
                  bench.loop()::nanos,
                  this::changed);
          Pager pager =
              new Pager(
                  page -> submit(system, page),
                  book,
                  roster,
                  rules,
                  bench.clock(),
                  bench.loop()::nanos);
          if (!closed) {
            tickers.add(new Ticker("pager", TICK, () -> tick(pager)));
          }
          return pager;
        });
  }

  /** Takes a page's status or a reply to it. False if the page is none of these pagers'. */
  boolean report(String pageId, PageStatus status) {
    return pagers.values().stream().anyMatch(pager -> pager.report(pageId, status));
  }

  /** Ends an alarm's paging. What cannot be sent now is sent later. */
  void end(UUID alarmId, Alarm last) {
    pagers.values().forEach(pager -> pager.end(alarmId, last));
  }

  @Override
  public synchronized void close() {
    closed = true;
    tickers.forEach(Ticker::close);
  }

  private void tick(Pager pager) {
    if (ledger.lease().isValid()) {
      pager.tick();
    }
  }

  /** A node that was paused must not page for a shard that has since moved. */
  private PageStatus submit(Communicator system, Page page) throws DeliveryException {
    if (!ledger.isLeased()) {
      throw new DeliveryException(Failure.UNREACHABLE, "another node pages for this bed");
    }
    return system.submit(page);
  }

  private void changed(Page page, boolean first) {
    bench
        .meters()
        .count("pages", "Statuses that pages have reached", "status", Words.of(page.status()));
    reports.changed(page, first);
  }
}
