package org.alarmgate.camel;

import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.alarmgate.alarm.Words;
import org.alarmgate.feed.Fault;
import org.alarmgate.gateway.intake.Hl7Intake;
import org.alarmgate.mllp.Frame;
import org.alarmgate.mllp.Peer;
import org.alarmgate.support.Failures;
import org.apache.camel.Exchange;
import org.apache.camel.ExchangePattern;
import org.apache.camel.Processor;
import org.apache.camel.support.DefaultConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes an exchange of each MLLP frame, and gives the reply that {@code alarmgate:intake} has made.
 */
abstract class FrameConsumer extends DefaultConsumer {
  private static final Logger LOG = LoggerFactory.getLogger(FrameConsumer.class);

  private final AlarmgateEndpoint endpoint;

  FrameConsumer(AlarmgateEndpoint endpoint, Processor processor) {
    super(endpoint, processor);
    this.endpoint = endpoint;
  }

  final CompletableFuture<Optional<byte[]>> route(Hl7Intake intake, Frame frame, Peer peer) {
    if (frame.state() != Frame.State.COMPLETE) {
      endpoint.reportFault(
          this, new IOException("an MLLP frame is broken: " + Words.of(frame.state())));
      return intake.take(frame, peer);
    }
    endpoint.holder().capture(frame.bytes(), peer.address(), getRouteId());
    Exchange exchange = getEndpoint().createExchange(ExchangePattern.InOut);
    exchange.getIn().setBody(frame.bytes());
    exchange.setProperty(IntakeEndpoint.PEER, peer);
    CompletableFuture<Optional<byte[]>> reply = new CompletableFuture<>();
    getAsyncProcessor()
        .process(
            exchange,
            sync -> {
              reply.complete(reply(intake, frame, peer, exchange));
              endpoint.reportFailure(exchange);
            });
    return reply;
  }

  private Optional<byte[]> reply(Hl7Intake intake, Frame frame, Peer peer, Exchange exchange) {
    if (exchange.getProperty(IntakeEndpoint.REPLY) instanceof IntakeEndpoint.Reply made) {
      return made.bytes();
    }
    // An error handler may have marked a failure as handled; the message is still not stored
    // (S1).
    Exception failure =
        exchange.getException() != null
            ? exchange.getException()
            : exchange.getProperty(Exchange.EXCEPTION_CAUGHT, Exception.class);
    if (failure == null) {
      return intake.answer(frame.bytes(), peer, Optional.empty());
    }
    LOG.error("The route failed before intake", Failures.redacted(failure));
    return intake.answer(
        frame.bytes(),
        peer,
        Optional.of(Fault.of(Fault.Type.INTERNAL, "the gateway's route failed; send it again")));
  }
}
