package org.alarmgate.camel;

import static java.util.Objects.requireNonNull;

import java.net.URI;
import java.time.Duration;
import org.alarmgate.config.Setting;
import org.alarmgate.fhir.EhrClient;
import org.alarmgate.hl7.MllpClient;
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

  SendEndpoint(String uri, AlarmgateComponent component, Options options) {
    super(uri, component);
    this.url =
        options
            .get("url", "")
            .url("mllp://host:port or https://host/fhir", "mllp", "http", "https");
    this.timeout = Setting.timeout(options.get("timeout", "5s"));
  }

  @Override
  public Producer createProducer() {
    return url.getScheme().equals("mllp") ? new ToMllp() : new ToFhir();
  }

  private final class ToMllp extends DefaultProducer {
    private final MllpClient client = new MllpClient(url.getHost(), url.getPort(), timeout);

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
      client = new EhrClient(url, timeout);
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
}
