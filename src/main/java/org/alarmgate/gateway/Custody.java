package org.alarmgate.gateway;

import java.util.concurrent.TimeUnit;
import org.alarmgate.ledger.Ledger;

/**
 * A ledger with its pagers, from which tickets are sent for as long as its lease lasts.
 * Thread-safe.
 */
final class Custody {
  private final Ledger ledger;
  private final Pagers pagers;
  private int sending;
  private boolean retired;

  Custody(Ledger ledger, Pagers pagers) {
    this.ledger = ledger;
    this.pagers = pagers;
  }

  Ledger ledger() {
    return ledger;
  }

  Pagers pagers() {
    return pagers;
  }

  /** If true, a message may be sent, and {@link #leave} must follow. */
  synchronized boolean enter() {
    if (retired || !ledger.lease().isValid()) {
      return false;
    }
    sending++;
    return true;
  }

  synchronized void leave() {
    sending--;
    notifyAll();
  }

  /**
   * Lets no more be sent, and waits for what is on the wire, which the next holder would repeat.
   */
  synchronized void retire(long dueNanos) throws InterruptedException {
    retired = true;
    while (sending > 0 && dueNanos - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, dueNanos - System.nanoTime());
    }
  }
}
