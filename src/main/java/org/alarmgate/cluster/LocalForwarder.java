package org.alarmgate.cluster;

import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.gateway.delivery.DeliveryScope;
import org.alarmgate.gateway.delivery.Dispatcher;
import org.alarmgate.gateway.delivery.LedgerAlarmStore;
import org.alarmgate.gateway.lifecycle.AlarmTracker;
import org.alarmgate.gateway.lifecycle.Arrival;
import org.alarmgate.gateway.paging.Pagers;
import org.alarmgate.gateway.runtime.EventLoop;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.cluster.Receipts;
import org.alarmgate.ledger.cluster.Spool;
import org.alarmgate.policy.Mode;

/**
 * Pages from a node's own ledger while the node is cut off. Those alarms are unscored, and go to
 * the pagers only: records get them from the cluster later. On the node's event loop.
 */
final class LocalForwarder implements AutoCloseable {
  static final String CUT_OFF = "the cluster could not be reached";

  private final Ledger ledger;
  private final Dispatcher dispatcher;
  private final Pagers pagers;
  private final LedgerAlarmStore store;
  private final AlarmTracker tracker;

  /** Takes over {@code ledger} and {@code pagers}. */
  LocalForwarder(
      Ledger ledger,
      Pagers pagers,
      Dispatcher dispatcher,
      AlarmTracker.Factory trackers,
      EventLoop loop,
      Mode mode) {
    this.ledger = ledger;
    this.dispatcher = dispatcher;
    this.pagers = pagers;
    store =
        new LedgerAlarmStore(
            ledger, loop, mode, dispatcher::pagers, dispatcher::dispatch, dispatcher.fallback());
    tracker = trackers.create(loop, store);
    dispatcher.addScope(new DeliveryScope(ledger, pagers));
  }

  /** Sends what the last run still owed, and gives what each of its alarms last said. */
  List<Alarm> recover() {
    dispatcher.dispatchReady(ledger);
    return tracker.recover(ledger);
  }

  void forward(AlarmEnvelope envelope) {
    Receipts receipts = new Receipts(ledger);
    LedgerAlarmStore.Insert withReceipt =
        (message, destinations, shadow) ->
            receipts.accept(message, destinations, shadow, envelope.header());
    var unused =
        tracker.take(
            envelope.content().orElseThrow().unscored(CUT_OFF),
            envelope.id(),
            message -> store.accept(message, withReceipt));
  }

  /** Goes on with an envelope that was forwarded before, and then handed to the cluster. */
  void forwardAgain(UUID envelope) {
    new Spool(ledger).resume(envelope).forEach(dispatcher::dispatch);
  }

  /**
   * For an alarm that could not be spooled. If this cannot store it either, it goes from memory.
   */
  void forwardUnspooled(Arrival arrival) {
    tracker.take(arrival.unscored("the gateway cannot store alarms"));
  }

  /** Those of the envelopes that have been forwarded. */
  Set<UUID> forwarded(List<UUID> envelopes) {
    return new Receipts(ledger).settled(envelopes).keySet();
  }

  /** As {@link LedgerAlarmStore#synced}. */
  CompletableFuture<Boolean> synced() {
    return store.synced();
  }

  /** Safe to call from any thread. */
  boolean isFailing() {
    return store.isFailing();
  }

  void expire() {
    tracker.expire();
  }

  @Override
  public void close() {
    pagers.close();
    ledger.close();
  }
}
