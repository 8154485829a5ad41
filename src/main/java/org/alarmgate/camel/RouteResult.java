package org.alarmgate.camel;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Optional;
import java.util.concurrent.ExecutionException;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.Receipt;
import org.alarmgate.gateway.delivery.Sender;
import org.apache.camel.Exchange;

/** What the steps of an outbox's route have done with one message (S13). Thread-safe. */
final class RouteResult {
  private static final String PROPERTY = "CamelAlarmgateRouteResult";

  private final Sender.Attempt attempt;
  private Optional<Receipt> receipt = Optional.empty();

  /** A step that can drop the message has run, and none has handed it on since. */
  private boolean dropped;

  /** The body that a step last handed on. */
  private byte[] handed;

  /** What a {@code doCatch} had caught when a step last handed the message on. */
  private Optional<Throwable> overcome = Optional.empty();

  RouteResult(Sender.Attempt attempt, Exchange exchange) {
    this.attempt = attempt;
    this.handed = attempt.message();
    exchange.setProperty(PROPERTY, this);
  }

  /** Empty for an exchange that began at no outbox. */
  static Optional<RouteResult> of(Exchange exchange) {
    return Optional.ofNullable(exchange.getProperty(PROPERTY, RouteResult.class));
  }

  Sender.Attempt attempt() {
    return attempt;
  }

  /** By {@code alarmgate:send}: with nothing as it begins, and with its receipt if it succeeds. */
  synchronized void sent(Optional<Receipt> taken) {
    receipt = taken;
  }

  synchronized void mayDrop() {
    dropped = true;
  }

  /** {@code isDelivery} is false for a step that may belong to a dead letter channel. */
  synchronized void handedOn(Exchange exchange, boolean isDelivery) {
    Object body = exchange.getMessage().getBody();
    dropped = false;
    handed =
        body instanceof byte[] bytes
            ? bytes
            : body instanceof String text ? text.getBytes(UTF_8) : handed;
    overcome = isDelivery ? caught(exchange) : overcome;
  }

  /** As {@link Sender#send}, once the route has ended. */
  synchronized Optional<Receipt> finish(Exchange exchange) throws Exception {
    if (exchange.getException() != null) {
      throw exchange.getException();
    }
    if (receipt.isPresent()) {
      return receipt;
    }
    Optional<Throwable> caught = caught(exchange);
    if (caught.isPresent() && !caught.equals(overcome)) {
      throw caught.get() instanceof Exception failure
          ? failure
          : new ExecutionException(caught.get());
    }
    if (exchange.isRollbackOnly() || exchange.isRollbackOnlyLast()) {
      throw new DeliveryException(DeliveryException.Failure.UNANSWERED, "the route rolled it back");
    }
    return dropped ? Optional.empty() : Optional.of(new Receipt(handed, ""));
  }

  private static Optional<Throwable> caught(Exchange exchange) {
    return Optional.ofNullable(exchange.getProperty(Exchange.EXCEPTION_CAUGHT, Throwable.class));
  }
}
