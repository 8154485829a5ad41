package org.alarmgate.camel;

import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.OwnAlarms;
import org.alarmgate.alarm.Receipt;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.config.Selectors;
import org.alarmgate.config.Setting;
import org.alarmgate.gateway.delivery.ChartOptions;
import org.alarmgate.gateway.delivery.OutboxFormat;
import org.alarmgate.gateway.delivery.OutboxOptions;
import org.alarmgate.gateway.delivery.Sender;
import org.alarmgate.gateway.delivery.WorkerThread;
import org.alarmgate.input.Value;
import org.alarmgate.ledger.Destination;
import org.alarmgate.paging.PageText;
import org.alarmgate.policy.Selector;
import org.apache.camel.Consumer;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.Route;
import org.apache.camel.model.ProcessorDefinition;
import org.apache.camel.model.RouteDefinition;
import org.apache.camel.support.DefaultConsumer;
import org.jspecify.annotations.Nullable;

/**
 * {@code alarmgate:outbox:NAME}: one destination's durable queue. {@link RouteResult} decides what
 * its route has made of a message.
 */
final class OutboxEndpoint extends AlarmgateEndpoint {

  /** How long a clean stop goes on delivering to one destination. */
  private static final Duration DRAIN = Duration.ofSeconds(3);

  private final OutboxOptions declared;
  private final Optional<URI> probe;

  OutboxEndpoint(EndpointUri uri) {
    super(uri);
    String name = uri.name();
    EndpointOptions options = uri.options();
    Map<String, String> selectors =
        Map.of(
            "unit",
            options.getUnit(),
            "bed",
            options.getBed(),
            "kind",
            options.getKind(),
            "priority",
            options.getPriority());
    if (!name.matches("[A-Za-z0-9][\\w.-]{0,63}")) {
      throw new Value("alarmgate:outbox:NAME", name)
          .expected("a name of letters, digits and hyphens");
    }
    RouteSteps.install(uri.component().getCamelContext());
    OutboxFormat format = uri.value("format", options.getFormat()).word(OutboxFormat.class);
    Destination destination =
        new Destination(
            name,
            uri.value("role", options.getRole()).word(Destination.Role.class),
            options.getFallbackFor().strip(),
            Selectors.read(key -> uri.values(key, selectors.getOrDefault(key, ""))),
            options.isOtherwise(),
            false);
    if (destination.otherwise()
        && (destination.isFallback() || !destination.selector().equals(Selector.ALL))) {
      throw new BadInputException(
          "alarmgate:outbox:" + name + ": otherwise=true goes with no selector and no fallbackFor");
    }
    Set<Verdict> verdicts =
        uri.values("verdict", options.getVerdict()).stream()
            .map(value -> value.word(Verdict.class))
            .collect(Collectors.toUnmodifiableSet());
    if ((destination.isPager() || destination.otherwise()) && !verdicts.isEmpty()) {
      throw new BadInputException(
          "alarmgate:outbox:"
              + name
              + ": verdict goes only with role=record and no otherwise, since a pager gets every alarm");
    }
    if (destination.isPager() && format.isOncePerAlarm()) {
      throw new BadInputException(
          "alarmgate:outbox:" + name + ": format=" + format + " goes only with role=record");
    }
    ChartOptions chart =
        new DestinationSettings(
                uri.component().getCamelContext(),
                options.getSettings().isBlank() ? "ehr" : options.getSettings().strip())
            .chartOptions(uri.component().holder().clock().getZone());
    if (format.isOncePerAlarm()) {
      requireLibrary(
          name, "ca.uhn.hl7v2.model.v26.message.ORU_R01", "ca.uhn.hapi:hapi-structures-v26");
    }
    if (format == OutboxFormat.MDM || (format.isForChart() && chart.strip().hasPdf())) {
      requireLibrary(name, "org.apache.pdfbox.pdmodel.PDDocument", "org.apache.pdfbox:pdfbox");
    }
    Optional<Duration> expireAfter =
        Optional.of(uri.value("expireAfter", options.getExpireAfter()))
            .filter(value -> !value.text().isEmpty())
            .map(value -> value.duration(Duration.ofSeconds(1), Duration.ofDays(30)));
    PageText text =
        new DestinationSettings(
                uri.component().getCamelContext(),
                options.getSettings().isBlank() ? name : options.getSettings().strip())
            .pageText(
                uri.value("template", options.getTemplate()),
                uri.value("maxLength", options.getMaxLength()));
    this.declared = new OutboxOptions(destination, format, expireAfter, verdicts, chart, text);
    this.probe =
        Optional.of(uri.value("probe", options.getProbe()))
            .filter(url -> !url.text().isEmpty())
            .map(Setting::destinationUrl);
  }

