package org.alarmgate.camel;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Optional;
import org.apache.camel.Exchange;
import org.apache.camel.Producer;
import org.apache.camel.support.DefaultProducer;

/** {@code alarmgate:ready}: an HTTP answer, 200 once alarms can be taken and scored, else 503. */
final class ReadyEndpoint extends AlarmgateEndpoint {
  ReadyEndpoint(EndpointUri uri) {
    super(uri);
  }

  @Override
  public Producer createProducer() {
    return new DefaultProducer(this) {
      @Override
      public void process(Exchange exchange) {
        Optional<String> problem =
            holder()
                .problem()
                .or(
                    () ->
                        getCamelContext().isStarted() ? Optional.empty() : Optional.of("starting"));
        ObjectNode body =
            JsonNodeFactory.instance.objectNode().put("status", problem.isEmpty() ? "UP" : "DOWN");
        problem.ifPresent(reason -> body.put("reason", reason));
        exchange.getMessage().removeHeaders("*");
        exchange.getMessage().setHeader(Exchange.HTTP_RESPONSE_CODE, problem.isEmpty() ? 200 : 503);
        exchange.getMessage().setHeader(Exchange.CONTENT_TYPE, "application/json");
        exchange.getMessage().setBody(body.toString());
      }
    };
  }
}
