package org.alarmgate.gateway;

import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.UnknownHostException;
import java.util.Objects;
import java.util.stream.Stream;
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
    if (cannotConnect(failure)) {
      return "cannot connect";
    }
    StackTraceElement[] trace = failure.getStackTrace();
    return failure.getClass().getName() + (trace.length == 0 ? "" : " at " + trace[0]);
  }

  /** Whether an exception from any endpoint says that its host is not there. */
  static boolean cannotConnect(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
        .limit(10)
        .anyMatch(
            cause ->
                cause instanceof ConnectException
                    || cause instanceof UnknownHostException
                    || cause instanceof NoRouteToHostException);
  }
}
