package org.alarmgate.server;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.PatientId;
import org.alarmgate.camel.AlarmgateComponent;
import org.alarmgate.camel.DeclaredEndpoints;
import org.alarmgate.config.Exposure;
import org.alarmgate.config.Setting;
import org.alarmgate.config.Settings;
import org.alarmgate.gateway.runtime.PeriodicTask;
import org.alarmgate.input.Value;
import org.alarmgate.ledger.Destination;
import org.alarmgate.support.Threads;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.model.ModelCamelContext;
import org.apache.camel.model.RouteDefinition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The gateway by itself: a Camel context made from a configuration folder. */
public final class StandaloneGateway implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(StandaloneGateway.class);
  private static final Duration RELOAD = Duration.ofMillis(500);

  /** What {@link #check} has found. */
  public record Checked(List<String> routeIds, List<String> outboxes, List<String> warnings) {}

  private final CamelContext context;
  private final PeriodicTask reloading;

  private StandaloneGateway(RouteReloader reloader, Clock clock) {
    this.context = reloader.context();
    this.reloading =
        new PeriodicTask(
            Threads.PLAIN,
            "routes",
            RELOAD,
            () ->
                reloader
                    .poll(clock.instant())
                    .ifPresent(
                        change ->
                            DeclaredEndpoints.gateway(context)
                                .ifPresent(gateway -> gateway.recordChange(change))));
  }

  /** Starts the folder's routes with settings as {@code --set} gives them, and no environment. */
  static StandaloneGateway start(Path folder, Map<String, String> overrides) {
    return start(folder, settings(folder, Map.of(), overrides));
  }

  /** Returns once the gateway takes alarms. */
  public static StandaloneGateway start(Path folder, Settings settings) {
    WebServer web = new WebServer(settings);
    RouteReloader reloader = new RouteReloader(folder, routes -> build(folder, settings, routes));
    CamelContext context = reloader.context();
    try {
      context.addService(web);
      context.start();
    } catch (Exception e) {
      context.stop();

      throw RouteFiles.explain(e, context);
    }
    warnings(folder, context, settings).forEach(warning -> LOG.warn("{}", warning));
    return new StandaloneGateway(reloader, Clock.systemUTC());
  }

  /** Builds the routes without starting them. */
  public static Checked check(Path folder, Settings settings) {
    CamelContext context = build(folder, settings, RouteFiles.read(folder));
    try {
      return new Checked(
          ((ModelCamelContext) context)
              .getRouteDefinitions().stream().map(RouteDefinition::getId).toList(),
          DeclaredEndpoints.destinations(context).stream().map(Destination::name).toList(),
          warnings(folder, context, settings));
    } finally {
      context.stop();
    }
  }

  public static Settings settings(
      Path folder, Map<String, String> environment, Map<String, String> overrides) {
    requireFolder(folder);
    return Settings.load(Home.resolve(""), folder, environment, overrides);
  }

  public static void requireFolder(Path folder) {
    if (!Files.isDirectory(folder)) {
      throw new BadInputException(
          folder + ": expected a configuration folder, like the shipped routes/");
    }
  }

  /** The port that was taken, where {@code http.port} is 0. */
  int httpPort() {
    return requireNonNull(context.hasService(WebServer.class).getServer()).actualPort();
  }

  /** A clean stop: held alarms are released, and what cannot be delivered stays in the ledger. */
  @Override
  public void close() {
    reloading.close();
    context.stop();
  }

  private static List<String> warnings(Path folder, CamelContext context, Settings settings) {
    return Stream.of(
            Exposure.warnings(settings),
            RouteFiles.warnings(context),
            RouteFiles.unusedSettings(folder, settings))
        .flatMap(List::stream)
        .toList();
  }

  static void configure(DefaultCamelContext context, Settings settings) {
    context.disableJMX();
    context.setSourceLocationEnabled(true);
    context.getShutdownStrategy().setTimeout(30);
    context.getPropertiesComponent().setInitialProperties(settings.asProperties());
    // Settings have read the environment already; Camel must not let a stray MODE or BIND win.
    var properties =
        (org.apache.camel.component.properties.PropertiesComponent)
            context.getPropertiesComponent();
    properties.setEnvironmentVariableMode(0);
    properties.setSystemPropertiesMode(0);
  }

  static CamelContext build(Path folder, Settings settings, Map<Path, String> routes) {
    Value ehrFormat = settings.get(Setting.EHR_FORMAT);
    if (settings.get(Setting.EHR_URL).text().startsWith("mllp")
        && ehrFormat.text().equalsIgnoreCase("fhir")) {
      throw ehrFormat.expected("oru or mdm, since ehr.url is an MLLP address");
    }
    DefaultCamelContext context = new DefaultCamelContext();
    configure(context, settings);
    context.addComponent("alarmgate", component(folder, settings));
    bindMetrics(context);
    context.getRegistry().bind("console", new ConsoleProcessor(context, settings));
    // A log step takes the registry's one logger, and would otherwise be below the level that is
    // shown.
    context.getRegistry().bind("routeLog", LoggerFactory.getLogger("org.alarmgate.routes"));
    routes.forEach((file, text) -> RouteFiles.load(file, text, context));
    try {
      context.init();

    } catch (Exception e) {
      throw RouteFiles.explain(e, context);
    }
    RouteFiles.requireWayThrough(folder, context);
    return context;
  }

  private static AlarmgateComponent component(Path folder, Settings settings) {
    AlarmgateComponent component = new AlarmgateComponent();
    component.setDataDir(settings.get(Setting.DATA_DIR).text());
    component.setMode(settings.get(Setting.MODE).text());
    component.setModel(settings.get(Setting.MODEL).text());
    component.setModelShadow(settings.get(Setting.MODEL_SHADOW).text());
    component.setConfigDir(folder.toString());
    component.setPagingTimeout(settings.get(Setting.PAGING_TIMEOUT).text());
    component.setPagingLastRecipient(settings.get(Setting.PAGING_LAST_RECIPIENT).text());
    component.setPagingStopOnAcknowledge(settings.get(Setting.PAGING_STOP_ON_ACKNOWLEDGE).flag());
    component.setWatchDestination(settings.get(Setting.WATCH_DESTINATION).text());
    component.setWatchBacklog(settings.get(Setting.WATCH_BACKLOG).text());
    component.setRetentionDays(settings.get(Setting.RETENTION_DAYS).text());
    component.setCaptureMegabytes(settings.get(Setting.CAPTURE_MEGABYTES).text());
    component.setWatchFeed(settings.get(Setting.WATCH_FEED).text());
    component.setScoringDeadline(settings.get(Setting.SCORING_DEADLINE).text());
    component.setTimeZone(settings.get(Setting.TIME_ZONE).text());
    component.setClusterNode(settings.get(Setting.CLUSTER_NODE).text());
    component.setKafkaBrokers(settings.get(Setting.KAFKA_BROKERS).text());
    component.setKafkaTopic(settings.get(Setting.KAFKA_TOPIC).text());
    component.setKafkaPartitions(settings.get(Setting.KAFKA_PARTITIONS).text());
    component.setKafkaReplicas(settings.get(Setting.KAFKA_REPLICAS).text());
    component.setKafkaProperties(settings.get(Setting.KAFKA_PROPERTIES).text());
    component.setPostgresUrl(settings.get(Setting.POSTGRES_URL).text());
    component.setPostgresUser(settings.get(Setting.POSTGRES_USER).text());
    component.setPostgresPassword(settings.get(Setting.POSTGRES_PASSWORD).text());
    return component;
  }

  private static void bindMetrics(CamelContext context) {
    PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    List.of(new JvmMemoryMetrics(), new ProcessorMetrics(), new UptimeMetrics())
        .forEach(binder -> binder.bindTo(registry));
    Processor scrape =
        exchange -> {
          exchange.getMessage().removeHeaders("*");
          exchange
              .getMessage()
              .setHeader(Exchange.CONTENT_TYPE, "text/plain; version=0.0.4; charset=utf-8");
          exchange.getMessage().setBody(registry.scrape());
        };
    context.getRegistry().bind("meters", registry);
    context.getRegistry().bind("prometheus", scrape);
  }

  /** As {@link DeclaredEndpoints#checkReceivers}, without starting. */
  public static boolean checkReceivers(
      Path folder, Settings settings, Optional<PatientId> patient, Consumer<String> lines)
      throws InterruptedException {
    CamelContext context = build(folder, settings, RouteFiles.read(folder));
    try {
      return DeclaredEndpoints.checkReceivers(context, patient, lines);
    } finally {
      context.stop();
    }
  }
}
