package org.alarmgate.ledger.sql;

import org.alarmgate.alarm.StorageException;

/** The ledger could not be read or written. The text holds no patient data (S11). */
public final class LedgerException extends StorageException {
  private static final long serialVersionUID = 1L;

  LedgerException(String message, Throwable cause) {
    super(message, cause);
  }
}
