package org.alarmgate.gateway;

import org.alarmgate.ledger.Lease;
import org.alarmgate.ledger.Ledger;

/** One lease of one shard: a desk, its pagers and its alarms, all dropped when the lease ends. */
final class Tenure {
  private final Dispatcher dispatcher;
  private final Custody custody;
  private final Workbench bench;
  private final Desk desk;
  private final Troubles troubles;

  Tenure(Station station, Loop loop, Ledger ledger) {
    Plant plant = station.plant();
    dispatcher = plant.dispatcher;
    custody = new Custody(ledger, plant.pagers(ledger, station.commons().ledger()));
    bench =
        plant.bench(
            new Leased(loop, ledger.lease()),
            new ShardClerk(ledger, dispatcher, plant.options.mode()));
    desk = new Desk(bench);
    troubles = new Troubles(bench, desk::take, plant.options.patience());
  }

  /** Sends the queue and releases the holds that the last holder left. On the loop. */
  void recover() {
    dispatcher.enlist(custody);
    ledger().outboxes().ready().forEach(dispatcher::dispatch);
    desk.recover(ledger(), troubles::resume);
  }

  boolean isValid() {
    return ledger().lease().isValid();
  }

  Ledger ledger() {
    return custody.ledger();
  }

  Pagers pagers() {
    return custody.pagers();
  }

  Workbench bench() {
    return bench;
  }

  Desk desk() {
    return desk;
  }

  Troubles troubles() {
    return troubles;
  }

  /** Waits, until {@code dueNanos} at most, for what is on the wire to be noted in the ledger. */
  void end(long dueNanos) {
    try {
      custody.retire(dueNanos);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    ledger().lease().giveUp();
    dispatcher.discharge(custody);
    custody.pagers().close();
  }

  /** A loop whose tasks lapse with a lease. */
  private record Leased(Loop loop, Lease lease) implements Loop {
    @Override
    public long nanos() {
      return loop.nanos();
    }

    @Override
    public void execute(Runnable task) {
      loop.execute(whileValid(task));
    }

    @Override
    public void at(long dueNanos, Runnable task) {
      loop.at(dueNanos, whileValid(task));
    }

    private Runnable whileValid(Runnable task) {
      return () -> {
        if (lease.isValid()) {
          task.run();
        }
      };
    }
  }
}
