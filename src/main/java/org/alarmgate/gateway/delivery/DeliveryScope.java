package org.alarmgate.gateway.delivery;

import java.util.concurrent.TimeUnit;
import org.alarmgate.gateway.paging.Pagers;
import org.alarmgate.ledger.Ledger;

/**
 * A ledger with its pagers, from which entries are sent for as long as its lease lasts.
 * Thread-safe.
 */
public final class DeliveryScope {
  private final Ledger ledger;
  private final Pagers pagers;
  private int sending;
  private boolean retired;

  public DeliveryScope(Ledger ledger, Pagers pagers) {
    this.ledger = ledger;
    this.pagers = pagers;
  }

  public Ledger ledger() {
    return ledger;
  }

  public Pagers pagers() {
    return pagers;
  }

  /** If true, a message may be sent, and {@link #endSend} must follow. */
  synchronized boolean beginSend() {
    if (retired || !ledger.lease().isValid()) {
      return false;
    }
    sending++;
    return true;
  }

  synchronized void endSend() {
    sending--;
    notifyAll();
  }

  /**
   * Lets no more be sent, and waits for what is on the wire, which the next holder would repeat.
   */
  public synchronized void retire(long dueNanos) throws InterruptedException {
    retired = true;
    while (sending > 0 && dueNanos - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, dueNanos - System.nanoTime());
    }
  }
}
