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

  /** Of a page's text, in characters. */
  default int maxLength() {
    return Integer.MAX_VALUE;
  }

  default boolean isAsciiOnly() {
    return false;
  }

  /** Whether a recipient can accept a page. */
  default boolean takesReplies() {
    return true;
  }

  /** The same system, with its pages going another way. */
  default Communicator through(Communicator way) {
    Communicator system = this;
    return new Communicator() {
      @Override
      public PageStatus submit(Page page) throws DeliveryException {
        return way.submit(page);
      }

      @Override
      public int maxLength() {
        return system.maxLength();
      }

      @Override
      public boolean isAsciiOnly() {
        return system.isAsciiOnly();
      }

      @Override
      public boolean takesReplies() {
        return system.takesReplies();
      }
    };
  }
}
