package org.alarmgate.gateway;

import java.time.Duration;
import java.time.Instant;
import java.util.function.Function;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.DeliveryException.Failure;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Words;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.LedgerException;
import org.alarmgate.ledger.Outboxes;
import org.alarmgate.ledger.Parcel;
import org.alarmgate.ledger.Ticket;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The thread that empties one outbox. Each has its own, so that none delays another (S7). */
public final class Courier implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Courier.class);
  private static final Duration IDLE = Duration.ofMillis(250);

  /** Monitors' keep-alives come every few seconds, and are answered from the last probe (S10). */
  private static final Duration PROBE_PERIOD = Duration.ofSeconds(1);

  /** A fallback does not wait longer than this for a primary that is slow or busy. */
  private static final Duration FALLBACK_PATIENCE = Duration.ofSeconds(5);

  /** Takes messages to a destination. */
  public interface Carrier {
    /** Returning means that the destination has it; any exception, that it is to be tried again. */
    void carry(Outcome outcome, byte[] message, Pagers pagers) throws Exception;

    /** Checks, with no message, that the destination is there. False if there is no way to. */
    boolean probe() throws DeliveryException, InterruptedException;
  }

  private final Line line;
  private final Outbox outbox;
  private final Dispatcher dispatcher;

  private final Format format;
  private final Carrier carrier;
  private final Workbench bench;
  private final Thread thread;
  private volatile boolean closed;
  private String lastError = "";
  private long probeDue;

  Courier(Line line, Dispatcher dispatcher, Format format, Carrier carrier, Workbench bench) {
    this.line = line;
    this.outbox = line.outbox();
    this.dispatcher = dispatcher;

    this.format = format;
    this.carrier = carrier;
    this.bench = bench;
    this.probeDue = bench.loop().nanos();
    this.thread = Threads.named(line.name()).newThread(this::run);
    thread.start();
  }

  /** Waits, for no longer than {@code patience}, until all that can be delivered now has been. */
  public void drain(Duration patience) {
    try {
      outbox.awaitDrained(patience);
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
    // Made on this thread, because HAPI FHIR takes seconds to load and alarms must not wait for it.
    Function<Parcel, byte[]> writer = format.writer();
    while (!closed) {
      try {
        probeIfIdle();
        outbox.take(IDLE).ifPresent(ticket -> deliver(ticket, writer));
      } catch (InterruptedException e) {
        LOG.debug("{}: interrupted", line.name());
      }
    }
  }

  /** Only with nothing queued: a receiver that takes connections may still answer no message. */
  private void probeIfIdle() throws InterruptedException {
    if (outbox.size() > 0 || bench.loop().nanos() - probeDue < 0) {
      return;
    }
    try {
      if (carrier.probe()) {
        working();
      }
    } catch (DeliveryException e) {
      line.contact().lost(Failures.describe(e));
      warn(Failures.describe(e));
    }
    probeDue = bench.loop().nanos() + PROBE_PERIOD.toNanos();
  }

  private void deliver(Ticket ticket, Function<Parcel, byte[]> writer) {
    Custody custody = dispatcher.custody(ticket).orElse(null);
    if (custody == null || !custody.enter()) {
      // The shard's next holder reads it from the ledger.
      outbox.dropped(ticket);
      return;
    }
    try {
      deliver(ticket, custody, writer);
    } finally {
      custody.leave();
    }
  }

  private void deliver(Ticket ticket, Custody custody, Function<Parcel, byte[]> writer) {
    Ledger ledger = custody.ledger();
    byte[] message = null;
    try {
      if (!isNeeded(ticket, ledger)) {
        return;
      }
      Parcel parcel =
          Stopgap.owns(ticket)
              ? dispatcher.stopgap().parcel(ticket)
              : ledger.outboxes().owed(ticket, format == Format.FHIR).orElse(null);
      if (parcel == null) {
        outbox.dropped(ticket);
        return;
      }
      message = parcel.payload().orElseGet(() -> writer.apply(parcel));
      // A copy, since a route may change the bytes and a resend must not show it.
      carrier.carry(parcel.outcome(), message.clone(), custody.pagers());
    } catch (Exception | LinkageError e) {
      if (ticket.lease().isValid()) {
        failed(ticket, ledger, message, e);
      } else {
        outbox.dropped(ticket);
      }
      return;
    }
    note(() -> ledger.outboxes().delivered(ticket, bench.clock().instant()));
    done(ticket);
    bench.meters().tried(line.name(), "delivered");
    working();
  }

  /** If not, the message has been dropped or put back. */
  private boolean isNeeded(Ticket ticket, Ledger ledger) {
    String primary = line.destination().fallbackFor();
    Outboxes.Need need =
        primary.isEmpty() ? Outboxes.Need.YES : ledger.outboxes().need(ticket, primary);
    if (need == Outboxes.Need.NO) {
      note(() -> ledger.outboxes().skip(ticket));
      done(ticket);
      return false;
    }
    if (need == Outboxes.Need.NOT_YET
        && dispatcher.answers(primary)
        && outbox.waitOf(ticket).compareTo(FALLBACK_PATIENCE) < 0) {
      outbox.postpone(ticket);
      return false;
    }
    return true;
  }

  private void failed(Ticket ticket, Ledger ledger, byte @Nullable [] message, Throwable cause) {
    String error = Failures.describe(cause);
    DeliveryException failure =
        cause instanceof DeliveryException known
            ? known
            : new DeliveryException(
                Failures.cannotConnect(cause) ? Failure.UNREACHABLE : Failure.UNANSWERED, error);
    Instant now = bench.clock().instant();
    bench.meters().tried(line.name(), Words.of(failure.failure()));
    if (failure.failure() == Failure.REFUSED || failure.failure() == Failure.REJECTED) {
      line.contact().answered();
    } else {
      line.contact().lost(error);
    }
    if (failure.failure() == Failure.REFUSED) {
      note(() -> ledger.parking().park(ticket, now, message, error, failure.answer()));
      done(ticket);
      LOG.warn("{}: {}; message {} is parked, see /api/parked", line.name(), error, ticket.id());
      return;
    }
    note(() -> ledger.outboxes().failed(ticket, now, message, error));
    outbox.failed(ticket, failure.failure());
    outbox.pause(failure.retryAfter());
    warn(error);
  }

  private void done(Ticket ticket) {
    if (Stopgap.owns(ticket)) {
      dispatcher.stopgap().done(ticket);
    }
    outbox.delivered(ticket);
  }

  private void working() {
    line.contact().answered();
    if (!lastError.isEmpty()) {
      lastError = "";
      LOG.info("{}: answering again", line.name());
    }
  }

  private void warn(String error) {
    if (!error.equals(lastError) && !closed) {
      lastError = error;
      LOG.warn("{}: {}; {} waiting, will keep trying", line.name(), error, outbox.size());
    }
  }

  /**
   * If this write fails, the worst that follows is a repeat after a restart, so delivery goes on.
   */
  private void note(Runnable write) {
    try {
      write.run();
    } catch (LedgerException e) {
      LOG.debug("{}: {}", line.name(), e.getMessage());
    }
  }
}
