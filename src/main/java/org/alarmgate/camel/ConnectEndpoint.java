package org.alarmgate.camel;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Priority;
import org.alarmgate.config.Setting;
import org.alarmgate.gateway.Gateway;
import org.alarmgate.gateway.intake.Hl7Intake;
import org.alarmgate.gateway.runtime.LocalProblems;
import org.alarmgate.gateway.runtime.MessageIds;
import org.alarmgate.hl7.MessageTemplates;
import org.alarmgate.input.Value;
import org.alarmgate.mllp.MllpConnector;
import org.apache.camel.Consumer;
import org.apache.camel.Processor;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * {@code alarmgate:connect}: as {@code alarmgate:listen}, for monitors and gateways that wait to be
 * called.
 */
final class ConnectEndpoint extends AlarmgateEndpoint {
  private static final Logger LOG = LoggerFactory.getLogger(ConnectEndpoint.class);

  /** A peer that is back within this has only been restarted, or has timed a connection out. */
  private static final Duration GRACE = Duration.ofSeconds(3);

  private final List<URI> urls;
  private final Supplier<List<byte[]>> query;
  private final Supplier<List<byte[]>> keepAlive;
  private final Duration keepAliveEvery;
  private final Duration silence;

  ConnectEndpoint(EndpointUri uri) {
    super(uri);
    EndpointOptions options = uri.options();
    urls = Setting.monitorUrls(uri.value("url", options.getUrl()));
    query = messages(uri.value("query", options.getQuery()));
    keepAlive = messages(uri.value("keepAlive", options.getKeepAlive()));
    keepAliveEvery = Setting.timeout(uri.value("keepAliveEvery", options.getKeepAliveEvery()));
    silence = Setting.watchLimit(uri.value("silence", options.getSilence()));
  }

  @Override
  public Consumer createConsumer(Processor processor) throws Exception {
    Caller caller = new Caller(processor);
    configureConsumer(caller);
    return caller;
  }

  /** A relative path starts from the configuration folder. */
  private Supplier<List<byte[]>> messages(Value file) {
    if (file.text().isEmpty()) {
      return List::of;
    }
    try {
      MessageTemplates templates =
          MessageTemplates.read(
              Path.of(((AlarmgateComponent) getComponent()).getConfigDir()).resolve(file.text()));
      return () -> templates.fill(LocalDateTime.now(holder().clock()), MessageIds::random);
    } catch (BadInputException e) {
      throw file.error(String.valueOf(e.getMessage()));
    }
  }

  private final class Caller extends FrameConsumer implements MllpConnector.Listener {
    private final Map<URI, Long> lostNanos = new ConcurrentHashMap<>();
    private @Nullable MllpConnector connector;

    Caller(Processor processor) {
      super(ConnectEndpoint.this, processor);
    }

    @Override
    protected void doStart() throws Exception {
      super.doStart();
      Hl7Intake intake = gateway().hl7();
      boolean acknowledges = getOptions().isAck();
      connector =
          new MllpConnector(
              urls,
              new MllpConnector.Options(query, keepAlive, keepAliveEvery, silence, tlsContext()),
              (frame, peer) ->
                  route(intake, frame, peer).thenApply(reply -> reply.filter(ack -> acknowledges)),
              this,
              holder().threads());
    }

    @Override
    protected void doStop() throws Exception {
      if (connector != null) {
        connector.close();
        connector = null;
      }
      urls.forEach(url -> problems().ifPresent(problems -> problems.resolve(subject(url))));
      super.doStop();
    }

    @Override
    public void up(URI url) {
      LOG.info("Connected to the monitor at {}", url);
      lostNanos.remove(url);
      problems().ifPresent(problems -> problems.resolve(subject(url)));
    }

    @Override
    public void down(URI url, String why) {
      long now = System.nanoTime();
      Long since = lostNanos.putIfAbsent(url, now);
      if (since == null) {
        LOG.warn("No connection to the monitor at {} ({}); will keep trying", url, why);
        reportFault(this, new IOException("no connection to " + url + " (" + why + ")"));
      } else if (now - since >= GRACE.toNanos()) {
        problems()
            .ifPresent(
                problems ->
                    problems.reportUntilResolved(
                        subject(url),
                        Priority.HIGH,
                        "no connection to the monitor at " + url.getHost() + ":" + url.getPort()));
      }
    }

    private Optional<LocalProblems> problems() {
      return holder().opened().map(Gateway::problems);
    }

    private static String subject(URI url) {
      return "connect/" + url.getHost() + ":" + url.getPort();
    }
  }
}
