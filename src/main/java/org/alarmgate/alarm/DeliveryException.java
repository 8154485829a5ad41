package org.alarmgate.alarm;

import java.time.Duration;

/** A destination did not take a message. The text holds no patient data (S11). */
public final class DeliveryException extends Exception {
  private static final long serialVersionUID = 1L;

  /** What failed, which decides what is tried next. */
  public enum Failure {
    /** The destination as a whole is down, busy or refusing us; no message is to blame. */
    UNREACHABLE("unreachable"),
    /** The message was sent and no matching answer came. */
    UNANSWERED("unanswered"),
    /** The destination answered that it did not take this message. */
    REJECTED_TEMPORARILY("rejected"),
    /** It answered that it never will. The message is parked until someone has it sent again. */
    REJECTED_PERMANENTLY("refused");

    private final String label;

    Failure(String label) {
      this.label = label;
    }

    /** Its {@code result} in the metric {@code alarmgate_deliveries_total}. */
    public String label() {
      return label;
    }
  }

  private final Failure failure;
  private final Duration retryAfter;
  private final String answer;

  public DeliveryException(Failure failure, String message) {
    this(failure, message, Duration.ZERO, "");
  }

  /**
   * With more from the destination.
   *
   * @param retryAfter how long it asked to be left alone; zero if it did not
   * @param answer what it said, which may hold patient data: it is stored and never logged
   */
  public DeliveryException(Failure failure, String message, Duration retryAfter, String answer) {
    super(message);
    this.failure = failure;
    this.retryAfter = retryAfter;
    this.answer = answer;
  }

  public Duration retryAfter() {
    return retryAfter;
  }

  public String answer() {
    return answer;
  }

  public Failure failure() {
    return failure;
  }
}
