package org.alarmgate.alarm;

/** A destination did not take a message. The text holds no patient data (S11). */
public final class DeliveryException extends Exception {
  private static final long serialVersionUID = 1L;

  /** What failed, which decides what is tried next. */
  public enum Failure {
    /** The destination as a whole is down, busy or refusing us; no message is to blame. */
    UNREACHABLE,
    /** The message was sent and no matching answer came. */
    UNANSWERED,
    /** The destination answered that it did not take this message. */
    REJECTED
  }

  private final Failure failure;

  public DeliveryException(Failure failure, String message) {
    super(message);
    this.failure = failure;
  }

  public Failure failure() {
    return failure;
  }
}
