package org.alarmgate.gateway.paging;

import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.DeliveryException.Failure;
import org.alarmgate.gateway.runtime.PeriodicTask;
import org.alarmgate.gateway.storage.LedgerQueue;
import org.alarmgate.paging.Communicator;
import org.alarmgate.paging.Page;
import org.alarmgate.paging.PageStatus;
import org.alarmgate.paging.Roster;
import org.alarmgate.support.Threads;

/** The paging systems as one ledger has them, each with a thread of its own. Thread-safe. */
public final class Pagers implements AutoCloseable {
  private static final Duration TICK = Duration.ofMillis(100);

  private final LedgerQueue queue;
  private final Supplier<Roster> roster;
  private final Pager.Rules rules;
  private final EscalationStore.Listener listener;
  private final Clock clock;
  private final LongSupplier nanos;
  private final Threads threads;
  private final Map<String, Pager> pagers = new ConcurrentHashMap<>();
  private final List<PeriodicTask> periodicTasks = new ArrayList<>();
  private boolean closed;

  public Pagers(
      LedgerQueue queue,
      Supplier<Roster> roster,
      Pager.Rules rules,
      EscalationStore.Listener listener,
      Clock clock,
      LongSupplier nanos,
      Threads threads) {
    this.threads = threads;
    this.queue = queue;
    this.roster = roster;
    this.rules = rules;
    this.listener = listener;
    this.clock = clock;
    this.nanos = nanos;
  }

  /** The pager for the system at an address. It goes on with what the last run left unfinished. */
  public synchronized Pager open(String address, Communicator system) {
    return pagers.computeIfAbsent(
        address,
        key -> {
          EscalationStore escalations =
              new EscalationStore(key, queue, rules.timeout(), clock, nanos, listener);
          Pager pager =
              new Pager(
                  system.through(page -> submit(system, page)),
                  escalations,
                  roster,
                  rules,
                  clock,
                  nanos);
          if (!closed) {
            periodicTasks.add(new PeriodicTask(threads, "pager", TICK, () -> tick(pager)));
          }
          return pager;
        });
  }

  /** Takes a page's status or a reply to it. False if the page is none of these pagers'. */
  public boolean report(String pageId, PageStatus status) {
    return pagers.values().stream().anyMatch(pager -> pager.report(pageId, status));
  }

  /** Ends an alarm's paging. What cannot be sent now is sent later. */
  public void end(UUID alarmId, Alarm last) {
    pagers.values().forEach(pager -> pager.end(alarmId, last));
  }

  @Override
  public synchronized void close() {
    closed = true;
    periodicTasks.forEach(PeriodicTask::close);
  }

  private void tick(Pager pager) {
    if (queue.ledger().lease().isValid()) {
      pager.tick();
    }
  }

  /** A node that was paused must not page for a shard that has since moved. */
  private PageStatus submit(Communicator system, Page page) throws DeliveryException {
    if (!queue.isFailing() && !queue.ledger().isLeased()) {
      throw new DeliveryException(Failure.UNREACHABLE, "another node pages for this bed");
    }
    return system.submit(page);
  }
}
