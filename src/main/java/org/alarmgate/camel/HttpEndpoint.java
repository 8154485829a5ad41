package org.alarmgate.camel;

import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import org.alarmgate.fhir.Document;
import org.alarmgate.fhir.intake.FhirApi;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.Producer;
import org.apache.camel.support.DefaultProducer;

/** {@code alarmgate:fhir} and {@code :wctp}: each answers the HTTP request in the exchange. */
final class HttpEndpoint extends AlarmgateEndpoint {
  private final String service;

  HttpEndpoint(String uri, AlarmgateComponent component, String service) {
    super(uri, component);
    this.service = service;
  }

  @Override
  public Producer createProducer() {
    return new DefaultProducer(this) {
      @Override
      public void process(Exchange exchange) throws IOException {
        Message message = exchange.getMessage();
        FhirApi.Reply reply = answer(request(message));
        // The request's own headers would otherwise be sent back.
        message.removeHeaders("*");
        message.setHeader(Exchange.HTTP_RESPONSE_CODE, reply.status());
        message.setHeader(Exchange.CONTENT_TYPE, reply.contentType());
        message.setHeader("X-Content-Type-Options", "nosniff");
        reply.headers().forEach(message::setHeader);
        message.setBody(reply.body());
        if (reply.status() >= 500 && !passesReplyOn(exchange)) {
          throw new IOException("Alarmgate could not store the message");
        }
      }
    };
  }

  boolean isFhir() {
    return service.equals("fhir");
  }

  private FhirApi.Reply answer(FhirApi.Request request) {
    if (isFhir()) {
      return gateway().fhir().take(request);
    }
    return new FhirApi.Reply(
        200, "text/xml; charset=utf-8", Map.of(), gateway().answerWctp(request.body()));
  }

  /** A route that brings a body from anywhere but HTTP counts as a POST to the base. */
  private FhirApi.Request request(Message message) throws IOException {
    String path = message.getHeader(Exchange.HTTP_PATH, "", String.class);
    try (InputStream body = message.getBody(InputStream.class)) {
      return new FhirApi.Request(
          message.getHeader(Exchange.HTTP_METHOD, "POST", String.class),
          path.replaceFirst("^.*?/" + service + "(?=/|$)", ""),
          message.getHeader(Exchange.HTTP_QUERY, "", String.class),
          message.getHeader(Exchange.CONTENT_TYPE, "", String.class),
          message.getHeader("Accept", "", String.class),
          body == null ? new byte[0] : body.readNBytes(Document.MAX_BYTES + 1));
    }
  }
}
