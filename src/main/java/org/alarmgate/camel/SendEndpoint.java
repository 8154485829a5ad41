package org.alarmgate.camel;

import static java.util.Objects.requireNonNull;

import java.net.URI;
import java.net.http.HttpClient;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.PatientId;
import org.alarmgate.alarm.Receipt;
import org.alarmgate.config.Setting;
import org.alarmgate.fhir.ehr.EhrAuth;
import org.alarmgate.fhir.ehr.EhrClient;
import org.alarmgate.fhir.ehr.EhrOptions;
import org.alarmgate.gateway.delivery.Sender;
import org.alarmgate.mllp.MllpClient;
import org.alarmgate.paging.Communicator;
import org.alarmgate.serial.SerialPager;
import org.alarmgate.wctp.WctpClient;
import org.apache.camel.CamelContext;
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
  private final DestinationSettings settings;
  private final EhrAuth auth;
  private final EhrOptions ehrOptions;
  private final Optional<SerialPager> serial;
  private volatile @Nullable EhrClient ehr;
  private volatile @Nullable Transport transport;
  private Runnable disconnect = () -> {};
  private int producers;

  SendEndpoint(EndpointUri uri) {
    super(uri);
    this.url = Setting.destinationUrl(uri.value("url", uri.options().getUrl()));
    this.timeout = Setting.timeout(uri.value("timeout", uri.options().getTimeout()));
    this.settings =
        new DestinationSettings(
            uri.component().getCamelContext(), uri.options().getSettings().strip());
    this.auth = settings.ehrAuth(uri.component().holder().clock());
    this.ehrOptions = settings.ehrOptions();
    this.serial =
        SerialPager.speaks(url)
            ? Optional.of(SerialPager.of(url, timeout, settings.securityCode()))
            : Optional.empty();
  }

  static List<SendEndpoint> allIn(CamelContext context) {
    return context.getEndpoints().stream()
        .filter(SendEndpoint.class::isInstance)
        .map(SendEndpoint.class::cast)
        .distinct()
        .toList();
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

  /** As {@link Sender#relink}. Empty too if the message was not sent from here. */
  Optional<Receipt> relink(String key, byte[] sent) throws DeliveryException {
    EhrClient client = ehr;
    return client == null ? Optional.empty() : client.relink(key, sent);
  }

  /** The receiver's address, without any credentials. */
  String address() {
    return url.getScheme()
        + "://"
        + url.getHost()
        + (url.getPort() < 0 ? "" : ":" + url.getPort())
        + url.getRawPath();
  }

  /** Tries the receiver without sending it an alarm, and tells what it finds. */
  void check(Optional<PatientId> patient, Consumer<String> lines)
      throws DeliveryException, InterruptedException {
    if (url.getScheme().startsWith("http")) {
      try (EhrClient client = newEhrClient()) {
        client.check(patient, lines);
      }
    } else if (url.getScheme().startsWith("mllp")) {
      try (MllpClient client = new MllpClient(url, timeout)) {
        client.setTlsContext(tlsContext());
        client.probe();
      }
      lines.accept("it takes a connection");
    } else if (serial.isPresent()) {
      try (SerialPager pager = serial.get()) {
        pager.probe();
      }
      lines.accept("it is ready to take a page");
    } else {
      lines.accept(wctpClient().check());
    }
  }

  private synchronized void acquire() {
    if (producers++ == 0) {
      transport =
          switch (url.getScheme()) {
            case "mllp", "mllps" -> mllp();
            case "http", "https" -> fhir();
            case "tap", "espa" -> serialLine();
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
    EhrClient client = newEhrClient();
    ehr = client;
    disconnect = client::close;
    return exchange -> client.post(Body.mandatory(exchange.getIn()));
  }

  private EhrClient newEhrClient() {
    return new EhrClient(url, timeout, auth, ehrOptions, holder().clock(), httpClient());
  }

  private HttpClient.Builder httpClient() {
    HttpClient.Builder builder = HttpClient.newBuilder();
    tlsContext().ifPresent(builder::sslContext);
    return builder;
  }

  private URI wctpUrl() {
    return URI.create(url.toString().substring("wctp+".length()));
  }

  private WctpClient wctpClient() {
    return new WctpClient(
        wctpUrl(), timeout, settings.senderId(), settings.securityCode().text(), httpClient());
  }

  /** Empty unless the gateway itself pages through it. */
  Optional<Communicator> pagingSystem() {
    return url.getScheme().startsWith("wctp")
        ? Optional.of(wctpClient())
        : serial.map(pager -> pager);
  }

  private Transport wctp() {
    URI http = wctpUrl();
    return paging(http.getHost() + ":" + http.getPort() + http.getRawPath(), wctpClient());
  }

  private Transport serialLine() {
    holder().connections.share(url, serial.orElseThrow());
    disconnect = serial.orElseThrow()::close;
    return paging(address(), holder().connections.serial(url));
  }

  /** Pages from the alarm itself, so the body is not used. */
  private Transport paging(String address, Communicator client) {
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
          .take(attempt.outcome(), attempt.lateness(), attempt.ended(), attempt.text());
    };
  }
}
