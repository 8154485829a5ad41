package org.alarmgate.camel;

import static java.util.Objects.requireNonNull;

import java.net.URI;
import java.time.Duration;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.config.Setting;
import org.alarmgate.fhir.EhrAuth;
import org.alarmgate.fhir.EhrClient;
import org.alarmgate.gateway.Pagers;
import org.alarmgate.hl7.MllpClient;
import org.alarmgate.wctp.WctpClient;
import org.apache.camel.Exchange;
import org.apache.camel.Producer;
import org.apache.camel.support.DefaultProducer;
import org.jspecify.annotations.Nullable;

/**
 * {@code alarmgate:send}: sends the body, and fails unless the receiver confirms that very message.
 */
final class SendEndpoint extends AlarmgateEndpoint {
  private final URI url;
  private final Duration timeout;
  private final Credentials credentials;
  private final EhrAuth auth;

  SendEndpoint(String uri, AlarmgateComponent component, Options options) {
    super(uri, component);
    this.url = Setting.destinationUrl(options.get("url", ""));
    this.timeout = Setting.timeout(options.get("timeout", "5s"));
    this.credentials =
        new Credentials(component.getCamelContext(), options.get("settings", "").text());
    this.auth = credentials.ehrAuth(component.engine().clock);
  }

  @Override
  public Producer createProducer() {
    return switch (url.getScheme()) {
      case "mllp", "mllps" -> new ToMllp();
      case "http", "https" -> new ToFhir();
      default -> new ToWctp();
    };
  }

  private final class ToMllp extends DefaultProducer {
    private final MllpClient client = engine().links.mllp(url, timeout);

    ToMllp() {
      super(SendEndpoint.this);
    }

    @Override
    public void process(Exchange exchange) throws Exception {
      client.send(exchange.getIn().getMandatoryBody(byte[].class));
    }

    @Override
    protected void doStop() {
      client.close();
    }
  }

  private final class ToFhir extends DefaultProducer {
    private @Nullable EhrClient client;

    ToFhir() {
      super(SendEndpoint.this);
    }

    @Override
    protected void doStart() {
      client = new EhrClient(url, timeout, auth, engine().clock);
    }

    @Override
    public void process(Exchange exchange) throws Exception {
      requireNonNull(client).post(exchange.getIn().getMandatoryBody(byte[].class));
    }

    @Override
    protected void doStop() {
      if (client != null) {
        client.close();
      }
    }
  }

  /** Pages from the alarm itself, so the body is not used. */
  private final class ToWctp extends DefaultProducer {
    private final URI http = URI.create(url.toString().substring("wctp+".length()));
    private final String address = http.getHost() + ":" + http.getPort() + http.getRawPath();
    private @Nullable WctpClient client;

    ToWctp() {
      super(SendEndpoint.this);
    }

    @Override
    protected void doStart() {
      client = new WctpClient(http, timeout, credentials.senderId(), credentials.securityCode());
      gateway().declare(address, client);
    }

    @Override
    public void process(Exchange exchange) throws DeliveryException {
      if (!(exchange.getProperty(OutboxEndpoint.OUTCOME) instanceof Outcome outcome
          && exchange.getProperty(OutboxEndpoint.PAGERS) instanceof Pagers pagers)) {
        throw new BadInputException(
            "alarmgate:send can page only in a route from alarmgate:outbox");
      }
      pagers.open(address, requireNonNull(client)).take(outcome);
    }
  }
}
