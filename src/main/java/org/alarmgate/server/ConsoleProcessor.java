package org.alarmgate.server;

import io.vertx.core.http.HttpServerRequest;
import java.io.IOException;
import java.io.InputStream;
import java.time.Clock;
import java.util.Objects;
import org.alarmgate.camel.DeclaredEndpoints;
import org.alarmgate.config.Exposure;
import org.alarmgate.config.Settings;
import org.alarmgate.console.Console;
import org.alarmgate.console.Request;
import org.alarmgate.console.Response;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.component.platform.http.vertx.HttpMessage;

/** Serves the {@link Console} on the routes that name it. */
final class ConsoleProcessor implements Processor {

  private final Console console;

  ConsoleProcessor(CamelContext context, Settings settings) {

    this.console =
        new Console(
            settings,
            Exposure.warnings(settings),
            () -> DeclaredEndpoints.gateway(context),
            destination -> DeclaredEndpoints.format(context, destination),
            Clock.systemUTC());
  }

  /**
   * Camel mixes a request's query into its headers and filters the answer's, so both go past it.
   */
  @Override
  public void process(Exchange exchange) throws IOException {
    HttpMessage message = exchange.getMessage(HttpMessage.class);
    HttpServerRequest http = message.getRequest();
    Response response;
    try (InputStream body = message.getBody(InputStream.class)) {
      response =
          console.handle(
              new Request(
                  http.method().name(),
                  http.isSSL() ? "https" : "http",
                  "",
                  http.path(),
                  Objects.requireNonNullElse(http.query(), ""),
                  name -> Objects.requireNonNullElse(http.getHeader(name), ""),
                  body == null ? new byte[0] : body.readNBytes(Console.MAX_BODY_BYTES + 1)));
    }
    message.removeHeaders("*");
    message.setHeader(Exchange.HTTP_RESPONSE_CODE, response.status());
    message.setHeader(Exchange.CONTENT_TYPE, response.contentType());
    response
        .headers()
        .forEach(header -> message.getResponse().headers().add(header.getKey(), header.getValue()));
    message.setBody(response.body());
  }
}
