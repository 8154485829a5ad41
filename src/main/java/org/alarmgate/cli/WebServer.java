package org.alarmgate.cli;

import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.Locale;
import java.util.Objects;
import org.alarmgate.config.Setting;
import org.alarmgate.config.Settings;
import org.alarmgate.config.Value;
import org.alarmgate.fhir.FhirReader;
import org.apache.camel.component.platform.http.vertx.VertxPlatformHttpRouter;
import org.apache.camel.component.platform.http.vertx.VertxPlatformHttpServer;
import org.apache.camel.component.platform.http.vertx.VertxPlatformHttpServerConfiguration;

/** The HTTP server that the routes' {@code platform-http} endpoints are served on. */
final class WebServer extends VertxPlatformHttpServer {
  /**
   * Above the FHIR limit, so that the alarms at the head of a body that is too large still go on.
   */
  private static final long MAX_BODY_BYTES = 2L * FhirReader.MAX_BYTES;

  WebServer(Settings settings) {
    super(configuration(settings));
  }

  @Override
  protected void initializeServer() {
    super.initializeServer();
    VertxPlatformHttpRouter router =
        getCamelContext().getRegistry().findSingleByType(VertxPlatformHttpRouter.class);
    router.route().order(Integer.MIN_VALUE).handler(WebServer::keepBodyRaw);
  }

  /** curl and some paging systems call any body a form, which the server would take apart. */
  private static void keepBodyRaw(RoutingContext request) {
    String type =
        Objects.requireNonNullElse(request.request().getHeader("Content-Type"), "")
            .toLowerCase(Locale.ROOT);
    if (type.startsWith("application/x-www-form-urlencoded") || type.startsWith("multipart/")) {
      request.request().headers().remove("Content-Type");
    }
    request.next();
  }

  private static VertxPlatformHttpServerConfiguration configuration(Settings settings) {
    String host = settings.get(Setting.BIND).text();
    Value port = settings.get(Setting.HTTP_PORT);
    requireFree(host, port);
    VertxPlatformHttpServerConfiguration configuration = new VertxPlatformHttpServerConfiguration();
    configuration.setBindHost(host);
    configuration.setBindPort(port.integer(0, 65_535));
    configuration.setMaxBodySize(MAX_BODY_BYTES);
    configuration.getBodyHandler().setHandleFileUploads(false);
    return configuration;
  }

  /** Camel's server only logs a port that is taken, and would leave the gateway without health. */
  private static void requireFree(String host, Value port) {
    try (ServerSocket probe = new ServerSocket()) {
      probe.bind(new InetSocketAddress(host, port.integer(0, 65_535)));
    } catch (IOException e) {
      throw port.error(
          "cannot listen on " + host + ":" + port.text() + " (" + e.getMessage() + ")");
    }
  }
}
