package org.alarmgate.gateway.steps;

import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.gateway.runtime.EventLoop;
import org.jspecify.annotations.Nullable;

/**
 * Lets the messages of one alarm leave the hold step in order (S7), though they may come to it on
 * different threads. Every wait in it is bounded. On the event loop.
 */
final class HoldOrder {
  /** For an earlier message to come to the step. A route may have dropped it. */
  private static final Duration ARRIVAL = Duration.ofSeconds(1);

  /** For the message before to be delivered. A receiver may be slow. */
  private static final Duration DELIVERY = Duration.ofSeconds(2);

  private record Waiter(
      int sequence,
      CompletableFuture<Outcome> decided,
      CompletableFuture<Outcome> turn,
      CompletableFuture<?> delivered) {}

  private static final class Line {
    private final NavigableSet<Integer> expected = new TreeSet<>();
    private final Queue<Waiter> waiting =
        new PriorityQueue<>(Comparator.comparingInt(Waiter::sequence));
    private @Nullable Waiter leaving;
  }

  private final EventLoop loop;
  private final Map<UUID, Line> lines = new HashMap<>();

  HoldOrder(EventLoop loop) {
    this.loop = loop;
  }

  /** A message will come to the step soon after it is {@code scored}. */
  void expect(MessageKey key, CompletableFuture<?> scored) {
    Line line = line(key);
    line.expected.add(key.sequence());
    var unused =
        scored.thenRun(
            () ->
                loop.after(
                    ARRIVAL,
                    () -> {
                      if (line.expected.remove(key.sequence())) {
                        advance(key.alarmId(), line);
                      }
                    }));
  }

  /**
   * Completes when the message is {@code decided}, and those before it have been {@code delivered}.
   */
  CompletableFuture<Outcome> awaitTurn(
      MessageKey key, CompletableFuture<Outcome> decided, CompletableFuture<?> delivered) {
    Line line = line(key);
    Waiter waiter = new Waiter(key.sequence(), decided, new CompletableFuture<>(), delivered);
    line.expected.remove(key.sequence());
    line.waiting.add(waiter);
    var unused = decided.thenRun(() -> advance(key.alarmId(), line));
    return waiter.turn();
  }

  private Line line(MessageKey key) {
    return lines.computeIfAbsent(key.alarmId(), id -> new Line());
  }

  private void advance(UUID alarmId, Line line) {
    if (line.leaving != null) {
      return;
    }
    Waiter next = line.waiting.peek();
    if (next == null) {
      if (line.expected.isEmpty()) {
        lines.remove(alarmId, line);
      }
      return;
    }
    if (!next.decided().isDone() || line.expected.lower(next.sequence()) != null) {
      return;
    }
    line.leaving = line.waiting.remove();
    Runnable left =
        () -> {
          if (next.equals(line.leaving)) {
            line.leaving = null;
            advance(alarmId, line);
          }
        };
    loop.after(DELIVERY, left);
    var unused = next.delivered().whenCompleteAsync((done, failure) -> left.run(), loop);
    next.turn().complete(next.decided().join());
  }
}
