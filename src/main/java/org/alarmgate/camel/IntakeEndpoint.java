package org.alarmgate.camel;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import org.alarmgate.gateway.intake.Hl7Intake;
import org.alarmgate.mllp.Frame;
import org.alarmgate.mllp.Peer;
import org.apache.camel.AsyncCallback;
import org.apache.camel.Exchange;
import org.apache.camel.Producer;
import org.apache.camel.support.DefaultAsyncProducer;
import org.jspecify.annotations.Nullable;

/**
 * {@code alarmgate:intake}: takes the HL7 message in the body, and puts its ACK there. For an alarm
 * the exchange goes on only once the alarm is on disk (S1).
 */
final class IntakeEndpoint extends AlarmgateEndpoint {
  static final String PEER = "CamelAlarmgatePeer";
  static final String REPLY = "CamelAlarmgateReply";

  /**
   * Kept beside the body, so that later steps of a route cannot change what the monitor is told.
   */
  record Reply(Optional<byte[]> bytes) {}

  IntakeEndpoint(String uri, AlarmgateComponent component) {
    super(uri, component);
  }

  @Override
  public Producer createProducer() {
    return new IntakeProducer();
  }

  private final class IntakeProducer extends DefaultAsyncProducer {
    private @Nullable Hl7Intake intake;
    private @Nullable ExecutorService rest;

    IntakeProducer() {
      super(IntakeEndpoint.this);
    }

    @Override
    protected void doStart() {
      intake = gateway().hl7();
      rest =
          getCamelContext()
              .getExecutorServiceManager()
              .newSingleThreadExecutor(this, "alarmgate-intake");
    }

    @Override
    protected void doStop() {
      if (rest != null) {
        getCamelContext().getExecutorServiceManager().shutdownGraceful(rest);
      }
    }

    @Override
    public boolean process(Exchange exchange, AsyncCallback callback) {
      byte[] body = exchange.getIn().getBody(byte[].class);
      Frame frame = new Frame(body == null ? new byte[0] : body, Frame.State.COMPLETE);
      CompletableFuture<Optional<byte[]>> reply =
          requireNonNull(intake)
              .take(
                  frame,
                  exchange.getProperty(PEER, Peer.NONE, Peer.class),
                  fault -> {
                    if (!passesReplyOn(exchange)) {
                      exchange.setException(
                          new IOException("Alarmgate refused the message: " + fault));
                    }
                  });
      if (reply.isDone()) {
        finish(exchange, reply);
        callback.done(true);
        return true;
      }
      // The rest of the route must not run on the thread that times the holds.
      var unused =
          reply.whenCompleteAsync(
              (bytes, error) -> {
                finish(exchange, reply);
                callback.done(false);
              },
              this::runRest);
      return false;
    }

    /** An exchange must end even if its route has been stopped meanwhile. */
    private void runRest(Runnable task) {
      try {
        requireNonNull(rest).execute(task);
      } catch (RejectedExecutionException stopped) {
        task.run();
      }
    }

    private static void finish(Exchange exchange, CompletableFuture<Optional<byte[]>> done) {
      try {
        Optional<byte[]> bytes = done.join();
        exchange.setProperty(REPLY, new Reply(bytes));
        exchange.getMessage().setBody(bytes.orElse(null));
      } catch (CompletionException e) {
        exchange.setException(e.getCause());
      }
    }
  }
}
