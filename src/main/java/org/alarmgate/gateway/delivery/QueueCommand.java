package org.alarmgate.gateway.delivery;

import java.time.Instant;
import java.util.List;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.OutboxEntry;
import org.alarmgate.ledger.QueueAdministration;

/**
 * Something that an operator does to the queues.
 *
 * @param destination for {@link Type#PURGE}
 * @param messageId for {@link Type#RESEND} and {@link Type#DISCARD}
 */
public record QueueCommand(Type type, String destination, long messageId) {
  /** A cluster's records hold these names. */
  public enum Type {
    RETRY_PARKED,
    RESEND,
    DISCARD,
    PURGE
  }

  /** On a ledger's own thread, so that no later message of an alarm gets in between (S7). */
  public int run(Ledger ledger, Dispatcher dispatcher, Instant now) {
    QueueAdministration queues = ledger.queues();
    List<OutboxEntry> changed =
        switch (type) {
          case RETRY_PARKED -> queues.retryParked();
          case RESEND -> queues.resend(messageId);
          case DISCARD -> queues.discard(messageId, now);
          case PURGE -> queues.purge(destination, now);
        };
    if (type == Type.DISCARD || type == Type.PURGE) {
      dispatcher.withdraw(changed);
    } else {
      dispatcher.dispatchStored(changed, ledger);
    }
    return changed.size();
  }
}
