package org.alarmgate.gateway.delivery;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Decision;
import org.alarmgate.alarm.HoldEvent;
import org.alarmgate.feed.Census;
import org.alarmgate.gateway.lifecycle.AlarmStore;
import org.alarmgate.gateway.runtime.EventLoop;
import org.alarmgate.ledger.Destination;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.OutboxEntry;
import org.alarmgate.ledger.sql.LedgerException;
import org.alarmgate.policy.Mode;
import org.alarmgate.policy.Rule;
import org.alarmgate.signal.Waveform;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The {@link AlarmStore} of a gateway: it writes to the ledger, and hands what becomes ready to the
 * outboxes.
 */
public final class LedgerAlarmStore implements AlarmStore {
  private static final Logger LOG = LoggerFactory.getLogger(LedgerAlarmStore.class);
  private static final Duration RETRY = Duration.ofMillis(500);

  /** Stores a message as {@link Ledger#accept} does. */
  @FunctionalInterface
  public interface Insert {
    List<OutboxEntry> run(
        AlarmMessage message, Collection<Destination> destinations, boolean shadow);
  }

  private final Ledger ledger;
  private final EventLoop loop;
  private final Supplier<Collection<Destination>> destinations;
  private final Consumer<OutboxEntry> dispatch;
  private final InMemoryFallback fallback;
  private final boolean shadow;

  /** What is still to be written, in order. More than one only while the ledger fails. */
  private final Deque<Supplier<List<OutboxEntry>>> backlog = new ArrayDeque<>();

  private volatile boolean failing;

  public LedgerAlarmStore(
      Ledger ledger,
      EventLoop loop,
      Mode mode,
      Supplier<Collection<Destination>> destinations,
      Consumer<OutboxEntry> dispatch,
      InMemoryFallback fallback) {
    this.fallback = fallback;
    this.ledger = ledger;
    this.loop = loop;
    this.shadow = mode == Mode.SHADOW;
    this.destinations = destinations;
    this.dispatch = dispatch;
  }

  /** Safe to call from any thread. */
  public boolean isFailing() {
    return failing;
  }

  @Override
  public void accept(AlarmMessage message) {
    accept(message, ledger::accept);
  }

  /** Likewise, for a caller that stores more in the same transaction. */
  public void accept(AlarmMessage message, Insert insert) {
    try {
      insert.run(message, destinations.get(), shadow).forEach(dispatch);
    } catch (LedgerException e) {
      failed(e);
      throw e;
    }
  }

  @Override
  public void forwardUnstored(AlarmMessage report) {
    fallback.forward(report, shadow, Assessment.unscored("the gateway cannot store alarms", ""));
  }

  @Override
  public boolean hold(UUID alarmId, Rule rule) {
    try {
      ledger.hold(alarmId, rule.name());
      return true;
    } catch (LedgerException e) {
      failed(e);
      return false;
    }
  }

  @Override
  public void decide(List<Decision> decisions, List<Waveform> strip) {
    // The strip is left out of a backlog, which must not outgrow the heap.
    List<Waveform> kept = failing ? List.of() : strip;
    write(() -> ledger.decide(decisions, kept));
    if (!backlog.isEmpty() && !shadow) {
      decisions.forEach(fallback::forward);
    }
  }

  public void admit(Census.Change change) {
    write(
        () -> {
          ledger.admissions().apply(change);
          return List.of();
        });
  }

  @Override
  public void note(UUID alarmId, HoldEvent event) {
    write(
        () -> {
          ledger.archive().note(alarmId, event);
          return List.of();
        });
  }

  /**
   * Completes with false if what was stored cannot be made to last. Safe to call from any thread.
   */
  public CompletableFuture<Boolean> synced() {
    return ledger
        .synced()
        .handle(
            (done, failure) -> {
              if (failure instanceof LedgerException cause) {
                loop.execute(() -> failed(cause));
              }
              return failure == null;
            });
  }

  /** Writes now, or in its turn once the ledger can be written again. */
  private void write(Supplier<List<OutboxEntry>> work) {
    backlog.add(work);
    try {
      writeBacklog();
    } catch (LedgerException e) {
      failed(e);
    }
  }

  private void writeBacklog() {
    while (!backlog.isEmpty()) {
      List<OutboxEntry> ready = backlog.getFirst().get();
      backlog.removeFirst();
      ready.forEach(dispatch);
    }
  }

  private void failed(LedgerException cause) {
    if (!failing) {
      failing = true;
      LOG.error("The ledger cannot be written: {}", cause.getMessage());
      loop.after(RETRY, this::retry);
    }
  }

  private void retry() {
    try {
      ledger.probe();
      writeBacklog();
      failing = false;
      fallback.forget();
      LOG.info("The ledger can be written again");
    } catch (LedgerException stillFailing) {
      loop.after(RETRY, this::retry);
    }
  }
}
