package org.alarmgate.ledger.sql;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.alarmgate.support.Threads;
import org.jspecify.annotations.Nullable;

/**
 * Makes commits durable, on a thread of its own. SQLite has written each commit to its log, where a
 * crash of the process cannot touch it; one fsync here then covers all that came since the last.
 */
final class WriteAheadLog implements AutoCloseable {
  private static final Duration CHECKPOINT = Duration.ofSeconds(1);

  private final Path file;
  private final Connection checkpoints;
  private final ScheduledExecutorService threads;
  private final Object syncing = new Object();
  private @Nullable CompletableFuture<Void> next;

  /** Takes over {@code checkpoints}, a second connection to the database. */
  WriteAheadLog(Path database, Connection checkpoints, Threads source) {
    this.threads = Executors.newScheduledThreadPool(2, source.named("ledger"));
    this.file = database.resolveSibling(database.getFileName() + "-wal");
    this.checkpoints = checkpoints;
    var unused =
        threads.scheduleWithFixedDelay(
            this::checkpoint, CHECKPOINT.toMillis(), CHECKPOINT.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** Completes once all that was committed before this call would survive a power cut. */
  synchronized CompletableFuture<Void> synced() {
    if (threads.isShutdown()) {
      return CompletableFuture.failedFuture(
          new LedgerException(file + ": is closed", new IOException()));
    }
    if (next == null) {
      next = new CompletableFuture<>();
      threads.execute(this::sync);
    }
    return requireNonNull(next);
  }

  @Override
  public void close() throws SQLException {
    synchronized (this) {
      threads.shutdown();
    }
    try {
      var unused = threads.awaitTermination(10, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    checkpoints.close();
  }

  private void sync() {
    synchronized (syncing) {
      CompletableFuture<Void> waiting;
      synchronized (this) {
        waiting = requireNonNull(next);
        next = null;
      }
      // SQLite holds no lock on this file, so closing it here drops none. A deleted file fails.
      try (FileChannel log = FileChannel.open(file, StandardOpenOption.WRITE)) {
        log.force(false);
        waiting.complete(null);
      } catch (IOException e) {
        waiting.completeExceptionally(new LedgerException(file + ": " + e, e));
      }
    }
  }

  /** Left to SQLite, this would happen inside some alarm's commit. */
  private void checkpoint() {
    try (Statement statement = checkpoints.createStatement()) {
      statement.execute("PRAGMA wal_checkpoint(PASSIVE)");
    } catch (SQLException e) {
      // A full disk, which the next commit reports; the log keeps everything meanwhile.
    }
  }
}
