package org.alarmgate.gateway.delivery;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.DeliveryException.Failure;
import org.alarmgate.alarm.Lateness;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Receipt;
import org.alarmgate.gateway.runtime.Meters;
import org.alarmgate.gateway.storage.LedgerQueue;
import org.alarmgate.ledger.OutboundMessage;
import org.alarmgate.ledger.OutboxEntry;
import org.alarmgate.ledger.Outboxes;
import org.alarmgate.ledger.sql.Lease;
import org.alarmgate.ledger.sql.LedgerException;
import org.alarmgate.policy.Rule;
import org.alarmgate.support.Failures;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tries one destination's messages, one at a time, and records what becomes of each (S13). */
public final class OutboxWorker {
  private static final Logger LOG = LoggerFactory.getLogger(OutboxWorker.class);

  /** Monitors' keep-alives come every few seconds, and are answered from the last probe (S10). */
  private static final Duration PROBE_PERIOD = Duration.ofSeconds(1);

  /** A fallback does not wait longer than this for a primary that is slow or busy. */
  private static final Duration FALLBACK_DELAY = Duration.ofSeconds(5);

  private static final Duration EXPIRY_PERIOD = Duration.ofSeconds(1);

  private final OutboxOptions options;
  private final DestinationState state;
  private final Outbox outbox;
  private final Dispatcher dispatcher;
  private final Sender sender;
  private final Clock clock;
  private final LongSupplier nanos;
  private final Meters meters;
  private final Relinker relinker;
  private final Map<Lease, Long> expiryDue = new WeakHashMap<>();
  private @Nullable Function<OutboundMessage, byte[]> writer;
  private String lastError = "";
  private long probeDue;

  /** The thread that waits for the answer to a message that got none last time, and since when. */
  private @Nullable Thread retrying;

  private long retryingSince;

  /** Declares the destination, unless that has been done. */
  public OutboxWorker(
      OutboxOptions options,
      Dispatcher dispatcher,
      Sender sender,
      Clock clock,
      LongSupplier nanos,
      Meters meters) {
    this.options = options;
    this.state = dispatcher.declare(options.destination());
    this.outbox = state.outbox();
    this.dispatcher = dispatcher;
    this.sender = sender;
    this.clock = clock;
    this.nanos = nanos;
    this.meters = meters;
    this.probeDue = nanos.getAsLong();
    this.relinker = new Relinker(state.name(), dispatcher, sender, clock, nanos);
  }

  DestinationState state() {
    return state;
  }

  /** HAPI FHIR takes seconds to load, which the first alarm should not wait for. */
  Function<OutboundMessage, byte[]> writer() {
    if (writer == null) {
      writer = options.writer();
    }
    return writer;
  }

  /** For a caller with no {@link WorkerThread}. */
  public void sendAllDue() throws InterruptedException {
    boolean more = true;
    while (more) {
      more = outbox.size() > 0 && step(Duration.ZERO);
    }
  }

  /** Tries the next message, if one falls due within {@code wait}. False if none did. */
  boolean step(Duration wait) throws InterruptedException {
    if (outbox.size() == 0 && nanos.getAsLong() - probeDue >= 0) {
      // Only with nothing queued: a receiver that takes connections may still answer no message.
      var unused = probe();
    }
    if (outbox.size() == 0 && !outbox.isPaused() && !state.destination().isPager()) {
      relinker.step();
    }
    Outbox.Next next = outbox.take(wait).orElse(null);
    if (next == null) {
      return false;
    }
    DeliveryScope scope = dispatcher.scope(next.entry()).orElse(null);
    if (scope == null || !scope.beginSend()) {
      // The shard's next holder reads it from the ledger.
      outbox.dropped();
      return true;
    }
    try {
      handle(next, scope);
    } finally {
      scope.endSend();
      outbox.postponeIfInFlight();
    }
    return true;
  }

  /** Cuts short another long wait for an answer that did not come, if a new alarm waits (S7). */
  synchronized void yieldToNewAlarm(Duration after) {
    if (retrying != null
        && nanos.getAsLong() - retryingSince > after.toNanos()
        && outbox.hasLiveAlarmDue()) {
      retrying.interrupt();
    }
  }

