package org.alarmgate.cluster;

import java.util.List;
import java.util.UUID;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.Decision;
import org.alarmgate.alarm.HoldEvent;
import org.alarmgate.gateway.delivery.Dispatcher;
import org.alarmgate.gateway.lifecycle.AlarmStore;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.cluster.EnvelopeHeader;
import org.alarmgate.ledger.cluster.Receipts;
import org.alarmgate.ledger.sql.LedgerException;
import org.alarmgate.policy.Mode;
import org.alarmgate.policy.Rule;
import org.alarmgate.signal.Waveform;

/**
 * Writes to the ledger for one lease of a shard. A failure voids the lease, and whoever has the
 * next finds all in the ledger, as after a crash. Nothing goes on from memory, since it may be
 * stale.
 */
final class ShardAlarmStore implements AlarmStore {
  private final Ledger ledger;
  private final Dispatcher dispatcher;
  private final boolean shadow;

  ShardAlarmStore(Ledger ledger, Dispatcher dispatcher, Mode mode) {
    this.ledger = ledger;
    this.dispatcher = dispatcher;
    this.shadow = mode == Mode.SHADOW;
  }

  /** For the gateway's own alarms, which come in no envelope. */
  @Override
  public void accept(AlarmMessage message) {
    ledger.accept(message, dispatcher.destinations(), shadow).forEach(dispatcher::dispatch);
  }

  void accept(AlarmMessage message, EnvelopeHeader envelope) {
    new Receipts(ledger)
        .accept(message, dispatcher.destinations(), shadow, envelope)
        .forEach(dispatcher::dispatch);
  }

  @Override
  public boolean hold(UUID alarmId, Rule rule) {
    write(() -> ledger.hold(alarmId, rule.name()));
    return ledger.lease().isValid();
  }

  @Override
  public void decide(List<Decision> decisions, List<Waveform> strip) {
    write(() -> ledger.decide(decisions, strip).forEach(dispatcher::dispatch));
  }

  @Override
  public void note(UUID alarmId, HoldEvent event) {
    write(() -> ledger.archive().note(alarmId, event));
  }

  private void write(Runnable work) {
    try {
      work.run();
    } catch (LedgerException e) {
      ledger.lease().giveUp();
    }
  }
}
