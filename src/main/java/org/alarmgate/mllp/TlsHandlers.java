package org.alarmgate.mllp;

import io.netty.handler.ssl.SslHandler;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;

/** TLS for one MLLP connection. */
final class TlsHandlers {
  private TlsHandlers() {}

  static SslHandler server(SSLContext context, boolean mutual) {
    SSLEngine engine = context.createSSLEngine();
    engine.setUseClientMode(false);
    // The context may ask for a certificate by itself.
    if (mutual) {
      engine.setNeedClientAuth(true);
    }
    return new SslHandler(engine);
  }

  /** The server's certificate must name {@code host}. */
  static SslHandler client(Optional<SSLContext> context, String host, int port, Duration timeout) {
    SSLEngine engine;
    try {
      engine =
          (context.isPresent() ? context.get() : SSLContext.getDefault())
              .createSSLEngine(host, port);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Java's default TLS context cannot be made", e);
    }
    engine.setUseClientMode(true);
    SSLParameters parameters = engine.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    engine.setSSLParameters(parameters);
    SslHandler handler = new SslHandler(engine);
    handler.setHandshakeTimeoutMillis(timeout.toMillis());
    return handler;
  }
}
