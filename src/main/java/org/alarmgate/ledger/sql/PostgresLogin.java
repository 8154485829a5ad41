package org.alarmgate.ledger.sql;

/**
 * The address and credentials of a PostgreSQL database.
 *
 * @param url as the JDBC driver takes it, with any of its options
 */
public record PostgresLogin(String url, String user, String password) {
  /** Both the URL and the password may be secret. */
  @Override
  public String toString() {
    return "Login";
  }
}
