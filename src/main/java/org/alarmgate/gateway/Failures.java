package org.alarmgate.gateway;

import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.ledger.LedgerException;

/** Describes an exception for a log without any patient data (S11). */
public final class Failures {
  private Failures() {}

  /**
   * Our own exceptions by their text; others, whose text may quote a message, by type and place.
   */
  public static String describe(Throwable failure) {
    if (failure instanceof DeliveryException
        || failure instanceof LedgerException
        || failure instanceof BadInputException) {
      return String.valueOf(failure.getMessage());
    }
    StackTraceElement[] trace = failure.getStackTrace();
    return failure.getClass().getName() + (trace.length == 0 ? "" : " at " + trace[0]);
  }
}
