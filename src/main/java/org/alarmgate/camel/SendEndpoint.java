package org.alarmgate.camel;

import static java.util.Objects.requireNonNull;

import java.net.URI;
import java.time.Duration;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.config.Setting;
import org.alarmgate.fhir.ehr.EhrAuth;
import org.alarmgate.fhir.ehr.EhrClient;
import org.alarmgate.gateway.paging.Pagers;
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
  private final URI url;
  private final Duration timeout;
  private final Credentials credentials;
  private final EhrAuth auth;

  SendEndpoint(String uri, AlarmgateComponent component, UriOptions options) {
    super(uri, component);
    this.url = Setting.destinationUrl(options.get("url", ""));
    this.timeout = Setting.timeout(options.get("timeout", "5s"));
    this.credentials =
        new Credentials(component.getCamelContext(), options.get("settings", "").text());
    this.auth = credentials.ehrAuth(component.holder().clock);
  }

  @Override
  public Producer createProducer() {
    return switch (url.getScheme()) {
      case "mllp", "mllps" -> new MllpProducer();
      case "http", "https" -> new FhirProducer();
      default -> new WctpProducer();
    };
  }

  private final class MllpProducer extends DefaultProducer {
    private final MllpClient client = holder().connections.mllp(url, timeout);

    MllpProducer() {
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

  private final class FhirProducer extends DefaultProducer {
    private @Nullable EhrClient client;

    FhirProducer() {
      super(SendEndpoint.this);
    }

    @Override
    protected void doStart() {
      client = new EhrClient(url, timeout, auth, holder().clock);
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
  private final class WctpProducer extends DefaultProducer {
    private final URI http = URI.create(url.toString().substring("wctp+".length()));
    private final String address = http.getHost() + ":" + http.getPort() + http.getRawPath();
    private @Nullable WctpClient client;

    WctpProducer() {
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
