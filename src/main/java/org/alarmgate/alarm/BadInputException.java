package org.alarmgate.alarm;

/**
 * A file, setting or argument that cannot be used. The message names the place and the cause, and
 * is shown to the user as it is, so it holds no patient data.
 */
public final class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public BadInputException(String message) {
    super(message);
  }

  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
