package org.alarmgate.cluster;

import java.time.Clock;
import java.util.function.Supplier;
import org.alarmgate.gateway.delivery.DeliveryScope;
import org.alarmgate.gateway.delivery.Dispatcher;
import org.alarmgate.gateway.lifecycle.AlarmTracker;
import org.alarmgate.gateway.lifecycle.Arrival;
import org.alarmgate.gateway.paging.Pagers;
import org.alarmgate.gateway.runtime.EventLoop;
import org.alarmgate.gateway.supervision.TechnicalAlarms;
import org.alarmgate.gateway.supervision.WatchLimits;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.cluster.EnvelopeHeader;
import org.alarmgate.ledger.cluster.Receipts;
import org.alarmgate.ledger.sql.Lease;
import org.alarmgate.policy.Mode;

/**
 * One lease of one shard: a tracker, its pagers and its alarms, all dropped when the lease ends.
 */
final class ShardOwnership {
  private final Dispatcher dispatcher;
  private final DeliveryScope scope;
  private final EventLoop loop;
  private final ShardAlarmStore store;
  private final AlarmTracker tracker;
  private final TechnicalAlarms technicalAlarms;

  /** Takes over {@code pagers}, which write to the leased {@code ledger}. */
  ShardOwnership(
      Ledger ledger,
      Pagers pagers,
      Dispatcher dispatcher,
      AlarmTracker.Factory trackers,
      EventLoop shardLoop,
      Mode mode,
      WatchLimits limits,
      Clock clock) {
    this.dispatcher = dispatcher;
    scope = new DeliveryScope(ledger, pagers);
    loop = new LeasedLoop(shardLoop, ledger.lease());
    store = new ShardAlarmStore(ledger, dispatcher, mode);
    tracker = trackers.create(loop, store);
    technicalAlarms = new TechnicalAlarms(tracker::take, limits, clock, loop::nanos);
  }

  /** Sends the queue and releases the holds that the last holder left. On the event loop. */
  void recover() {
    dispatcher.addScope(scope);
    dispatcher.dispatchReady(ledger());
    tracker.recover(ledger()).forEach(technicalAlarms::resume);
  }

  /** Stores an envelope's receipt, with its message unless that is a resend. On the event loop. */
  void take(Arrival arrival, EnvelopeHeader envelope) {
    if (!tracker.take(arrival, envelope.id(), message -> store.accept(message, envelope))) {
      new Receipts(ledger()).note(envelope);
    }
  }

  boolean isValid() {
    return ledger().lease().isValid();
  }

  Ledger ledger() {
    return scope.ledger();
  }

  Pagers pagers() {
    return scope.pagers();
  }

  /** Runs a task on the loop, unless the lease has ended by then. */
  void execute(Runnable task) {
    loop.execute(task);
  }

  AlarmTracker tracker() {
    return tracker;
  }

  TechnicalAlarms technicalAlarms() {
    return technicalAlarms;
  }

  /** Waits, until {@code dueNanos} at most, for what is on the wire to be noted in the ledger. */
  void end(long dueNanos) {
    try {
      scope.retire(dueNanos);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    ledger().lease().giveUp();
    dispatcher.removeScope(scope);
    scope.pagers().close();
  }

  /** A loop whose tasks lapse with a lease. */
  private record LeasedLoop(EventLoop loop, Lease lease) implements EventLoop {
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

    @Override
    public <T> T call(Supplier<T> work) {
      return loop.call(work);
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
