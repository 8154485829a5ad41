package org.alarmgate.gateway;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.alarmgate.alarm.Sighting;
import org.alarmgate.feed.Census;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.LedgerException;
import org.alarmgate.ledger.Postmark;
import org.alarmgate.ledger.Report;
import org.alarmgate.policy.Mode;
import org.alarmgate.policy.Rule;
import org.alarmgate.signal.Waveform;

/**
 * Writes to the ledger for one lease of a shard. A failure voids the lease, and whoever has the
 * next finds all in the ledger, as after a crash. Nothing goes on from memory, since it may be
 * stale.
 */
final class ShardClerk implements Clerk {
  private final Ledger ledger;
  private final Dispatcher dispatcher;
  private final boolean shadow;

  ShardClerk(Ledger ledger, Dispatcher dispatcher, Mode mode) {
    this.ledger = ledger;
    this.dispatcher = dispatcher;
    this.shadow = mode == Mode.SHADOW;
  }

  @Override
  public boolean isFailing() {
    return !ledger.lease().isValid();
  }

  @Override
  public void accept(Report report, Optional<Postmark> letter) {
    ledger.accept(report, dispatcher.destinations(), shadow, letter).forEach(dispatcher::dispatch);
  }

  @Override
  public void dismiss(Postmark letter) {
    ledger.receipts().note(letter);
  }

  @Override
  public boolean hold(UUID alarmId, Rule rule) {
    write(() -> ledger.hold(alarmId, rule.name()));
    return !isFailing();
  }

  @Override
  public void decide(List<Ledger.Decision> decisions, List<Waveform> strip) {
    write(() -> ledger.decide(decisions, strip).forEach(dispatcher::dispatch));
  }

  @Override
  public void note(UUID alarmId, Sighting sighting) {
    write(() -> ledger.archive().note(alarmId, sighting));
  }

  @Override
  public void admit(Census.Change change) {
    throw new IllegalStateException("the census belongs to no shard");
  }

  private void write(Runnable work) {
    try {
      work.run();
    } catch (LedgerException e) {
      ledger.lease().giveUp();
    }
  }
}