  private void handle(Outbox.Next next, DeliveryScope scope) throws InterruptedException {
    if (isExpiring(next, scope)) {
      return;
    }
    LedgerQueue queue = scope.queue();
    Outboxes outboxes = queue.ledger().outboxes();
    OutboxEntry entry = next.entry();
    Optional<OutboundMessage> message;
    try {
      if (queue.isFailing() && next.content().isPresent()) {
        message = next.content().map(content -> withLateness(content, next));
      } else if (!isNeeded(next, queue)) {
        return;
      } else {
        message = queue.callFirst(() -> begin(next, outboxes));
      }
    } catch (LedgerException e) {
      // It is put back. By its next turn the queue is failing, or has answered.
      LOG.debug("{}: {}", state.name(), e.getMessage());
      return;
    }
    if (message.isEmpty()) {
      outbox.dropped();
      return;
    }
    send(next, message.get(), scope)
        .ifPresent(
            write -> {
              if (!next.again() && entry.lease().isValid()) {
                // Awaited, so that a crash or a pause repeats no more than the one message.
                queue.writeFirst(write);
              }
            });
  }

  /** On the ledger's thread. Reading it now also shows that the shard is still this node's. */
  private Optional<OutboundMessage> begin(Outbox.Next next, Outboxes outboxes) {
    if (next.again()) {
      return outboxes.taken(next.entry()).filter(taken -> state.destination().isPager());
    }
    Optional<OutboundMessage> owed = outboxes.owed(next.entry(), options.format().isForChart());
    if (owed.isPresent()
        && !options.takes(
            next.entry().type(), owed.get().outcome(), () -> outboxes.hasEarlier(next.entry()))) {
      outboxes.skip(next.entry());
      return Optional.empty();
    }
    if (owed.isEmpty()) {
      // One that the ledger had no room for exists only here.
      return next.content()
          .filter(content -> !next.entry().isStored() && !outboxes.exists(next.entry()));
    }
    OutboundMessage message =
        withLateness(
            next.content().filter(content -> content.payload().isPresent()).orElse(owed.get()),
            next);
    if (owed.get().lateness().isEmpty() && message.lateness().isPresent()) {
      try {
        outboxes.beginTry(next.entry(), message.lateness().get());
      } catch (LedgerException diskFull) {
        return Optional.of(message).filter(unmarked -> next.entry().lease().isValid());
      }
    }
    return Optional.of(message);
  }

  private OutboundMessage withLateness(OutboundMessage message, Outbox.Next next) {
    if (message.lateness().isPresent() || !state.destination().isPager()) {
      return message;
    }
    Outcome outcome = message.outcome();
    // A hold is no lateness, but the time that the gateway was down is.
    Instant due =
        outcome.sequence() > 1
            ? outcome.decidedAt()
            : message
                .source()
                .receivedAt()
                .plus(Collections.min(List.of(outcome.held(), Rule.MAX_HOLD)));
    return message.tried(
        message.payload(),
        Optional.of(Lateness.of(Duration.between(due, clock.instant()), next.ended())));
  }

  /** Gives what is to be recorded of the try. */
  private Optional<Runnable> send(Outbox.Next next, OutboundMessage message, DeliveryScope scope) {
    OutboxEntry entry = next.entry();
    Outboxes outboxes = scope.queue().ledger().outboxes();
    Optional<byte[]> bytes = Optional.empty();
    Optional<Receipt> receipt;
    try {
      bytes = Optional.of(message.payload().orElseGet(() -> writer().apply(message)));
      setRetrying(next.wasUnanswered());
      try {
        // A copy, since a route may change the bytes and a resend must not show it.
        receipt =
            sender.send(
                new Sender.Attempt(
                    message.outcome(),
                    bytes.get().clone(),
                    message.lateness().orElse(Lateness.NONE),
                    next.ended(),
                    options.text(),
                    scope.pagers()));
      } finally {
        setRetrying(false);
      }
    } catch (Exception | LinkageError e) {
      if (!entry.lease().isValid()) {
        outbox.dropped();
        return Optional.empty();
      }
      return Optional.of(failed(entry, message, bytes, e, outboxes));
    }
    Instant now = clock.instant();
    meters.tried(state.name(), receipt.isPresent() ? "delivered" : "filtered");
    if (receipt.isEmpty()) {
      outbox.dropped();
      return Optional.of(() -> outboxes.filtered(entry, now));
    }
    Receipt taken = receipt.get();
    taken
        .unlinked()
        .ifPresent(
            unlinked ->
                meters.count(
                    "unlinked",
                    "Messages that an EHR took without a Patient or an Encounter",
                    "destination",
                    state.name(),
                    "cause",
                    unlinked.cause()));
    outbox.delivered();
    markReachable();
    return Optional.of(() -> outboxes.delivered(entry, now, taken));
  }

