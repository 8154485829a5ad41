package org.alarmgate.camel;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.security.NoSuchAlgorithmException;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Priority;
import org.alarmgate.config.Networks;
import org.alarmgate.config.Tls;
import org.alarmgate.gateway.intake.Hl7Intake;
import org.alarmgate.gateway.runtime.LocalProblems;
import org.alarmgate.mllp.ListenerLimits;
import org.alarmgate.mllp.MllpServer;
import org.alarmgate.mllp.Peer;
import org.apache.camel.Consumer;
import org.apache.camel.Processor;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * {@code alarmgate:listen}: an MLLP listener. Each message is an exchange with its bytes as body,
 * and is answered with the reply that {@code alarmgate:intake} makes.
 */
final class ListenEndpoint extends AlarmgateEndpoint {
  private static final Logger LOG = LoggerFactory.getLogger(ListenEndpoint.class);

  private final String host;
  private final int port;
  private final Tls.Level tls;
  private final Networks allowed;

  ListenEndpoint(EndpointUri uri) {
    super(uri);
    EndpointOptions options = uri.options();
    this.host = options.getHost().strip();
    this.port = options.getPort();
    this.tls =
        !options.getTls().isEmpty()
            ? uri.value("tls", options.getTls()).word(Tls.Level.class)
            : options.getSslContextParameters() == null ? Tls.Level.OFF : Tls.Level.ON;
    this.allowed = new Networks(uri.value("allow", options.getAllow()));
  }

  @Override
  public Consumer createConsumer(Processor processor) throws Exception {
    Listener listener = new Listener(processor);
    configureConsumer(listener);
    return listener;
  }

  private final class Listener extends FrameConsumer {
    private Listeners.@Nullable Socket socket;

    Listener(Processor processor) {
      super(ListenEndpoint.this, processor);
    }

    @Override
    protected void doStart() throws Exception {
      super.doStart();
      Hl7Intake intake = gateway().hl7();
      LocalProblems problems = gateway().problems();
      Listeners.Socket open;
      try {
        open =
            holder().listeners.open(getEndpointUri(), port, handler -> listen(handler, problems));
      } catch (IOException e) {
        throw new BadInputException("mllp.port: " + e.getMessage(), e);
      }
      socket = open;
      open.attach(
          (frame, peer) ->
              route(
                  intake,
                  frame,
                  new Peer(
                      peer.getAddress().getHostAddress(),
                      peer.getPort(),
                      message -> open.server().push(peer, message))));
    }

    private MllpServer listen(MllpServer.Handler handler, LocalProblems problems)
        throws IOException {
      Optional<SSLContext> secure;
      try {
        secure =
            tls == Tls.Level.OFF
                ? Optional.empty()
                : Optional.of(tlsContext().orElse(SSLContext.getDefault()));
      } catch (NoSuchAlgorithmException e) {
        throw new IOException("no TLS: " + e.getMessage(), e);
      }
      MllpServer server =
          new MllpServer(
              new InetSocketAddress(host, port),
              ListenerLimits.OPEN.with(secure, tls == Tls.Level.MUTUAL, allowed),
              handler,
              () ->
                  problems.report(
                      "mllp/" + port,
                      Priority.MEDIUM,
                      "the MLLP listener is at its limit of connections"),
              holder().threads());
      LOG.info(
          "Listening for monitors on {}://{}:{}",
          tls == Tls.Level.OFF ? "mllp" : "mllps",
          host,
          server.port());
      return server;
    }

    @Override
    protected void doStop() throws Exception {
      if (socket != null) {
        holder().listeners.release(socket);
        socket = null;
      }
      super.doStop();
    }
  }
}
