package org.alarmgate.camel;

import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.alarmgate.fhir.Document;
import org.alarmgate.fhir.intake.FhirApi;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.Producer;

/** {@code alarmgate:fhir} and {@code :wctp}: each answers the HTTP request in the exchange. */
final class HttpEndpoint extends AlarmgateEndpoint {
  HttpEndpoint(EndpointUri uri) {
    super(uri);
  }

  @Override
  public Producer createProducer() {
    return new ContinuingProducer(this, false) {
      @Override
      CompletableFuture<?> begin(Exchange exchange) throws IOException {
        Message message = exchange.getMessage();
        return answer(request(message))
            .thenAccept(
                reply -> {
                  setReply(message, reply);
                  if (reply.status() >= 500 && !passesReplyOn(exchange)) {
                    exchange.setException(new IOException("Alarmgate could not store the message"));
                  }
                });
      }
    };
  }

  boolean isFhir() {
    return getOperation().equals("fhir");
  }

  static void setReply(Message message, FhirApi.Reply reply) {
    // The request's own headers would otherwise be sent back.
    message.removeHeaders("*");
    message.setHeader(Exchange.HTTP_RESPONSE_CODE, reply.status());
    message.setHeader(Exchange.CONTENT_TYPE, reply.contentType());
    message.setHeader("X-Content-Type-Options", "nosniff");
    reply.headers().forEach(message::setHeader);
    message.setBody(reply.body());
  }

  /** One byte more than the limit, by which a reader knows that there was more. */
  static byte[] body(Message message) throws IOException {
    try (InputStream body = message.getBody(InputStream.class)) {
      return body == null ? new byte[0] : body.readNBytes(Document.MAX_BYTES + 1);
    }
  }

  private CompletableFuture<FhirApi.Reply> answer(FhirApi.Request request) {
    if (isFhir() && request.body().length > 0) {
      holder().capture(request.body(), "", "");
    }
    return isFhir()
        ? gateway().fhir().take(request)
        : CompletableFuture.completedFuture(
            new FhirApi.Reply(
                200, "text/xml; charset=utf-8", Map.of(), gateway().answerWctp(request.body())));
  }

  /** A route that brings a body from anywhere but HTTP counts as a POST to the base. */
  private FhirApi.Request request(Message message) throws IOException {
    String path = message.getHeader(Exchange.HTTP_PATH, "", String.class);
    return new FhirApi.Request(
        message.getHeader(Exchange.HTTP_METHOD, "POST", String.class),
        path.replaceFirst("^.*?/" + getOperation() + "(?=/|$)", ""),
        message.getHeader(Exchange.HTTP_QUERY, "", String.class),
        message.getHeader(Exchange.CONTENT_TYPE, "", String.class),
        message.getHeader("Accept", "", String.class),
        body(message));
  }
}
