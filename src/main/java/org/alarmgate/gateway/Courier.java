package org.alarmgate.gateway;

import java.time.Clock;
import java.time.Duration;
import java.util.function.Function;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.DeliveryException.Failure;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Words;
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

  /** Takes a message to its destination. */
  @FunctionalInterface
  public interface Carrier {
    /** Returning means that the destination has it; any exception, that it is to be tried again. */
    void carry(Outcome outcome, byte[] message) throws Exception;
  }

  private final String destination;
  private final Outbox outbox;
  private final Outboxes store;
  private final Format format;
  private final Carrier carrier;
  private final Clock clock;
  private final Meters meters;
  private final Thread thread;
  private volatile boolean closed;
  private String lastError = "";

  Courier(
      String destination,
      Outbox outbox,
      Outboxes store,
      Format format,
      Carrier carrier,
      Clock clock,
      Meters meters) {
    this.destination = destination;
    this.outbox = outbox;
    this.store = store;
    this.format = format;
    this.carrier = carrier;
    this.clock = clock;
    this.meters = meters;
    this.thread = Threads.named(destination).newThread(this::run);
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
        outbox.take(IDLE).ifPresent(ticket -> deliver(ticket, writer));
      } catch (InterruptedException e) {
        LOG.debug("{}: interrupted", destination);
      }
    }
  }

  private void deliver(Ticket ticket, Function<Parcel, byte[]> writer) {
    byte[] message = null;
    try {
      Parcel parcel = store.parcel(ticket);
      message = parcel.payload().orElseGet(() -> writer.apply(parcel));
      // A copy, since a route may change the bytes and a resend must not show it.
      carrier.carry(parcel.outcome(), message.clone());
    } catch (Exception | LinkageError e) {
      failed(ticket, message, e);
      return;
    }
    note(() -> store.delivered(ticket, clock.instant()));
    outbox.delivered(ticket);
    meters.tried(destination, "delivered");
    if (!lastError.isEmpty()) {
      lastError = "";
      LOG.info("{}: delivering again", destination);
    }
  }

  private void failed(Ticket ticket, byte @Nullable [] message, Throwable cause) {
    Failure failure =
        cause instanceof DeliveryException known ? known.failure() : Failure.UNANSWERED;
    String error = Failures.describe(cause);
    note(() -> store.failed(ticket, clock.instant(), message, error));
    outbox.failed(ticket, failure);
    meters.tried(destination, Words.of(failure));
    if (!error.equals(lastError) && !closed) {
      lastError = error;
      LOG.warn("{}: {}; {} waiting, will keep trying", destination, error, outbox.size());
    }
  }

  /**
   * If this write fails, the worst that follows is a repeat after a restart, so delivery goes on.
   */
  private void note(Runnable write) {
    try {
      write.run();
    } catch (LedgerException e) {
      LOG.error("{}: {}", destination, e.getMessage());
    }
  }
}
