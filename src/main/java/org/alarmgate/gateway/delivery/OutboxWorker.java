package org.alarmgate.gateway.delivery;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.DeliveryException.Failure;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.gateway.paging.Pagers;
import org.alarmgate.gateway.runtime.Meters;
import org.alarmgate.ledger.Destination;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.OutboundMessage;
import org.alarmgate.ledger.OutboxEntry;
import org.alarmgate.ledger.Outboxes;
import org.alarmgate.ledger.sql.LedgerException;
import org.alarmgate.support.Failures;
import org.alarmgate.support.Threads;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The thread that empties one outbox. Each has its own, so that none delays another (S7). */
public final class OutboxWorker implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(OutboxWorker.class);
  private static final Duration IDLE = Duration.ofMillis(250);

  /** Monitors' keep-alives come every few seconds, and are answered from the last probe (S10). */
  private static final Duration PROBE_PERIOD = Duration.ofSeconds(1);

  /** A fallback does not wait longer than this for a primary that is slow or busy. */
  private static final Duration FALLBACK_DELAY = Duration.ofSeconds(5);

  /** Takes messages to a destination. */
  public interface Sender {
    /** Returning means that the destination has it; any exception, that it is to be tried again. */
    void send(Outcome outcome, byte[] message, Pagers pagers) throws Exception;

    /** Checks, with no message, that the destination is there. False if there is no way to. */
    boolean probe() throws DeliveryException, InterruptedException;
  }

  private final DestinationState state;
  private final Dispatcher dispatcher;
  private final OutboxFormat format;
  private final Sender sender;
  private final Clock clock;
  private final LongSupplier nanos;
  private final Meters meters;
  private final Outbox outbox;

  private final Thread thread;
  private volatile boolean closed;
  private @Nullable Function<OutboundMessage, byte[]> writer;
  private String lastError = "";
  private long probeDue;

  /** Declares the destination, unless that has been done. */
  public OutboxWorker(
      Destination destination,
      Dispatcher dispatcher,
      OutboxFormat format,
      Sender sender,
      Clock clock,
      LongSupplier nanos,
      Meters meters) {
    this.state = dispatcher.declare(destination);
    this.dispatcher = dispatcher;
    this.format = format;
    this.sender = sender;
    this.clock = clock;
    this.nanos = nanos;
    this.meters = meters;
    this.outbox = state.outbox();
    this.probeDue = nanos.getAsLong();
    this.thread = Threads.named(state.name()).newThread(this::run);
  }

  /** Begins to deliver, on a thread of its own. */
  public void start() {
    thread.start();
  }

  /** Waits, for no longer than {@code timeout}, until all that can be delivered now has been. */
  public void drain(Duration timeout) {
    try {
      outbox.awaitDrained(timeout);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** What is left stays in the ledger for the next start. */
  @Override
  public void close() {
    closed = true;
    thread.interrupt();
    try {
      thread.join(2000);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void run() {
    // HAPI FHIR takes seconds to load, which neither start-up nor the first alarm should wait for.
    var unused = writer();
    while (!closed) {
      try {
        step(IDLE);
      } catch (InterruptedException e) {
        LOG.debug("{}: interrupted", state.name());
      }
    }
  }

  /** Tries the next message, if one falls due within {@code wait}. False if none did. */
  boolean step(Duration wait) throws InterruptedException {
    probeIfIdle();
    Optional<OutboxEntry> next = outbox.take(wait);
    next.ifPresent(this::deliver);
    return next.isPresent();
  }

  private Function<OutboundMessage, byte[]> writer() {
    if (writer == null) {
      writer = format.writer();
    }
    return writer;
  }

  /** Only with nothing queued: a receiver that takes connections may still answer no message. */
  private void probeIfIdle() throws InterruptedException {
    if (outbox.size() > 0 || nanos.getAsLong() - probeDue < 0) {
      return;
    }
    try {
      if (sender.probe()) {
        markReachable();
      }
    } catch (DeliveryException e) {
      state.reachability().markUnreachable(Failures.describe(e));
      warn(e);
    }
    probeDue = nanos.getAsLong() + PROBE_PERIOD.toNanos();
  }

  private void deliver(OutboxEntry entry) {
    DeliveryScope scope = dispatcher.scope(entry).orElse(null);
    if (scope == null || !scope.beginSend()) {
      // The shard's next holder reads it from the ledger.
      outbox.dropped(entry);
      return;
    }
    try {
      deliver(entry, scope);
    } finally {
      scope.endSend();
    }
  }

  private void deliver(OutboxEntry entry, DeliveryScope scope) {
    Ledger ledger = scope.ledger();
    byte[] message = null;
    try {
      if (!isNeeded(entry, ledger)) {
        return;
      }
      OutboundMessage outbound =
          InMemoryFallback.owns(entry)
              ? dispatcher.fallback().outbound(entry)
              : ledger.outboxes().owed(entry, format == OutboxFormat.FHIR).orElse(null);
      if (outbound == null) {
        outbox.dropped(entry);
        return;
      }
      message = outbound.payload().orElseGet(() -> writer().apply(outbound));
      // A copy, since a route may change the bytes and a resend must not show it.
      sender.send(outbound.outcome(), message.clone(), scope.pagers());
    } catch (Exception | LinkageError e) {
      if (entry.lease().isValid()) {
        failed(entry, ledger, message, e);
      } else {
        outbox.dropped(entry);
      }
      return;
    }
    record(() -> ledger.outboxes().delivered(entry, clock.instant()));
    done(entry);
    meters.tried(state.name(), "delivered");
    markReachable();
  }

  /** If not, the message has been dropped or put back. */
  private boolean isNeeded(OutboxEntry entry, Ledger ledger) {
    String primary = state.destination().fallbackFor();
    Outboxes.Need need =
        primary.isEmpty() ? Outboxes.Need.YES : ledger.outboxes().need(entry, primary);
    if (need == Outboxes.Need.NO) {
      record(() -> ledger.outboxes().skip(entry));
      done(entry);
      return false;
    }
    if (need == Outboxes.Need.NOT_YET
        && dispatcher.isReachable(primary)
        && outbox.waitOf(entry).compareTo(FALLBACK_DELAY) < 0) {
      outbox.postpone(entry);
      return false;
    }
    return true;
  }

  private void failed(
      OutboxEntry entry, Ledger ledger, byte @Nullable [] message, Throwable cause) {
    String error = Failures.describe(cause);
    DeliveryException failure =
        cause instanceof DeliveryException known
            ? known
            : new DeliveryException(
                Failures.cannotConnect(cause) ? Failure.UNREACHABLE : Failure.UNANSWERED, error);
    Instant now = clock.instant();
    meters.tried(state.name(), failure.failure().label());
    if (failure.failure() == Failure.REJECTED_PERMANENTLY
        || failure.failure() == Failure.REJECTED_TEMPORARILY) {
      state.reachability().markReachable();
    } else {
      state.reachability().markUnreachable(error);
    }
    if (failure.failure() == Failure.REJECTED_PERMANENTLY) {
      record(() -> ledger.parked().park(entry, now, message, error, failure.answer()));
      done(entry);
      LOG.warn("{}: {}; message {} is parked, see /api/parked", state.name(), error, entry.id());
      return;
    }
    record(() -> ledger.outboxes().failed(entry, now, message, error));
    outbox.failed(entry, failure.failure());
    outbox.pause(failure.retryAfter());
    warn(cause);
  }

  private void done(OutboxEntry entry) {
    if (InMemoryFallback.owns(entry)) {
      dispatcher.fallback().done(entry);
    }
    outbox.delivered(entry);
  }

  private void markReachable() {
    state.reachability().markReachable();
    if (!lastError.isEmpty()) {
      lastError = "";
      LOG.info("{}: answering again", state.name());
    }
  }

  /** Once for each new error, since a destination that is down fails several times a second. */
  private void warn(Throwable cause) {
    String error = Failures.describe(cause);
    if (!error.equals(lastError) && !closed) {
      lastError = error;
      LOG.atWarn()
          .setCause(Failures.isExpected(cause) ? null : Failures.redacted(cause))
          .log("{}: {}; {} waiting, will keep trying", state.name(), error, outbox.size());
    }
  }

  /**
   * If this write fails, the worst that follows is a repeat after a restart, so delivery goes on.
   */
  private void record(Runnable write) {
    try {
      write.run();
    } catch (LedgerException e) {
      LOG.debug("{}: {}", state.name(), e.getMessage());
    }
  }
}
