package org.alarmgate.camel;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.gateway.Gateway;
import org.apache.camel.Category;
import org.apache.camel.Consumer;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.Producer;
import org.apache.camel.spi.Metadata;
import org.apache.camel.spi.UriEndpoint;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriPath;
import org.apache.camel.support.DefaultConsumer;
import org.apache.camel.support.DefaultEndpoint;
import org.apache.camel.support.jsse.SSLContextParameters;

/**
 * Scores the alarms of patient monitors against their waveforms, and annotates or briefly holds
 * them.
 */
@UriEndpoint(
    firstVersion = "0.1.0",
    scheme = "alarmgate",
    title = "Alarmgate",
    syntax = "alarmgate:operation:name",
    category = Category.MONITORING,
    headersClass = AlarmgateHeaders.class)
public class AlarmgateEndpoint extends DefaultEndpoint {
  private final AlarmgateComponent component;

  @UriPath(
      enums = "score,hold,score-http,listen,connect,intake,outbox,send,fhir,wctp,camera,ready",
      description = "What the endpoint does.")
  @Metadata(required = true)
  private final String operation;

  @UriPath(description = "For outbox. The name of the destination, to which its queue belongs.")
  private final String name;

  @UriParam private final EndpointOptions options;

  /** Each operation is a subclass, which overrides the one direction in which it works. */
  AlarmgateEndpoint(EndpointUri uri) {
    super(uri.text(), uri.component());
    this.component = uri.component();
    this.operation = uri.operation();
    this.name = uri.name();
    this.options = uri.options();
  }

  public String getOperation() {
    return operation;
  }

  public String getName() {
    return name;
  }

  public EndpointOptions getOptions() {
    return options;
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
    return component.holder();
  }

  Gateway gateway() {
    return holder().gateway();
  }

  /** The endpoint's own, or else the component's. Empty is the Java runtime's default. */
  Optional<SSLContext> tlsContext() {
    SSLContextParameters parameters =
        Optional.ofNullable(options.getSslContextParameters())
            .or(() -> Optional.ofNullable(component.getSslContextParameters()))
            .orElseGet(component::retrieveGlobalSslContextParameters);
    try {
      return parameters == null
          ? Optional.empty()
          : Optional.of(parameters.createSSLContext(getCamelContext()));
    } catch (GeneralSecurityException | IOException e) {
      throw new BadInputException(
          getEndpointBaseUri() + ": sslContextParameters: " + e.getMessage(), e);
    }
  }

  /**
   * For a fault outside any exchange. Camel's default handler is left out, since the gateway logs
   * such faults itself.
   */
  void reportFault(DefaultConsumer consumer, Exception fault) {
    if (isBridgeErrorHandler() || getExceptionHandler() != null) {
      consumer.getExceptionHandler().handleException(fault);
    }
  }

  /** For an exchange that has failed, and so has been through the route's error handler. */
  void reportFailure(Exchange exchange) {
    if (exchange.getException() != null && getExceptionHandler() != null) {
      getExceptionHandler().handleException("The route failed", exchange, exchange.getException());
    }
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
