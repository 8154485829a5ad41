package org.alarmgate.gateway;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Sighting;
import org.alarmgate.feed.Census;
import org.alarmgate.ledger.Destination;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.LedgerException;
import org.alarmgate.ledger.Postmark;
import org.alarmgate.ledger.Report;
import org.alarmgate.ledger.Ticket;
import org.alarmgate.policy.Mode;
import org.alarmgate.policy.Rule;
import org.alarmgate.signal.Waveform;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes to the ledger for the loop, and hands what becomes ready to the outboxes. */
final class LedgerClerk implements Clerk {
  private static final Logger LOG = LoggerFactory.getLogger(LedgerClerk.class);
  private static final Duration RETRY = Duration.ofMillis(500);

  private final Ledger ledger;
  private final Loop loop;
  private final Supplier<Collection<Destination>> destinations;
  private final Consumer<Ticket> dispatch;
  private final Stopgap stopgap;
  private final boolean shadow;

  /** What is still to be written, in order. More than one only while the ledger fails. */
  private final Deque<Supplier<List<Ticket>>> backlog = new ArrayDeque<>();

  private volatile boolean failing;

  LedgerClerk(
      Ledger ledger,
      Loop loop,
      Mode mode,
      Supplier<Collection<Destination>> destinations,
      Consumer<Ticket> dispatch,
      Stopgap stopgap) {
    this.stopgap = stopgap;
    this.ledger = ledger;
    this.loop = loop;
    this.shadow = mode == Mode.SHADOW;
    this.destinations = destinations;
    this.dispatch = dispatch;
  }

  @Override
  public boolean isFailing() {
    return failing;
  }

  @Override
  public void accept(Report report, Optional<Postmark> letter) {
    try {
      ledger.accept(report, destinations.get(), shadow, letter).forEach(dispatch);
    } catch (LedgerException e) {
      failed(e);
      throw e;
    }
  }

  @Override
  public void passUnstored(Report report) {
    stopgap.pass(report, shadow, Assessment.unscored("the gateway cannot store alarms", ""));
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
  public void decide(List<Ledger.Decision> decisions, List<Waveform> strip) {
    // The strip is left out of a backlog, which must not outgrow the heap.
    List<Waveform> kept = failing ? List.of() : strip;
    write(() -> ledger.decide(decisions, kept));
    if (!backlog.isEmpty() && !shadow) {
      decisions.forEach(stopgap::pass);
    }
  }

  @Override
  public void admit(Census.Change change) {
    write(
        () -> {
          ledger.admissions().apply(change);
          return List.of();
        });
  }

  @Override
  public void note(UUID alarmId, Sighting sighting) {
    write(
        () -> {
          ledger.archive().note(alarmId, sighting);
          return List.of();
        });
  }

  /**
   * Completes with false if what was stored cannot be made to last. Safe to call from any thread.
   */
  CompletableFuture<Boolean> synced() {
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
  private void write(Supplier<List<Ticket>> work) {
    backlog.add(work);
    try {
      writeBacklog();
    } catch (LedgerException e) {
      failed(e);
    }
  }

  private void writeBacklog() {
    while (!backlog.isEmpty()) {
      List<Ticket> ready = backlog.getFirst().get();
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
      stopgap.forget();
      LOG.info("The ledger can be written again");
    } catch (LedgerException stillFailing) {
      loop.after(RETRY, this::retry);
    }
  }
}