  private static void requireLibrary(String outbox, String className, String artifact) {
    if (OutboxEndpoint.class.getResource("/" + className.replace('.', '/') + ".class") == null) {
      throw new BadInputException(
          "alarmgate:outbox:" + outbox + ": its format needs the library " + artifact);
    }
  }

  @Override
  public Consumer createConsumer(Processor processor) throws Exception {
    OutboxConsumer sender = new OutboxConsumer(processor);
    configureConsumer(sender);
    return sender;
  }

  private final class OutboxConsumer extends DefaultConsumer implements Sender {
    private OutboxOptions options = declared;
    private List<ProcessorDefinition<?>> steps = List.of();
    private @Nullable WorkerThread worker;

    OutboxConsumer(Processor processor) {
      super(OutboxEndpoint.this, processor);
    }

    /**
     * Camel builds every route before it starts any, so each destination is known before an alarm.
     */
    @Override
    public void setRoute(Route route) {
      super.setRoute(route);
      steps =
          route.getRoute() instanceof RouteDefinition definition
              ? definition.getOutputs()
              : List.of();
      Destination destination = declared.destination();
      options =
          declared.with(
              new Destination(
                  destination.name(),
                  destination.role(),
                  destination.fallbackFor(),
                  destination.selector(),
                  destination.otherwise(),
                  RouteSteps.mayDrop(steps)));
      holder().declare(options, this);
    }

    @Override
    protected void doShutdown() throws Exception {
      if (!getCamelContext().isStopping()) {
        holder().undeclare(this);
      }
      super.doShutdown();
    }

    @Override
    protected void doStart() throws Exception {
      super.doStart();
      worker = gateway().serve(options, this);
    }

    @Override
    protected void doStop() throws Exception {
      WorkerThread running = worker;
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
        try {
          holder().connections.probe(probe.get());
        } catch (DeliveryException e) {
          reportFault(this, e);
          throw e;
        }
      }
      return probe.isPresent();
    }

    @Override
    public Optional<Receipt> send(Attempt attempt) throws Exception {
      Optional<Receipt> receipt = send(attempt, getProcessor());
      Alarm alarm = attempt.outcome().alarm();
      if (receipt.isEmpty() && OwnAlarms.isOwn(alarm) && alarm.origin().bed().unit().isEmpty()) {
        Optional<SendEndpoint> direct = RouteSteps.sendBehindPlaceFilter(steps, getCamelContext());
        return direct.isPresent() ? send(attempt, direct.get()::send) : receipt;
      }
      return receipt;
    }

    @Override
    public Optional<Receipt> relink(String key, byte[] sent) throws DeliveryException {
      Optional<Receipt> receipt = Optional.empty();
      for (SendEndpoint each : SendEndpoint.allIn(getCamelContext())) {
        receipt = receipt.isPresent() ? receipt : each.relink(key, sent);
      }
      return receipt;
    }

    private Optional<Receipt> send(Attempt attempt, Processor route) throws Exception {
      Exchange exchange = getEndpoint().createExchange();
      RouteResult result = new RouteResult(attempt, exchange);
      OutcomeHeaders.fill(exchange.getIn(), attempt, declared.format());
      route.process(exchange);
      reportFailure(exchange);
      return result.finish(exchange);
    }
  }
}
