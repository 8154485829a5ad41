package org.alarmgate.camel;

import java.net.URI;
import java.time.Duration;
import java.util.Optional;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.config.Setting;
import org.alarmgate.gateway.delivery.OutboxFormat;
import org.alarmgate.gateway.delivery.OutboxWorker;
import org.alarmgate.gateway.paging.Pagers;
import org.alarmgate.input.Value;
import org.alarmgate.ledger.Destination;
import org.apache.camel.Consumer;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.Processor;
import org.apache.camel.support.DefaultConsumer;
import org.jspecify.annotations.Nullable;

/**
 * {@code alarmgate:outbox:NAME}: one destination's durable queue. A message is delivered when its
 * exchange ends without an exception, and is otherwise tried again.
 */
final class OutboxEndpoint extends AlarmgateEndpoint {
  static final String OUTCOME = "CamelAlarmgateOutcome";
  static final String PAGERS = "CamelAlarmgatePagers";

  /** How long a clean stop goes on delivering to one destination. */
  private static final Duration DRAIN = Duration.ofSeconds(3);

  private final Destination destination;
  private final OutboxFormat format;
  private final Optional<URI> probe;

  OutboxEndpoint(String uri, AlarmgateComponent component, String name, UriOptions options) {
    super(uri, component);
    if (!name.matches("[A-Za-z0-9][\\w.-]{0,63}")) {
      throw new Value("alarmgate:outbox:NAME", name)
          .expected("a name of letters, digits and hyphens");
    }
    this.format = options.get("format", "hl7").word(OutboxFormat.class);
    this.destination =
        new Destination(
            name,
            options.get("role", "pager").word(Destination.Role.class),
            options.get("fallbackFor", "").text());
    this.probe =
        Optional.of(options.get("probe", ""))
            .filter(url -> !url.text().isEmpty())
            .map(Setting::destinationUrl);
    component.holder().declare(destination);
  }

  @Override
  public Consumer createConsumer(Processor processor) throws Exception {
    OutboxConsumer sender = new OutboxConsumer(processor);
    configureConsumer(sender);
    return sender;
  }

  Destination destination() {
    return destination;
  }

  OutboxFormat format() {
    return format;
  }

  private final class OutboxConsumer extends DefaultConsumer implements OutboxWorker.Sender {
    private @Nullable OutboxWorker worker;

    OutboxConsumer(Processor processor) {
      super(OutboxEndpoint.this, processor);
    }

    @Override
    protected void doStart() throws Exception {
      super.doStart();
      worker = gateway().serve(destination, format, this);
    }

    @Override
    protected void doStop() throws Exception {
      OutboxWorker running = worker;
      worker = null;
      if (running != null) {
        if (getCamelContext().isStopping()) {
          gateway().releaseAllHolds();
          running.drain(DRAIN);
        }
        running.close();
      }
      super.doStop();
    }

    @Override
    public boolean probe() throws DeliveryException, InterruptedException {
      if (probe.isPresent()) {
        holder().connections.probe(probe.get());
      }
      return probe.isPresent();
    }

    @Override
    public void send(Outcome outcome, byte[] bytes, Pagers pagers) throws Exception {
      Exchange exchange = getEndpoint().createExchange();
      Message message = exchange.getIn();
      Alarm alarm = outcome.alarm();
      exchange.setProperty(OUTCOME, outcome);
      exchange.setProperty(PAGERS, pagers);
      message.setBody(bytes);
      message.setHeader(Exchange.CONTENT_TYPE, format.contentType());
      message.setHeader(AlarmgateHeaders.ALARM_ID, outcome.alarmId().toString());
      message.setHeader(AlarmgateHeaders.KIND, alarm.kind().toString());
      message.setHeader(AlarmgateHeaders.PHASE, alarm.phase().toString());
      message.setHeader(AlarmgateHeaders.PRIORITY, alarm.priority().toString());
      message.setHeader(AlarmgateHeaders.UNIT, alarm.origin().bed().unit());
      message.setHeader(AlarmgateHeaders.BED, alarm.origin().bed().toString());
      message.setHeader(AlarmgateHeaders.VERDICT, outcome.assessment().verdict().toString());
      message.setHeader(AlarmgateHeaders.ACTION, outcome.action().toString());
      outcome
          .assessment()
          .probability()
          .ifPresent(p -> message.setHeader(AlarmgateHeaders.PROBABILITY, p));
      getProcessor().process(exchange);
      if (exchange.getException() != null) {
        throw exchange.getException();
      }
    }
  }
}
