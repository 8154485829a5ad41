package org.alarmgate.gateway.storage;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.sql.LedgerException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The order of a ledger's work. The test's own thread stands for the queue's. */
class LedgerQueueTest {
  private final Queue<Runnable> tasks = new ArrayDeque<>();
  private final List<String> done = new ArrayList<>();
  private final AtomicLong nanos = new AtomicLong();
  private Ledger ledger;
  private LedgerQueue queue;

  @BeforeEach
  void open(@TempDir Path folder) {
    ledger = Ledger.open(folder);
    queue = new LedgerQueue(ledger, tasks::add, nanos::get);
  }

  @AfterEach
  void close() {
    ledger.close();
  }

  @Test
  void readWaitsForNoWriteThatCameAfterIt() {
    queue.write(() -> done.add("earlier write"));
    var unused = queue.ask(() -> done.add("read"));
    queue.write(() -> done.add("later write"));

    runTasks();

    assertThat(done).containsExactly("earlier write", "read", "later write");
  }

  @Test
  void s7_senderWaitsForNoBacklogOfOtherAlarms() {
    queue.write(() -> done.add("backlog"));
    var unusedRead = queue.askFirst(() -> done.add("read"));
    var unusedWrite = queue.submitFirst(() -> done.add("delivered"));

    runTasks();

    assertThat(done).containsExactly("read", "delivered", "backlog");
  }

  @Test
  void s13_senderStaysBehindTheWriteOfAMessageThatItGotFromMemory() {
    queue.write(() -> done.add("message"));
    nanos.addAndGet(Duration.ofSeconds(2).toNanos());
    queue.check();
    assertThat(queue.isFailing()).isTrue();
    var unused = queue.submitFirst(() -> done.add("delivered"));

    runTasks();

    assertThat(done).containsExactly("message", "delivered");
  }

  @Test
  void sendersWritesKeepTheirOrderWhenOneFails() {
    AtomicBoolean fails = new AtomicBoolean(true);
    queue.write(() -> done.add("backlog"));
    var unusedFirst =
        queue.submitFirst(
            () -> {
              if (fails.getAndSet(false)) {
                throw new LedgerException("locked", new IOException());
              }
              done.add("first");
            });
    var unused = queue.submitFirst(() -> done.add("second"));

    runTasks();

    assertThat(done).containsExactly("backlog", "first", "second");
  }

  private void runTasks() {
    while (!tasks.isEmpty()) {
      tasks.remove().run();
    }
  }
}
