package org.alarmgate.camel;

import static java.util.Objects.requireNonNull;

import java.net.URI;
import java.net.http.HttpClient;
import java.time.Duration;
import java.util.Optional;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Receipt;
import org.alarmgate.config.Setting;
import org.alarmgate.fhir.ehr.EhrAuth;
import org.alarmgate.fhir.ehr.EhrClient;
import org.alarmgate.gateway.delivery.Sender;
import org.alarmgate.mllp.MllpClient;
import org.alarmgate.wctp.WctpClient;
import org.apache.camel.Exchange;
import org.apache.camel.Producer;
import org.apache.camel.support.DefaultProducer;
import org.jspecify.annotations.Nullable;

/**
 * {@code alarmgate:send}: sends the body, and fails unless the receiver confirms that very message.
 */
final class SendEndpoint extends AlarmgateEndpoint {
  @FunctionalInterface
  private interface Transport {
    Receipt send(Exchange exchange) throws Exception;
  }

  private final URI url;
  private final Duration timeout;
  private final Credentials credentials;
  private final EhrAuth auth;
  private volatile @Nullable Transport transport;
  private Runnable disconnect = () -> {};
  private int producers;

  SendEndpoint(EndpointUri uri) {
    super(uri);
    this.url = Setting.destinationUrl(uri.value("url", uri.options().getUrl()));
    this.timeout = Setting.timeout(uri.value("timeout", uri.options().getTimeout()));
    this.credentials =
        new Credentials(uri.component().getCamelContext(), uri.options().getSettings().strip());
    this.auth = credentials.ehrAuth(uri.component().holder().clock());
  }

  @Override
  public Producer createProducer() {
    return new DefaultProducer(this) {
      @Override
      protected void doStart() {
        acquire();
      }

      @Override
      public void process(Exchange exchange) throws Exception {
        send(exchange);
      }

      @Override
      protected void doStop() {
        release();
      }
    };
  }

  void send(Exchange exchange) throws Exception {
    Optional<RouteResult> result = RouteResult.of(exchange);
    result.ifPresent(each -> each.sent(Optional.empty()));
    Receipt receipt = requireNonNull(transport).send(exchange);
    result.ifPresent(each -> each.sent(Optional.of(receipt)));
  }

  private synchronized void acquire() {
    if (producers++ == 0) {
      transport =
          switch (url.getScheme()) {
            case "mllp", "mllps" -> mllp();
            case "http", "https" -> fhir();
            default -> wctp();
          };
    }
  }

  private synchronized void release() {
    if (producers > 0 && --producers == 0) {
      disconnect.run();
    }
  }

  private Transport mllp() {
    MllpClient client = holder().connections.mllp(url);
    client.setTlsContext(tlsContext());
    client.onUnsolicited(holder()::takeUnsolicited);
    disconnect = client::close;
    return exchange -> client.send(Body.mandatory(exchange.getIn()), timeout);
  }

  private Transport fhir() {
    EhrClient client = new EhrClient(url, timeout, auth, holder().clock(), httpClient());
    disconnect = client::close;
    return exchange -> client.post(Body.mandatory(exchange.getIn()));
  }

  private HttpClient.Builder httpClient() {
    HttpClient.Builder builder = HttpClient.newBuilder();
    tlsContext().ifPresent(builder::sslContext);
    return builder;
  }

  /** Pages from the alarm itself, so the body is not used. */
  private Transport wctp() {
    URI http = URI.create(url.toString().substring("wctp+".length()));
    String address = http.getHost() + ":" + http.getPort() + http.getRawPath();
    WctpClient client =
        new WctpClient(
            http, timeout, credentials.senderId(), credentials.securityCode(), httpClient());
    gateway().declare(address, client);
    return exchange -> {
      Sender.Attempt attempt =
          RouteResult.of(exchange)
              .orElseThrow(
                  () ->
                      new BadInputException(
                          "alarmgate:send can page only in a route from alarmgate:outbox"))
              .attempt();
      return attempt
          .pagers()
          .open(address, client)
          .take(attempt.outcome(), attempt.lateness(), attempt.ended());
    };
  }
}
