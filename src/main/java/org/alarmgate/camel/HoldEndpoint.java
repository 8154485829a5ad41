package org.alarmgate.camel;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.gateway.steps.Annotations;
import org.alarmgate.gateway.steps.MessageKey;
import org.alarmgate.gateway.steps.ScoringSteps;
import org.alarmgate.support.Failures;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.Producer;
import org.apache.camel.support.SynchronizationAdapter;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * {@code alarmgate:hold}: lets a scored alarm go on when its hold is over. Whatever it does not
 * know goes on at once (S2).
 */
final class HoldEndpoint extends AlarmgateEndpoint {
  private static final Logger LOG = LoggerFactory.getLogger(HoldEndpoint.class);

  HoldEndpoint(EndpointUri uri) {
    super(uri);
    holder().hasHoldStep = true;
    holder().stopListener.install(uri.component().getCamelContext());
  }

  @Override
  public Producer createProducer() {
    return new ContinuingProducer(this, false) {
      @Override
      CompletableFuture<?> begin(Exchange exchange) {
        CompletableFuture<?> released;
        try {
          released = hold(exchange, this::execute);
        } catch (RuntimeException | LinkageError e) {
          released = CompletableFuture.failedFuture(e);
        }
        return released.handle(
            (done, failure) -> {
              if (failure != null) {
                LOG.error("Passing a message on without its hold", Failures.redacted(failure));
              }
              return true;
            });
      }
    };
  }

  private CompletableFuture<?> hold(Exchange exchange, Executor executor) {
    Optional<MessageKey> key = key(exchange);
    if (key.isEmpty()) {
      return CompletableFuture.allOf();
    }
    ScoringSteps steps = holder().steps();
    CompletableFuture<Boolean> delivered = new CompletableFuture<>();
    exchange
        .getExchangeExtension()
        .addOnCompletion(
            new SynchronizationAdapter() {
              @Override
              public void onDone(Exchange done) {
                delivered.complete(true);
              }
            });
    CompletableFuture<Optional<Outcome>> released = steps.hold(key.get(), delivered);
    holder().stopListener.noteUse(exchange);
    if (holder().stopListener.isStopping(exchange)) {
      steps.releaseHolds(RouteStopListener.STOPPING);
    }
    return released.thenAcceptAsync(
        outcome -> outcome.ifPresent(known -> release(exchange, known, steps)), executor);
  }

  private static void release(Exchange exchange, Outcome outcome, ScoringSteps steps) {
    Message message = exchange.getMessage();
    OutcomeHeaders.set(message, OutcomeHeaders.of(outcome, Duration.ZERO));
    if (outcome.action() == Action.SUPPRESSED) {
      exchange.setRouteStop(true);
    }
    Body body = Body.of(message, steps::charsetOf);
    Annotations.update(body.bytes(), outcome).ifPresent(updated -> body.replace(message, updated));
  }

  private static Optional<MessageKey> key(Exchange exchange) {
    Message message = exchange.getMessage();
    Optional<MessageKey> inHeaders =
        MessageKey.parse(
            message.getHeader(AlarmgateHeaders.ALARM_ID)
                + "/"
                + message.getHeader(AlarmgateHeaders.SEQUENCE));
    // Writing out a waveform again, only to find no key in it, would double its cost.
    boolean isSignal = Boolean.FALSE.equals(exchange.getProperty(ScoreEndpoint.IS_ALARM));
    return inHeaders.isPresent() || isSignal ? inHeaders : Annotations.key(Body.bytes(message));
  }
}
