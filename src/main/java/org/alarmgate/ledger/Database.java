package org.alarmgate.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.alarmgate.alarm.BadInputException;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;

/** The SQLite file of a data folder: its lock, its format and its transactions. */
final class Database implements AutoCloseable {
  /** Raised with each script added to {@code ledger/migrations}. */
  static final int FORMAT = 1;

  /** Work done inside one transaction. */
  @FunctionalInterface
  interface Work<T> {
    T run() throws SQLException;
  }

  /** Reads the current row. */
  @FunctionalInterface
  interface RowReader<T> {
    T read(ResultSet row) throws SQLException;
  }

  private final Path file;
  private final @Nullable FileChannel lock;
  private final Connection connection;

  private Database(Path file, @Nullable FileChannel lock, Connection connection) {
    this.file = file;
    this.lock = lock;
    this.connection = connection;
  }

  static Database open(Path folder) {
    Path file = folder.resolve("ledger.db");
    FileChannel lock = lock(folder);
    Database database = null;
    try {
      SQLiteConfig config = new SQLiteConfig();
      config.setJournalMode(SQLiteConfig.JournalMode.WAL);
      // FULL syncs the log at each commit, so that an ACK survives a power cut too (S1).
      config.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
      config.enforceForeignKeys(true);
      config.setBusyTimeout(2000);
      database = new Database(file, lock, config.createConnection("jdbc:sqlite:" + file.toUri()));
      database.migrate();
      return database;
    } catch (SQLException | LedgerException | BadInputException e) {
      if (database != null) {
        database.close();
      }
      unlock(lock);
      throw e instanceof BadInputException bad
          ? bad
          : new BadInputException(
              file + ": cannot be opened as a ledger (" + e.getMessage() + ")", e);
    }
  }

  static Database read(Path folder) {
    Path file = folder.resolve("ledger.db");
    if (!Files.isRegularFile(file)) {
      throw new BadInputException(file + ": no such ledger");
    }
    SQLiteConfig config = new SQLiteConfig();
    config.setReadOnly(true);
    config.setBusyTimeout(2000);
    Database database = null;
    try {
      database = new Database(file, null, config.createConnection("jdbc:sqlite:" + file.toUri()));
      int found =
          database.query("SELECT MAX(version) FROM ledger_format", row -> row.getInt(1)).get(0);
      if (found != FORMAT) {
        throw new SQLException(
            "its format is " + found + ", and this Alarmgate's gateway writes " + FORMAT);
      }
      return database;
    } catch (SQLException e) {
      if (database != null) {
        database.close();
      }
      throw new BadInputException(
          file + ": cannot be read as a ledger (" + e.getMessage() + ")", e);
    }
  }

  /**
   * As {@link #transaction}, but does not wait for the disk: a power cut, though no crash, can undo
   * it.
   */
  synchronized <T> T unsynced(Work<T> work) {
    try (Statement pragma = connection.createStatement()) {
      pragma.execute("PRAGMA synchronous = NORMAL");
      try {
        return transaction(work);
      } finally {
        pragma.execute("PRAGMA synchronous = FULL");
      }
    } catch (SQLException e) {
      throw new LedgerException(file + ": " + e.getMessage(), e);
    }
  }

  /** Commits all of the work or none. */
  synchronized <T> T transaction(Work<T> work) {
    try (Statement control = connection.createStatement()) {
      control.execute("BEGIN");
      try {
        T result = work.run();
        control.execute("COMMIT");
        return result;
      } catch (SQLException | RuntimeException e) {
        try {
          control.execute("ROLLBACK");
        } catch (SQLException alreadyRolledBack) {
          e.addSuppressed(alreadyRolledBack);
        }
        throw e;
      }
    } catch (SQLException e) {
      throw new LedgerException(file + ": " + e.getMessage(), e);
    }
  }

  int update(String sql, @Nullable Object... values) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      bind(statement, values);
      return statement.executeUpdate();
    }
  }

  <T> List<T> query(String sql, RowReader<T> reader, @Nullable Object... values)
      throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      bind(statement, values);
      try (ResultSet rows = statement.executeQuery()) {
        List<T> read = new ArrayList<>();
        while (rows.next()) {
          read.add(reader.read(rows));
        }
        return read;
      }
    }
  }

  @Override
  public synchronized void close() {
    try {
      connection.close();
    } catch (SQLException e) {
      throw new LedgerException(file + ": " + e.getMessage(), e);
    } finally {
      if (lock != null) {
        unlock(lock);
      }
    }
  }

  private static void bind(PreparedStatement statement, @Nullable Object... values)
      throws SQLException {
    for (int i = 0; i < values.length; i++) {
      Object value = values[i];
      if (value instanceof Instant time) {
        value = time.toEpochMilli();
      } else if (value instanceof UUID
          || value instanceof Enum
          || value instanceof OffsetDateTime) {
        value = value.toString();
      }
      statement.setObject(i + 1, value);
    }
  }

  private void migrate() {
    transaction(
        () -> {
          update("CREATE TABLE IF NOT EXISTS ledger_format (version INTEGER PRIMARY KEY)");
          int found = query("SELECT MAX(version) FROM ledger_format", row -> row.getInt(1)).get(0);
          if (found > FORMAT) {
            throw new BadInputException(
                file
                    + ": has format "
                    + found
                    + ", from a newer Alarmgate; this one reads up to "
                    + FORMAT);
          }
          for (int version = found + 1; version <= FORMAT; version++) {
            try (Statement script = connection.createStatement()) {
              script.executeUpdate(script(version));
            }
            update("INSERT INTO ledger_format VALUES (?)", version);
          }
          return found;
        });
  }

  private static String script(int version) {
    try (InputStream in =
        requireNonNull(Database.class.getResourceAsStream("migrations/" + version + ".sql"))) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Two gateways on one ledger would each send its queue, and release each other's holds. */
  private static FileChannel lock(Path folder) {
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
        if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
          Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
        }
      }
      FileChannel channel =
          FileChannel.open(
              folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (!tryLock(channel)) {
        unlock(channel);
        throw new BadInputException("data-dir " + folder + ": is in use by another gateway");
      }
      return channel;
    } catch (IOException e) {
      throw new BadInputException(
          "data-dir " + folder + ": expected a folder that can be written (" + e + ")", e);
    }
  }

  private static boolean tryLock(FileChannel channel) throws IOException {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException heldInThisProcess) {
      return false;
    }
  }

  private static void unlock(FileChannel channel) {
    try {
      channel.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
