package org.alarmgate.cluster;

import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.alarmgate.gateway.AlarmPipeline;
import org.alarmgate.gateway.delivery.LedgerAlarmStore;
import org.alarmgate.gateway.lifecycle.AlarmTracker;
import org.alarmgate.gateway.lifecycle.Arrival;
import org.alarmgate.gateway.paging.Pagers;
import org.alarmgate.gateway.runtime.EventLoop;
import org.alarmgate.gateway.supervision.TechnicalAlarms;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.cluster.EnvelopeHeader;
import org.alarmgate.ledger.cluster.Receipts;
import org.alarmgate.ledger.sql.Lease;

/** One lease of one shard: a pipeline whose alarms are all dropped when the lease ends. */
final class ShardOwnership {
  private final EventLoop loop;
  private final AlarmPipeline pipeline;

  ShardOwnership(
      AlarmPipeline.Factory pipelines,
      Ledger leased,
      Ledger unleased,
      EventLoop shardLoop,
      Executor storage) {
    loop = new LeasedLoop(shardLoop, leased.lease());
    pipeline = pipelines.open(leased, unleased, loop, storage);
  }

  /**
   * Has an envelope's receipt stored, with its message unless that is a resend. On the event loop.
   */
  void take(Arrival arrival, EnvelopeHeader envelope) {
    Receipts receipts = new Receipts(ledger());
    LedgerAlarmStore.Insert withReceipt =
        (message, routing) -> receipts.accept(message, routing, envelope);
    if (!tracker()
        .take(arrival, envelope.id(), message -> pipeline.store().accept(message, withReceipt))) {
      pipeline.queue().write(() -> receipts.note(envelope));
    }
  }

  boolean isValid() {
    return ledger().lease().isValid();
  }

  Ledger ledger() {
    return pipeline.queue().ledger();
  }

  AlarmPipeline pipeline() {
    return pipeline;
  }

  Pagers pagers() {
    return pipeline.pagers();
  }

  /** Runs a task on the loop, unless the lease has ended by then. */
  void execute(Runnable task) {
    loop.execute(task);
  }

  AlarmTracker tracker() {
    return pipeline.tracker();
  }

  TechnicalAlarms technicalAlarms() {
    return pipeline.technicalAlarms();
  }

  /** Waits, until {@code dueNanos} at most, for what is on the wire to be noted in the ledger. */
  void end(long dueNanos) {
    pipeline.stop(dueNanos);
    ledger().lease().giveUp();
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
