package org.alarmgate.gateway.delivery;

import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.gateway.paging.Pagers;
import org.alarmgate.gateway.storage.LedgerQueue;

/**
 * A ledger with its pagers, from which entries are sent for as long as its lease lasts.
 * Thread-safe.
 */
public final class DeliveryScope {
  private final LedgerQueue queue;
  private final Pagers pagers;
  private final BiConsumer<List<Alarm>, Runnable> raise;
  private int sending;
  private boolean retired;

  /**
   * {@code raise} takes alarms of the gateway's own, and runs a task once their writes are queued.
   */
  public DeliveryScope(LedgerQueue queue, Pagers pagers, BiConsumer<List<Alarm>, Runnable> raise) {
    this.queue = queue;
    this.pagers = pagers;
    this.raise = raise;
  }

  LedgerQueue queue() {
    return queue;
  }

  void raise(List<Alarm> alarms, Runnable then) {
    raise.accept(alarms, then);
  }

  public Pagers pagers() {
    return pagers;
  }

  /** If true, a message may be sent, and {@link #endSend} must follow. */
  synchronized boolean beginSend() {
    if (retired || !queue.ledger().lease().isValid()) {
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
