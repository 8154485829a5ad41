package org.alarmgate.ledger.sql;

import static java.util.Objects.requireNonNull;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.util.DriverDataSource;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.alarmgate.alarm.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * A PostgreSQL database. Nothing connects before the first transaction, and every commit is synced.
 */
public final class Postgres extends Database {
  /** The database's clock in milliseconds, as SQL. */
  public static final String NOW = "CAST(extract(epoch FROM clock_timestamp()) * 1000 AS BIGINT)";

  /** Keys of advisory locks; any number would do. */
  public static final long MIGRATION_LOCK = 0x414c4701;

  public static final long CENSUS_LOCK = 0x414c4702;

  /** A paused node's locks are taken from it after this long, so that no other waits longer. */
  private static final String MAX_IDLE_IN_TRANSACTION = "3s";

  private static final class Transaction {
    private final Connection connection;
    private boolean wrote;

    Transaction(Connection connection) {
      this.connection = connection;
    }
  }

  @SuppressWarnings("ThreadLocalUsage") // One for each pool, and always removed.
  private final ThreadLocal<@Nullable Transaction> current = new ThreadLocal<>();

  private final HikariDataSource pool;

  /** A statement that takes longer than {@code timeout} fails; zero is for ever. */
  public Postgres(PostgresLogin login, int connections, Duration timeout) {
    HikariConfig config = new HikariConfig();
    config.setDriverClassName("org.postgresql.Driver");
    config.setJdbcUrl(login.url());
    if (!login.user().isEmpty()) {
      config.setUsername(login.user());
    }
    if (!login.password().isEmpty()) {
      config.setPassword(login.password());
    }
    config.setAutoCommit(false);
    config.setMaximumPoolSize(connections);
    config.setMinimumIdle(0);
    config.setInitializationFailTimeout(-1);
    config.setConnectionTimeout(timeout.toSeconds() <= 10 && !timeout.isZero() ? 1500 : 10_000);
    config.setValidationTimeout(1000);
    config.setIsolateInternalQueries(true);
    config.setTransactionIsolation("TRANSACTION_READ_COMMITTED");
    config.addDataSourceProperty("ApplicationName", "alarmgate");
    config.addDataSourceProperty("socketTimeout", Long.toString(timeout.toSeconds()));
    // The driver's own 10 s on a dead first host would outlast every timeout of a node.
    config.addDataSourceProperty("connectTimeout", timeout.isZero() ? "3" : "1");
    config.addDataSourceProperty("reWriteBatchedInserts", "true");
    // The detail of an error quotes the row (S11).
    config.addDataSourceProperty("logServerErrorDetail", "false");
    if (!timeout.isZero()) {
      config.setConnectionInitSql(
          "SET idle_in_transaction_session_timeout = '" + MAX_IDLE_IN_TRANSACTION + "'; COMMIT");
    }
    pool = new HikariDataSource(config);
  }

  /** Makes or upgrades the tables. Throws {@link BadInputException} for what no retry can mend. */
  public void upgrade() {
    try {
      checkConnection();
      transaction(
          () -> {
            lock(MIGRATION_LOCK);
            migrate(
                "postgres.url",
                script -> {
                  try (Statement statement = connection().createStatement()) {
                    statement.execute(script);
                  }
                });
            return FORMAT;
          });
    } catch (LedgerException e) {
      // SQLSTATEs: authorization, database, schema, access rules, and a connection that is turned
      // down.
      if (e.getCause() instanceof SQLException cause
          && String.valueOf(cause.getSQLState()).matches("(28|3D|3F|42).*|08004")) {
        throw new BadInputException("postgres.url: " + e.getMessage(), e);
      }
      throw e;
    }
  }

  /** Past the pool, which would go on trying until its timeout. */
  public void checkConnection() {
    try {
      pool.unwrap(DriverDataSource.class).getConnection().close();
    } catch (SQLException e) {
      throw new LedgerException("PostgreSQL: " + e.getMessage(), e);
    }
  }

  /** Until the transaction ends. */
  public void lock(long key) throws SQLException {
    var unused = query("SELECT pg_advisory_xact_lock(?)", row -> true, key);
  }

  /** Whether this thread's transaction has written anything. */
  boolean hasWritten() {
    return requireNonNull(current.get()).wrote;
  }

  /** Of this thread's transaction. */
  public Connection connection() {
    return requireNonNull(current.get()).connection;
  }

  @Override
  public <T> T transaction(Work<T> work) {
    // Closing a connection of the pool rolls back what is not committed.
    try (Connection connection = pool.getConnection()) {
      current.set(new Transaction(connection));
      T result = work.run();
      connection.commit();
      return result;
    } catch (SQLException e) {
      SQLException first = e.getCause() instanceof SQLException cause ? cause : e;
      throw new LedgerException("PostgreSQL: " + first.getMessage(), first);
    } finally {
      current.remove();
    }
  }

  @Override
  public <T> T unsynced(Work<T> work) {
    return transaction(work);
  }

  @Override
  public CompletableFuture<Void> synced() {
    return CompletableFuture.allOf();
  }

  @Override
  public <T> T run(String sql, Use<T> use, @Nullable Object... values) throws SQLException {
    requireNonNull(current.get()).wrote |= writes(sql);
    try (PreparedStatement statement = connection().prepareStatement(sql)) {
      for (int i = 0; i < values.length; i++) {
        statement.setObject(i + 1, storable(stored(values[i])));
      }
      return use.of(statement);
    }
  }

  /**
   * PostgreSQL's text cannot hold NUL. Messages, and the JSON of what was read from them, keep
   * theirs.
   */
  public static @Nullable Object storable(@Nullable Object value) {
    return value instanceof String text ? text.replace('\0', '\ufffd') : value;
  }

  @Override
  public List<String> tablesOfAlarms() throws SQLException {
    return query(
        "SELECT table_name FROM information_schema.columns WHERE table_schema = current_schema() AND column_name = 'alarm_id'",
        row -> row.getString(1));
  }

  @Override
  public SqlSyntax syntax() {
    return SqlSyntax.POSTGRES;
  }

  @Override
  public void close() {
    pool.close();
  }
}
