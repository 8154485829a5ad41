package org.alarmgate.camel;

import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.alarmgate.mllp.Frame;
import org.alarmgate.mllp.Peer;
import org.apache.camel.Exchange;
import org.apache.camel.Producer;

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

  IntakeEndpoint(EndpointUri uri) {
    super(uri);
  }

  @Override
  public Producer createProducer() {
    return new IntakeProducer();
  }

  private final class IntakeProducer extends ContinuingProducer {
    IntakeProducer() {
      super(IntakeEndpoint.this, true);
    }

    @Override
    protected void doStart() throws Exception {
      super.doStart();
      var unused = gateway();
    }

    @Override
    CompletableFuture<?> begin(Exchange exchange) {
      Frame frame = new Frame(Body.bytes(exchange.getIn()), Frame.State.COMPLETE);
      if (exchange.getProperty(PEER) == null) {
        holder().capture(frame.bytes(), "", "");
      }
      return gateway()
          .hl7()
          .take(
              frame,
              exchange.getProperty(PEER, Peer.NONE, Peer.class),
              fault -> {
                if (!passesReplyOn(exchange)) {
                  exchange.setException(new IOException("Alarmgate refused the message: " + fault));
                }
              })
          .thenAccept(
              bytes -> {
                exchange.setProperty(REPLY, new Reply(bytes));
                exchange.getMessage().setBody(bytes.orElse(null));
              });
    }
  }
}
