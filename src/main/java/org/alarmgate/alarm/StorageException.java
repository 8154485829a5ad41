package org.alarmgate.alarm;

/** Alarms could not be stored or read. The text holds no patient data (S11). */
public abstract class StorageException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  protected StorageException(String message, Throwable cause) {
    super(message, cause);
  }
}
