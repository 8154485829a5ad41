package org.alarmgate.ledger.sql;

import java.sql.SQLException;
import org.alarmgate.alarm.StorageException;

/** The ledger could not be read or written. The text holds no patient data (S11). */
public final class LedgerException extends StorageException {
  private static final long serialVersionUID = 1L;

  public LedgerException(String message, Throwable cause) {
    super(message, cause);
  }

  /** Whether the data was at fault, so that the same write can never succeed. */
  public boolean isAboutTheData() {
    // SQLite's SQLITE_TOOBIG and SQLITE_CONSTRAINT; the SQLSTATE classes for data and constraints.
    return getCause() instanceof SQLException cause
        && (cause.getErrorCode() == 18
            || cause.getErrorCode() == 19
            || String.valueOf(cause.getSQLState()).matches("2[23].*"));
  }
}
