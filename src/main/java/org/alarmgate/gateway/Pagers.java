package org.alarmgate.gateway;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.alarmgate.alarm.Words;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.LedgerException;
import org.alarmgate.paging.Communicator;
import org.alarmgate.paging.Page;
import org.alarmgate.paging.Roster;
import org.alarmgate.wctp.Replies;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The gateway's paging systems, each with a thread of its own. Thread-safe. */
public final class Pagers implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Pagers.class);
  private static final Duration TICK = Duration.ofMillis(100);

  private final Ledger ledger;
  private final Supplier<Roster> roster;
  private final Pager.Rules rules;
  private final Workbench bench;
  private final StatusReports reports;
  private final Map<String, Pager> pagers = new ConcurrentHashMap<>();
  private final List<Ticker> tickers = new CopyOnWriteArrayList<>();

  Pagers(
      Ledger ledger,
      Supplier<Roster> roster,
      Pager.Rules rules,
      Workbench bench,
      StatusReports reports) {
    this.ledger = ledger;
    this.roster = roster;
    this.rules = rules;
    this.bench = bench;
    this.reports = reports;
  }

  /** The pager for the system at an address. It goes on with what the last run left unfinished. */
  public Pager open(String address, Communicator system) {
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
          Pager pager = new Pager(system, book, roster, rules, bench.clock(), bench.loop()::nanos);
          tickers.add(new Ticker("pager", TICK, pager::tick));
          return pager;
        });
  }

  /** Takes a WCTP document that a paging system posts back, and gives the confirmation. */
  public byte[] answer(byte[] posted) {
    try {
      return Replies.answer(
          posted,
          (pageId, status) ->
              pagers.values().stream().anyMatch(pager -> pager.report(pageId, status)));
    } catch (LedgerException e) {
      LOG.error("Refusing a page's status: {}", e.getMessage());
      return Replies.internalError();
    }
  }

  @Override
  public void close() {
    tickers.forEach(Ticker::close);
  }

  private void changed(Page page, boolean first) {
    bench
        .meters()
        .count("pages", "Statuses that pages have reached", "status", Words.of(page.status()));
    reports.report(page, first);
  }
}
