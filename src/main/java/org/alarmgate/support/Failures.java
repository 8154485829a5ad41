package org.alarmgate.support;

import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.UnknownHostException;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.StorageException;

/**
 * Makes exceptions fit for a log or the ledger. The message of an exception that is not Alarmgate's
 * own may quote a patient's data, and so is never shown (S11).
 */
public final class Failures {
  /** Bounds the work on causes that form a loop. */
  private static final int MAX_CAUSES = 20;

  private Failures() {}

  /** One line: an expected exception by its message, and any other by its type and place. */
  public static String describe(Throwable failure) {
    if (hasSafeMessage(failure)) {
      return String.valueOf(failure.getMessage());
    }
    if (cannotConnect(failure)) {
      return "cannot connect";
    }
    StackTraceElement[] trace = failure.getStackTrace();
    return failure.getClass().getName() + (trace.length == 0 ? "" : " at " + trace[0]);
  }

  /** A copy to log, with every frame, cause and suppressed exception, but only safe messages. */
  public static Throwable redacted(Throwable failure) {
    return redacted(failure, Collections.newSetFromMap(new IdentityHashMap<>()));
  }

  /** Whether {@link #describe} says all there is to know, so that no stack trace is needed. */
  public static boolean isExpected(Throwable failure) {
    return hasSafeMessage(failure) || cannotConnect(failure);
  }

  /** Whether an exception from any endpoint says that its host is not there. */
  public static boolean cannotConnect(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
        .limit(MAX_CAUSES)
        .anyMatch(
            cause ->
                cause instanceof ConnectException
                    || cause instanceof UnknownHostException
                    || cause instanceof NoRouteToHostException);
  }

  private static boolean hasSafeMessage(Throwable failure) {
    return failure instanceof DeliveryException
        || failure instanceof StorageException
        || failure instanceof BadInputException;
  }

  private static Throwable redacted(Throwable failure, Set<Throwable> seen) {
    Throwable copy =
        new RedactedException(
            failure.getClass().getName()
                + (hasSafeMessage(failure) ? ": " + failure.getMessage() : ""));
    copy.setStackTrace(failure.getStackTrace());
    if (seen.add(failure)) {
      if (failure.getCause() != null) {
        copy.initCause(redacted(failure.getCause(), seen));
      }
      for (Throwable suppressed : failure.getSuppressed()) {
        copy.addSuppressed(redacted(suppressed, seen));
      }
    }
    return copy;
  }

  private static final class RedactedException extends Exception {
    private static final long serialVersionUID = 1L;

    RedactedException(String description) {
      super(description);
    }

    /** So that a stack trace begins as the original's would. */
    @Override
    @SuppressWarnings("OverrideThrowableToString")
    public String toString() {
      return String.valueOf(getMessage());
    }
  }
}
