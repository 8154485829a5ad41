package org.alarmgate.gateway.delivery;

import java.util.Optional;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.Lateness;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Receipt;
import org.alarmgate.gateway.paging.Pagers;
import org.alarmgate.paging.PageText;

/** Takes messages to one destination. */
public interface Sender {
  /**
   * One try of one message.
   *
   * @param ended whether its alarm has ended since
   * @param pagers that keep the escalations of its alarm
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Attempt(
      Outcome outcome,
      byte[] message,
      Lateness lateness,
      boolean ended,
      PageText text,
      Pagers pagers) {}

  /** Empty if the route dropped the message on purpose. Any exception is a failed try. */
  Optional<Receipt> send(Attempt attempt) throws Exception;

  /**
   * Sends again what was sent without its patient or encounter, if that has been found since. Empty
   * if not.
   */
  default Optional<Receipt> relink(String key, byte[] sent) throws DeliveryException {
    return Optional.empty();
  }

  /** Checks, with no message, that the destination is there. False if there is no way to. */
  boolean probe() throws DeliveryException, InterruptedException;
}
