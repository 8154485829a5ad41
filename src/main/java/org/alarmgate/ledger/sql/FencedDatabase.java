package org.alarmgate.ledger.sql;

import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A database as one shard's holder uses it: each transaction fails unless the lease still holds.
 */
public final class FencedDatabase extends Database {
  private final Postgres database;
  private final Lease lease;

  public FencedDatabase(Postgres database, Lease lease) {
    this.database = database;
    this.lease = lease;
  }

  @Override
  public Lease lease() {
    return lease;
  }

  @Override
  public <T> T transaction(Work<T> work) {
    if (!lease.isValid()) {
      throw new LedgerException(
          "shard " + lease.shard() + " has been given up", new SQLException());
    }
    try {
      return database.transaction(
          () -> {
            T result = work.run();
            // Last, so that the lock is brief. A new holder's claim waits for it, and then reads
            // what we wrote.
            if (query(
                    "SELECT 1 FROM shard WHERE number = ? AND epoch = ?"
                        + (database.hasWritten() ? " FOR SHARE" : ""),
                    row -> true,
                    lease.shard(),
                    lease.epoch())
                .isEmpty()) {
              throw new SQLException("shard " + lease.shard() + " has a new holder");
            }
            return result;
          });
    } catch (LedgerException e) {
      lease.giveUp();
      throw e;
    }
  }

  @Override
  public <T> T unsynced(Work<T> work) {
    return transaction(work);
  }

  @Override
  public CompletableFuture<Void> synced() {
    return database.synced();
  }

  @Override
  <T> T run(String sql, Use<T> use, @Nullable Object... values) throws SQLException {
    return database.run(sql, use, values);
  }

  @Override
  public List<String> tablesOfAlarms() throws SQLException {
    return database.tablesOfAlarms();
  }

  @Override
  public SqlSyntax syntax() {
    return database.syntax();
  }

  /** The database is not ours to close. */
  @Override
  public void close() {
    lease.giveUp();
  }
}
