package org.alarmgate.paging;

import org.alarmgate.alarm.DeliveryException;

/** A paging system: IHE's Alert Communicator. */
@FunctionalInterface
public interface Communicator {
  /**
   * Hands a page over.
   *
   * @return {@code RECEIVED} or {@code UNDELIVERABLE}
   * @throws DeliveryException when it must be tried again
   */
  PageStatus submit(Page page) throws DeliveryException;
}