  private Runnable failed(
      OutboxEntry entry,
      OutboundMessage message,
      Optional<byte[]> bytes,
      Throwable cause,
      Outboxes outboxes) {
    String error = Failures.describe(cause);
    DeliveryException failure =
        cause instanceof DeliveryException known
            ? known
            : new DeliveryException(
                Failures.cannotConnect(cause) ? Failure.UNREACHABLE : Failure.UNANSWERED, error);
    Instant now = clock.instant();
    meters.tried(state.name(), failure.failure().label());
    if (failure.failure() == Failure.UNREACHABLE || failure.failure() == Failure.UNANSWERED) {
      state.reachability().markUnreachable(error);
    } else {
      state.reachability().markReachable();
    }
    Optional<byte[]> seen =
        bytes.filter(
            sent -> failure.failure() != Failure.UNREACHABLE || !state.destination().isPager());
    Outbox.Advice advice =
        outbox.failed(failure.failure(), seen.map(sent -> message.tried(seen, message.lateness())));
    outbox.pauseFor(failure.retryAfter());
    if (advice == Outbox.Advice.PARK) {
      // What was wrong was the message.
      state.reachability().markReachable();
      LOG.warn("{}: {}; message {} is parked, see /api/parked", state.name(), error, entry.id());
    } else {
      warn(cause);
    }
    return () -> {
      outboxes.failed(entry, now, seen.orElse(null), error, failure.answer());
      switch (advice) {
        case PARK -> outboxes.park(entry);
        case SUSPECT -> outboxes.suspect(entry);
        case RETRY -> {}
      }
    };
  }

  /** If not, the message has been dropped, or is left to be put back. */
  private boolean isNeeded(Outbox.Next next, LedgerQueue queue) {
    String primary = state.destination().fallbackFor();
    Outboxes outboxes = queue.ledger().outboxes();
    Outboxes.Need need =
        primary.isEmpty()
            ? Outboxes.Need.YES
            : queue.callFirst(() -> outboxes.need(next.entry(), primary));
    if (need == Outboxes.Need.NO) {
      queue.writeFirst(() -> outboxes.skip(next.entry()));
      outbox.dropped();
      return false;
    }
    return need == Outboxes.Need.YES
        || !dispatcher.isWorking(primary)
        || next.waited().compareTo(FALLBACK_DELAY) >= 0;
  }

  /**
   * Whether the message has been put back for an expiry. That waits until the destination is back,
   * so that one outage gives a bed one summary.
   */
  private boolean isExpiring(Outbox.Next next, DeliveryScope scope) throws InterruptedException {
    Duration after = options.expireAfter().orElse(null);
    OutboxEntry entry = next.entry();
    long now = nanos.getAsLong();
    if (after == null
        || !next.ended()
        || entry.sequence() > 1
        || entry.receivedAt().plus(after).isAfter(clock.instant())) {
      return false;
    }
    if (!state.reachability().isTried() || state.reachability().problem().isPresent()) {
      if (!probe()) {
        var unused = outbox.failed(Failure.UNREACHABLE, Optional.empty());
        return true;
      }
      if (state.reachability().problem().isPresent()) {
        // There is no probe, so only a message can tell.
        return false;
      }
    }
    if (expiryDue.getOrDefault(entry.lease(), now) - now > 0) {
      return false;
    }
    expiryDue.put(entry.lease(), now + EXPIRY_PERIOD.toNanos());
    outbox.postpone();
    try {
      Expiry.run(state, scope, after, clock);
    } catch (LedgerException e) {
      LOG.debug("{}: {}", state.name(), e.getMessage());
    }
    return true;
  }

  /** False if the destination is found to be down. */
  private boolean probe() throws InterruptedException {
    probeDue = nanos.getAsLong() + PROBE_PERIOD.toNanos();
    try {
      if (sender.probe()) {
        markReachable();
      }
      return true;
    } catch (DeliveryException e) {
      state.reachability().markUnreachable(Failures.describe(e));
      warn(e);
      return false;
    }
  }

  private synchronized void setRetrying(boolean isRetry) {
    if (retrying != null) {
      // An interrupt was meant for that wait alone.
      Thread.interrupted();
    }
    retrying = isRetry ? Thread.currentThread() : null;
    retryingSince = nanos.getAsLong();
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
    if (!error.equals(lastError) && !Thread.currentThread().isInterrupted()) {
      lastError = error;
      LOG.atWarn()
          .setCause(Failures.isExpected(cause) ? null : Failures.redacted(cause))
          .log("{}: {}; {} waiting, will keep trying", state.name(), error, outbox.size());
    }
  }
}
