package org.alarmgate.camel;

import org.alarmgate.alarm.BadInputException;
import org.alarmgate.gateway.Gateway;
import org.apache.camel.Consumer;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.Producer;
import org.apache.camel.support.DefaultEndpoint;

/** An endpoint that works in one direction; a subclass overrides that one. */
abstract class AlarmgateEndpoint extends DefaultEndpoint {
  private final GatewayHolder holder;

  AlarmgateEndpoint(String uri, AlarmgateComponent component) {
    super(uri, component);
    this.holder = component.holder();
  }

  @Override
  public Producer createProducer() {
    throw new BadInputException(getEndpointBaseUri() + ": expected in 'from', not in 'to'");
  }

  @Override
  public Consumer createConsumer(Processor processor) throws Exception {
    throw new BadInputException(getEndpointBaseUri() + ": expected in 'to', not in 'from'");
  }

  GatewayHolder holder() {
    return holder;
  }

  Gateway gateway() {
    return holder.gateway(getCamelContext());
  }

  /**
   * Whether a refusal in the body gets back to the sender. A consumer such as a file's or Kafka's
   * looks only for an exception, and so does that of camel-mllp, which writes its own ACK.
   */
  static boolean passesReplyOn(Exchange exchange) {
    return exchange.getPattern().isOutCapable()
        && !(exchange.getFromEndpoint() != null
            && exchange.getFromEndpoint().getEndpointUri().startsWith("mllp:"));
  }
}
