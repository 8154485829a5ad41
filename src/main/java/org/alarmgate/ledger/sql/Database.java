package org.alarmgate.ledger.sql;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Words;
import org.jspecify.annotations.Nullable;

/** Where a ledger is kept: its transactions, and its format. Thread-safe. */
public abstract class Database implements AutoCloseable {
  /**
   * Raised with each pair of scripts added to the resource folders {@code sqlite} and {@code
   * postgres}.
   */
  public static final int FORMAT = 6;

  /** Work done inside one transaction. */
  @FunctionalInterface
  public interface Work<T> {
    T run() throws SQLException;
  }

  /** Reads the current row. */
  @FunctionalInterface
  public interface RowReader<T> {
    T read(ResultSet row) throws SQLException;
  }

  /** Runs a statement whose values are bound. */
  @FunctionalInterface
  public interface Use<T> {
    T of(PreparedStatement statement) throws SQLException;
  }

  /** Commits all of the work or none, and returns once that is on disk. */
  public abstract <T> T transaction(Work<T> work);

  /**
   * Need not wait for the disk: until it is {@link #synced}, a power cut, though no crash, can undo
   * it.
   */
  public abstract <T> T unsynced(Work<T> work);

  /** Completes once all that is committed is on disk. */
  public abstract CompletableFuture<Void> synced();

  abstract <T> T run(String sql, Use<T> use, @Nullable Object... values) throws SQLException;

  /** The tables that have a column {@code alarm_id}. */
  public abstract List<String> tablesOfAlarms() throws SQLException;

  public abstract SqlSyntax syntax();

  @Override
  public abstract void close();

  /** Under which it is written. */
  public Lease lease() {
    return Lease.SINGLE_NODE;
  }

  public final int update(String sql, @Nullable Object... values) throws SQLException {
    return run(sql, PreparedStatement::executeUpdate, values);
  }

  public final <T> List<T> query(String sql, RowReader<T> reader, @Nullable Object... values)
      throws SQLException {
    return run(
        sql,
        statement -> {
          try (ResultSet rows = statement.executeQuery()) {
            List<T> read = new ArrayList<>();
            while (rows.next()) {
              read.add(reader.read(rows));
            }
            return read;
          }
        },
        values);
  }

  /** Inside a transaction, gives {@code runner} each script that is still due. */
  final void migrate(String name, ScriptRunner runner) throws SQLException {
    update("CREATE TABLE IF NOT EXISTS ledger_format (version INTEGER PRIMARY KEY)");
    int found = format();
    if (found > FORMAT) {
      throw new BadInputException(
          name
              + ": has format "
              + found
              + ", from a newer Alarmgate; this one reads up to "
              + FORMAT);
    }
    for (int version = found + 1; version <= FORMAT; version++) {
      runner.run(script(version));
      update("INSERT INTO ledger_format VALUES (?)", version);
    }
  }

  final int format() throws SQLException {
    return query("SELECT MAX(version) FROM ledger_format", row -> row.getInt(1)).get(0);
  }

  /** Runs the statements of one migration. */
  @FunctionalInterface
  interface ScriptRunner {
    void run(String script) throws SQLException;
  }

  static boolean writes(String sql) {
    return sql.startsWith("INSERT") || sql.startsWith("UPDATE") || sql.startsWith("DELETE");
  }

  /** A value as it is stored. */
  static @Nullable Object stored(@Nullable Object value) {
    if (value instanceof Instant time) {
      return time.toEpochMilli();
    }
    return value instanceof UUID || value instanceof Enum || value instanceof OffsetDateTime
        ? value.toString()
        : value;
  }

  private String script(int version) {
    String name = Words.of(syntax()) + "/" + version + ".sql";
    try (InputStream in = requireNonNull(Database.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
