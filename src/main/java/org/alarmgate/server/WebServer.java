package org.alarmgate.server;

import io.vertx.core.http.ClientAuth;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.net.KeyCertOptions;
import io.vertx.core.net.TrustOptions;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletionException;
import org.alarmgate.alarm.Priority;
import org.alarmgate.camel.DeclaredEndpoints;
import org.alarmgate.config.Exposure;
import org.alarmgate.config.Setting;
import org.alarmgate.config.Settings;
import org.alarmgate.config.Tls;
import org.alarmgate.input.Value;
import org.apache.camel.component.platform.http.vertx.VertxPlatformHttpRouter;
import org.apache.camel.component.platform.http.vertx.VertxPlatformHttpServer;
import org.apache.camel.component.platform.http.vertx.VertxPlatformHttpServerConfiguration;
import org.jspecify.annotations.Nullable;

/**
 * The HTTP server that the routes' {@code platform-http} endpoints are served on. It opens its own
 * socket, because Camel's has no client certificates or timeout, and only logs a port that is
 * taken.
 */
final class WebServer extends VertxPlatformHttpServer {
  private static final int IDLE_SECONDS = 120;
  private static final int MAX_CONNECTIONS = 2000;

  private final Settings settings;

  /** The one whose last request is longest ago comes first. */
  private final Set<HttpConnection> connections = new LinkedHashSet<>();

  private @Nullable HttpServer listener;

  WebServer(Settings settings) {
    super(configuration(settings));
    this.settings = settings;
  }

  @Override
  public @Nullable HttpServer getServer() {
    return listener;
  }

  @Override
  protected void startServer() {
    VertxPlatformHttpRouter router =
        getCamelContext().getRegistry().findSingleByType(VertxPlatformHttpRouter.class);
    router.route().order(Integer.MIN_VALUE).handler(new HttpGuard(settings));
    String host = settings.get(Setting.BIND).text();
    Value port = settings.get(Setting.HTTP_PORT);
    try {
      listener =
          getVertx()
              .createHttpServer(options())
              .connectionHandler(this::count)
              .exceptionHandler(failedHandshake -> {})
              .requestHandler(
                  request -> {
                    used(request.connection());
                    router.handle(request);
                  })
              .listen(port.integer(0, 65_535), host)
              .toCompletionStage()
              .toCompletableFuture()
              .join();
    } catch (CompletionException e) {
      throw port.error(
          "cannot listen on "
              + host
              + ":"
              + port.text()
              + " ("
              + Objects.requireNonNullElse(e.getCause(), e).getMessage()
              + ")");
    }
  }

  @Override
  protected void stopServer() {
    if (listener != null) {
      listener.close().toCompletionStage().toCompletableFuture().join();
      listener = null;
    }
  }

  @Override
  protected void stopVertx() {
    if (getVertx() != null) {
      getVertx().close().toCompletionStage().toCompletableFuture().join();
    }
  }

  private HttpServerOptions options() {
    HttpServerOptions options =
        new HttpServerOptions().setIdleTimeout(IDLE_SECONDS).setHttp2ClearTextEnabled(false);
    Tls.Level level = Exposure.level(settings, Setting.HTTP_TLS);
    if (level == Tls.Level.OFF) {
      return options;
    }
    Tls tls = Tls.read(settings);
    return options
        .setSsl(true)
        .setEnabledSecureTransportProtocols(Set.of("TLSv1.2", "TLSv1.3"))
        .setKeyCertOptions(KeyCertOptions.wrap(tls.keys()))
        .setTrustOptions(TrustOptions.wrap(tls.trust()))
        .setClientAuth(level == Tls.Level.MUTUAL ? ClientAuth.REQUIRED : ClientAuth.NONE);
  }

  /** At the limit the idlest goes, so that idle connections cannot lock a monitor out. */
  private void count(HttpConnection connection) {
    connection.closeHandler(
        closed -> {
          synchronized (connections) {
            connections.remove(connection);
          }
        });
    HttpConnection idlest;
    synchronized (connections) {
      connections.add(connection);
      if (connections.size() <= MAX_CONNECTIONS) {
        return;
      }
      idlest = connections.iterator().next();
      connections.remove(idlest);
    }
    idlest.close();
    DeclaredEndpoints.gateway(getCamelContext())
        .ifPresent(
            gateway ->
                gateway
                    .problems()
                    .report(
                        "http",
                        Priority.MEDIUM,
                        "the HTTP listener is at its limit of connections"));
  }

  private void used(HttpConnection connection) {
    synchronized (connections) {
      if (connections.remove(connection)) {
        connections.add(connection);
      }
    }
  }

  private static VertxPlatformHttpServerConfiguration configuration(Settings settings) {
    VertxPlatformHttpServerConfiguration configuration = new VertxPlatformHttpServerConfiguration();
    configuration.setBindHost(settings.get(Setting.BIND).text());
    configuration.setBindPort(settings.get(Setting.HTTP_PORT).integer(0, 65_535));
    configuration.setMaxBodySize(HttpGuard.MAX_BODY_BYTES);
    configuration.getBodyHandler().setHandleFileUploads(false);
    return configuration;
  }
}
