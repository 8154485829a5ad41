package org.alarmgate.camel;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.alarmgate.gateway.steps.ScoringSteps;
import org.alarmgate.support.Failures;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.Producer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * {@code alarmgate:score}: keeps signal, and annotates an alarm. It never fails an exchange (S2).
 */
final class ScoreEndpoint extends AlarmgateEndpoint {
  /** An exchange property for the hold step. */
  static final String IS_ALARM = "CamelAlarmgateIsAlarm";

  static final String FAILED = "scoring failed";

  private static final Logger LOG = LoggerFactory.getLogger(ScoreEndpoint.class);

  ScoreEndpoint(EndpointUri uri) {
    super(uri);
    holder().stopListener.install(uri.component().getCamelContext());
  }

  @Override
  public Producer createProducer() {
    return new ContinuingProducer(this, false) {
      @Override
      protected void doStart() throws Exception {
        super.doStart();
        // A lazy start happens inside an exchange, which a wrong setting must not fail.
        if (!isLazyStartProducer()) {
          var unused = holder().steps();
        }
      }

      @Override
      CompletableFuture<?> begin(Exchange exchange) {
        Message message = exchange.getMessage();
        OutcomeHeaders.set(message, Map.of());

        holder().stopListener.noteUse(exchange);
        CompletableFuture<?> scored;
        try {
          scored = score(message, this::execute);
        } catch (RuntimeException | LinkageError e) {
          scored = CompletableFuture.failedFuture(e);
        }
        return scored.handle(
            (done, failure) -> {
              if (failure != null) {
                passUnscored(message, failure);
              }
              exchange.setProperty(IS_ALARM, message.getHeader(AlarmgateHeaders.VERDICT) != null);
              return true;
            });
      }
    };
  }

  private CompletableFuture<?> score(Message message, Executor executor) {
    ScoringSteps steps = holder().steps();
    Body body = Body.of(message, steps::charsetOf);
    return steps
        .score(body.bytes(), holder().hasHoldStep, executor)
        .thenAccept(
            scored -> {
              scored
                  .alarm()
                  .ifPresent(
                      alarm ->
                          OutcomeHeaders.set(
                              message, OutcomeHeaders.of(alarm.outcome(), alarm.advisedHold())));
              scored.annotated().ifPresent(annotated -> body.replace(message, annotated));
            });
  }

  private static void passUnscored(Message message, Throwable failure) {
    LOG.error("Passing a message on unscored", Failures.redacted(failure));
    boolean mayBeAlarm;
    try {
      mayBeAlarm = ScoringSteps.looksLikeAlarm(Body.bytes(message));
    } catch (RuntimeException | LinkageError unreadable) {
      mayBeAlarm = true;
    }
    if (mayBeAlarm) {
      OutcomeHeaders.set(message, OutcomeHeaders.unscored(FAILED));
    }
  }
}
