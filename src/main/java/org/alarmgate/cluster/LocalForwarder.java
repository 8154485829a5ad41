package org.alarmgate.cluster;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.gateway.AlarmPipeline;
import org.alarmgate.gateway.delivery.Dispatcher;
import org.alarmgate.gateway.delivery.LedgerAlarmStore;
import org.alarmgate.gateway.lifecycle.Arrival;
import org.alarmgate.gateway.storage.LedgerQueue;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.cluster.Receipts;
import org.alarmgate.ledger.cluster.Spool;

/**
 * Pages from a node's own ledger while the node is cut off. Those alarms are unscored, and go to
 * the pagers only: records get them from the cluster later. On the node's event loop.
 */
final class LocalForwarder {
  static final String CUT_OFF = "the cluster could not be reached";

  private final AlarmPipeline pipeline;
  private final LedgerQueue queue;
  private final Ledger ledger;
  private final Dispatcher dispatcher;

  LocalForwarder(AlarmPipeline pipeline, Dispatcher dispatcher) {
    this.pipeline = pipeline;
    this.queue = pipeline.queue();
    this.ledger = queue.ledger();
    this.dispatcher = dispatcher;
  }

  /** Sends what the last run still owed, and gives what each of its alarms last said. */
  List<Alarm> recover() {
    List<Alarm> found = new ArrayList<>();
    pipeline.start(pipeline.load(), found::add);
    found.forEach(pipeline.technicalAlarms()::resumeLocal);
    return found;
  }

  void forward(AlarmEnvelope envelope) {
    LedgerAlarmStore.Insert withReceipt =
        (message, routing) -> new Receipts(ledger).accept(message, routing, envelope.header());
    var unused =
        pipeline
            .tracker()
            .take(
                envelope.content().orElseThrow().unscored(CUT_OFF),
                envelope.id(),
                message -> pipeline.store().accept(message, withReceipt));
  }

  /** Goes on with an envelope that was forwarded before, and then handed to the cluster. */
  void forwardAgain(UUID envelope) {
    queue.write(() -> dispatcher.dispatchStored(new Spool(ledger).resume(envelope), ledger));
  }

  /**
   * For an alarm that could not be spooled. If this cannot store it either, it goes from memory.
   */
  void forwardUnspooled(Arrival arrival) {
    pipeline.tracker().take(arrival.unscored("the gateway cannot store alarms"));
  }

  /** Those of the envelopes that have been forwarded. */
  Set<UUID> forwarded(List<UUID> envelopes) {
    return new Receipts(ledger).settled(envelopes).keySet();
  }

  /** Of the node's own ledger, and so of its spool. */
  LedgerQueue queue() {
    return queue;
  }
}
