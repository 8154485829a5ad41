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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.alarmgate.alarm.BadInputException;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;

/** The SQLite file of a data folder: its lock, its format and its transactions. */
final class Database implements AutoCloseable {
  /** Raised with each script added to {@code ledger/migrations}. */
  static final int FORMAT = 2;

  private static final int MAX_STATEMENTS = 200;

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
  private final @Nullable WriteAheadLog log;

  /** Compiling a statement costs more than running most. Guarded by this object's lock. */
  private final Map<String, PreparedStatement> idle = new HashMap<>();

  private boolean wrote;

  private Database(
      Path file, @Nullable FileChannel lock, Connection connection, @Nullable WriteAheadLog log) {
    this.log = log;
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
      // The log is synced by WriteAheadLog, before any ACK (S1).
      config.setSynchronous(SQLiteConfig.SynchronousMode.NORMAL);
      config.setJournalSizeLimit(64 << 20);
      config.setGetGeneratedKeys(false);
      config.enforceForeignKeys(true);
      config.setBusyTimeout(2000);
      String url = "jdbc:sqlite:" + file.toUri();
      database =
          new Database(
              file,
              lock,
              config.createConnection(url),
              new WriteAheadLog(file, config.createConnection(url)));
      // In pages. Only a backstop, for writes that never pause long enough for the log to be
      // reused.
      var unused = database.query("PRAGMA wal_autocheckpoint = 16000", row -> row.getInt(1));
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
    return read(folder.resolve("ledger.db"), FORMAT);
  }

  /** For reading only. The file's format must be from {@code oldest} to the present one. */
  static Database read(Path file, int oldest) {
    if (!Files.isRegularFile(file)) {
      throw new BadInputException(file + ": no such ledger");
    }
    SQLiteConfig config = new SQLiteConfig();
    config.setReadOnly(true);
    config.setBusyTimeout(2000);
    Database database = null;
    try {
      database =
          new Database(file, null, config.createConnection("jdbc:sqlite:" + file.toUri()), null);
      int found =
          database.query("SELECT MAX(version) FROM ledger_format", row -> row.getInt(1)).get(0);
      if (found < oldest || found > FORMAT) {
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

  /** Commits all of the work or none, and returns once that is on disk. */
  <T> T transaction(Work<T> work) {
    T result;
    boolean changed;
    synchronized (this) {
      wrote = false;
      result = unsynced(work);
      changed = wrote;
    }
    try {
      if (changed) {
        synced().join();
      }
    } catch (CompletionException e) {
      throw new LedgerException(
          String.valueOf(Objects.requireNonNullElse(e.getCause(), e).getMessage()), e);
    }
    return result;
  }

  /**
   * Does not wait for the disk: until it is {@link #synced}, a power cut, though no crash, can undo
   * it.
   */
  synchronized <T> T unsynced(Work<T> work) {
    try {
      run("BEGIN", PreparedStatement::execute);
      try {
        T result = work.run();
        run("COMMIT", PreparedStatement::execute);
        return result;
      } catch (SQLException | RuntimeException e) {
        try {
          run("ROLLBACK", PreparedStatement::execute);
        } catch (SQLException alreadyRolledBack) {
          e.addSuppressed(alreadyRolledBack);
        }
        throw e;
      }
    } catch (SQLException e) {
      throw new LedgerException(file + ": " + e.getMessage(), e);
    }
  }

  /** Completes once all that is committed is on disk. */
  CompletableFuture<Void> synced() {
    return log == null ? CompletableFuture.allOf() : log.synced();
  }

  int update(String sql, @Nullable Object... values) throws SQLException {
    return run(sql, PreparedStatement::executeUpdate, values);
  }

  <T> List<T> query(String sql, RowReader<T> reader, @Nullable Object... values)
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

  private interface Use<T> {
    T of(PreparedStatement statement) throws SQLException;
  }

  /** A statement that has failed is not used again. */
  private synchronized <T> T run(String sql, Use<T> use, @Nullable Object... values)
      throws SQLException {
    wrote |= sql.startsWith("INSERT") || sql.startsWith("UPDATE") || sql.startsWith("DELETE");
    PreparedStatement kept = idle.remove(sql);
    PreparedStatement statement = kept == null ? connection.prepareStatement(sql) : kept;
    boolean keep = false;
    try {
      bind(statement, values);
      T result = use.of(statement);
      statement.clearParameters();
      keep = idle.size() < MAX_STATEMENTS && idle.putIfAbsent(sql, statement) == null;
      return result;
    } finally {
      if (!keep) {
        statement.close();
      }
    }
  }

  @Override
  public synchronized void close() {
    try {
      if (log != null) {
        log.close();
      }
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
  static FileChannel lock(Path folder) {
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
