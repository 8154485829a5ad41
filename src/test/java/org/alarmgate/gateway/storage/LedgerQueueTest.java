package org.alarmgate.gateway.storage;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import org.alarmgate.ledger.Ledger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LedgerQueueTest {
  /** A pager reads before each message, so it would send nothing for as long as alarms come. */
  @Test
  void s7_readWaitsForNoWriteThatCameAfterIt(@TempDir Path folder) {
    Queue<Runnable> thread = new ArrayDeque<>();
    List<String> done = new ArrayList<>();
    try (Ledger ledger = Ledger.open(folder)) {
      LedgerQueue queue = new LedgerQueue(ledger, thread::add, () -> 0);
      queue.write(() -> done.add("earlier write"));
      var unused = queue.ask(() -> done.add("read"));
      queue.write(() -> done.add("later write"));

      thread.forEach(Runnable::run);
    }

    assertThat(done).containsExactly("earlier write", "read", "later write");
  }
}
