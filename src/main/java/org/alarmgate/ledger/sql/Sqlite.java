package org.alarmgate.ledger.sql;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.ReentrantLock;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.support.Threads;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;

/** The SQLite file of a data folder, and its lock. */
public final class Sqlite extends Database {
  public static final String FILE = "ledger.db";
  private static final int MAX_STATEMENTS = 200;

  /** For another thread's transaction, and for a sync: nobody waits for a hung disk for ever. */
  private static final Duration TIMEOUT = Duration.ofSeconds(3);

  private final Path file;
  private final @Nullable FileChannel lock;
  private final Connection connection;
  private final @Nullable WriteAheadLog log;

  /** Compiling a statement costs more than running most. Guarded by {@link #access}. */
  private final Map<String, PreparedStatement> idle = new HashMap<>();

  private final ReentrantLock access = new ReentrantLock();
  private boolean wrote;

  private Sqlite(
      Path file, @Nullable FileChannel lock, Connection connection, @Nullable WriteAheadLog log) {
    this.log = log;
    this.file = file;
    this.lock = lock;
    this.connection = connection;
  }

  public static Sqlite open(Path folder, Threads threads) {
    Path file = folder.resolve(FILE);
    FileChannel lock = lock(folder);
    Sqlite database = null;
    try {
      SQLiteConfig config = new SQLiteConfig();
      config.setJournalMode(SQLiteConfig.JournalMode.WAL);
      // The log is synced by WriteAheadLog, before any ACK (S1).
      config.setSynchronous(SQLiteConfig.SynchronousMode.NORMAL);
      config.setJournalSizeLimit(64 << 20);
      config.setGetGeneratedKeys(false);
      config.enforceForeignKeys(true);
      config.setBusyTimeout(2000);
      createIfAbsent(file, config);
      String url = "jdbc:sqlite:" + file.toUri();
      database =
          new Sqlite(
              file,
              lock,
              config.createConnection(url),
              new WriteAheadLog(file, config.createConnection(url), threads));
      // In pages. Only a backstop, for writes that never pause long enough for the log to be
      // reused.
      var unused = database.query("PRAGMA wal_autocheckpoint = 16000", row -> row.getInt(1));
      database.upgrade();
      return database;
    } catch (SQLException | IOException | LedgerException | BadInputException e) {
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

  /** For reading only. The file's format must be from {@code oldest} to the present one. */
  public static Sqlite read(Path file, int oldest) {
    if (!Files.isRegularFile(file)) {
      throw new BadInputException(file + ": no such ledger");
    }
    SQLiteConfig config = new SQLiteConfig();
    config.setReadOnly(true);
    config.setBusyTimeout(2000);
    Sqlite database = null;
    try {
      database =
          new Sqlite(file, null, config.createConnection("jdbc:sqlite:" + file.toUri()), null);
      int found = database.format();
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

  @Override
  public <T> T transaction(Work<T> work) {
    T result;
    boolean changed;
    acquire();
    try {
      wrote = false;
      result = unsynced(work);
      changed = wrote;
    } finally {
      access.unlock();
    }
    try {
      if (changed) {
        synced().copy().orTimeout(TIMEOUT.multipliedBy(3).toMillis(), TimeUnit.MILLISECONDS).join();
      }
    } catch (CompletionException e) {
      throw new LedgerException(
          e.getCause() instanceof LedgerException cause
              ? String.valueOf(cause.getMessage())
              : file + ": the disk does not answer",
          e);
    }
    return result;
  }

  @Override
  public <T> T unsynced(Work<T> work) {
    acquire();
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
    } finally {
      access.unlock();
    }
  }

  @Override
  public CompletableFuture<Void> synced() {
    return log == null ? CompletableFuture.allOf() : log.synced();
  }

  /**
   * Inside a transaction, or where no other thread has the database. A failed statement is not
   * kept.
   */
  @Override
  public <T> T run(String sql, Use<T> use, @Nullable Object... values) throws SQLException {
    wrote |= writes(sql);
    PreparedStatement kept = idle.remove(sql);
    PreparedStatement statement = kept == null ? connection.prepareStatement(sql) : kept;
    boolean keep = false;
    try {
      for (int i = 0; i < values.length; i++) {
        statement.setObject(i + 1, stored(values[i]));
      }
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
  public List<String> tablesOfAlarms() throws SQLException {
    return query(
        "SELECT m.name FROM sqlite_master m, pragma_table_info(m.name) c WHERE m.type = 'table' AND c.name = 'alarm_id'",
        row -> row.getString(1));
  }

  @Override
  public SqlSyntax syntax() {
    return SqlSyntax.SQLITE;
  }

  @Override
  public void close() {
    acquire();
    try {
      if (log != null) {
        log.close();
      }
      connection.close();
    } catch (SQLException e) {
      throw new LedgerException(file + ": " + e.getMessage(), e);
    } finally {
      access.unlock();
      if (lock != null) {
        unlock(lock);
      }
    }
  }

  /** A ledger gets its name only once it has a header, so one of 0 bytes has been damaged. */
  private static void createIfAbsent(Path file, SQLiteConfig config)
      throws IOException, SQLException {
    if (!Files.exists(file)) {
      Path draft = file.resolveSibling(".new.db");
      Files.deleteIfExists(draft);
      config.createConnection("jdbc:sqlite:" + draft.toUri()).close();
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } else if (Files.size(file) == 0) {
      throw new BadInputException(
          file
              + ": has 0 bytes, so the alarms that it held are gone. Restore a backup, or delete the file to start with an empty ledger");
    }
  }

  private void acquire() {
    try {
      if (access.tryLock() || access.tryLock(TIMEOUT.toNanos(), TimeUnit.NANOSECONDS)) {
        return;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    throw new LedgerException(file + ": the disk does not answer", new TimeoutException());
  }

  private void upgrade() {
    transaction(
        () -> {
          migrate(
              file.toString(),
              script -> {
                try (Statement statement = connection.createStatement()) {
                  statement.executeUpdate(script);
                }
              });
          return FORMAT;
        });
  }

  /** Two gateways on one ledger would each send its queue, and release each other's holds. */
  public static FileChannel lock(Path folder) {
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
