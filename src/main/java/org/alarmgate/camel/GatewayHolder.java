package org.alarmgate.camel;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.capture.CaptureWriter;
import org.alarmgate.capture.CapturedMessage;
import org.alarmgate.gateway.Gateway;
import org.alarmgate.gateway.GatewayOptions;
import org.alarmgate.gateway.ScoringEngine;
import org.alarmgate.gateway.ScoringOptions;
import org.alarmgate.gateway.delivery.OutboxOptions;
import org.alarmgate.gateway.paging.Pager;
import org.alarmgate.gateway.runtime.Meters;
import org.alarmgate.gateway.site.SiteConfiguration;
import org.alarmgate.gateway.steps.ScoringSteps;
import org.alarmgate.gateway.supervision.WatchLimits;
import org.alarmgate.mllp.Frame;
import org.alarmgate.mllp.Peer;
import org.alarmgate.paging.Recipient;
import org.alarmgate.policy.Mode;
import org.alarmgate.signal.Scorer;
import org.alarmgate.support.Threads;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;

/**
 * What a component opens from its options when a route first needs it: a gateway, or with no data
 * folder only the steps.
 */
final class GatewayHolder {
  /** For tests. */
  Optional<Clock> fixedClock = Optional.empty();

  Function<SiteConfiguration, Scorer> scorer = SiteConfiguration::model;

  /** Without one, the score step only advises holds. */
  volatile boolean hasHoldStep;

  final RouteStopListener stopListener = new RouteStopListener(this::releaseStepHolds);
  final DestinationConnections connections = new DestinationConnections();

  final Listeners listeners = new Listeners();

  /** By the consumer that serves each. */
  private final Map<Object, OutboxOptions> outboxes = new LinkedHashMap<>();

  /** The destinations that the gateway routes to. During a reload, some may have no route. */
  private final Set<String> declared = new HashSet<>();

  private boolean reloading;
  private volatile @Nullable Gateway gateway;
  private volatile @Nullable ScoringSteps steps;
  private volatile @Nullable CaptureWriter capture;
  private final Deque<Runnable> toClose = new ArrayDeque<>();
  private final AlarmgateComponent options;

  GatewayHolder(AlarmgateComponent options) {
    this.options = options;
  }

  synchronized void declare(OutboxOptions outbox, Object consumer) {
    outboxes
        .values()
        .removeIf(each -> each.destination().name().equals(outbox.destination().name()));
    outboxes.put(consumer, outbox);
    declared.add(outbox.destination().name());
    opened().ifPresent(open -> open.declare(outbox.destination()));
  }

  synchronized void undeclare(Object consumer) {
    outboxes.remove(consumer);
    if (!reloading) {
      removeUnserved();
    }
  }

  synchronized List<OutboxOptions> outboxes() {
    return List.copyOf(outboxes.values());
  }

  /**
   * Runs a change of routes, during which no listener closes and no destination misses an alarm.
   */
  void reload(Runnable change) {
    setReloading(true);
    try {
      change.run();
    } finally {
      setReloading(false);
    }
  }

  /** Keeps a message as it came, if the feed is being captured. */
  void capture(byte[] message, String address, String route) {
    CaptureWriter writer = capture;
    if (writer != null) {
      writer.add(new CapturedMessage(clock().instant(), address, route, message));
    }
  }

  /** Takes what a receiver sends on a connection of ours. */
  CompletableFuture<Optional<byte[]>> takeUnsolicited(byte[] message) {
    return opened()
        .map(open -> open.hl7().take(new Frame(message, Frame.State.COMPLETE), Peer.NONE))
        .orElseGet(() -> CompletableFuture.completedFuture(Optional.empty()));
  }

  private void setReloading(boolean now) {
    listeners.setKeeping(now);
    synchronized (this) {
      reloading = now;
      removeUnserved();
    }
  }

  private void removeUnserved() {
    for (String name : List.copyOf(declared)) {
      if (outboxes.values().stream().noneMatch(each -> each.destination().name().equals(name))) {
        declared.remove(name);
        opened().ifPresent(open -> open.remove(name));
      }
    }
  }

  Optional<Gateway> opened() {
    return Optional.ofNullable(gateway);
  }

  Clock clock() {
    return fixedClock.orElseGet(
        () ->
            Clock.system(
                options.getTimeZone().isEmpty()
                    ? ZoneId.systemDefault()
                    : ZoneId.of(options.getTimeZone())));
  }

  Threads threads() {
    return new Threads(options.getCamelContext().getExecutorServiceManager()::newThread);
  }

  Gateway gateway() {
    Gateway open = gateway;
    return open != null ? open : openGateway();
  }

  /** The gateway's own where there is a data folder. */
  ScoringSteps steps() {
    ScoringSteps open = steps;
    return open != null ? open : openSteps();
  }

  /** Why alarms cannot be taken, if they cannot. */
  Optional<String> problem() {
    CamelContext context = options.getCamelContext();
    Gateway open = gateway;
    if (open != null) {
      return open.problem(DeclaredEndpoints.hasIntake(context));
    }
    return steps != null || (context.isStarted() && !DeclaredEndpoints.hasIntake(context))
        ? Optional.empty()
        : Optional.of("starting");
  }

  synchronized void close() {
    gateway = null;
    steps = null;
    capture = null;
    while (!toClose.isEmpty()) {
      toClose.pop().run();
    }
  }

  private void releaseStepHolds() {
    Optional.ofNullable(steps).ifPresent(open -> open.releaseHolds(RouteStopListener.STOPPING));
  }

  private synchronized ScoringSteps openSteps() {
    ScoringSteps open = steps;
    if (open == null && !options.getDataDir().isBlank()) {
      open = gateway().steps();
    } else if (open == null) {
      SiteConfiguration site = openSite();
      ScoringEngine engine =
          new ScoringEngine(
              new ScoringOptions(
                  mode(),
                  site,
                  scorer.apply(site),
                  options.getScoringDeadline(),
                  clock(),
                  meters(),
                  threads()));
      toClose.push(engine::close);
      open = engine.openUnrecordedSteps();
      toClose.push(open::close);
    }
    steps = open;
    return open;
  }

  private synchronized Gateway openGateway() {
    Gateway open = gateway;
    if (open != null) {
      return open;
    }
    Path folder =
        path(options.getDataDir())
            .orElseThrow(
                () -> new BadInputException("the alarmgate component needs its option 'dataDir'"));
    SiteConfiguration site = openSite();
    open =
        new Gateway(
            new GatewayOptions(
                folder,
                mode(),
                site,
                scorer.apply(site),
                options.getScoringDeadline(),
                new Pager.Rules(
                    options.getPagingTimeout(),
                    new Recipient(options.getPagingLastRecipient(), ""),
                    options.isPagingStopOnAcknowledge()),
                new WatchLimits(
                    options.getWatchDestination(),
                    options.getWatchBacklog(),
                    options.getWatchFeed()),
                Duration.ofDays(options.getRetentionDays()),
                clock(),
                meters(),
                threads()),
            ClusterOptions.topology(options, folder, threads()));
    outboxes().stream().map(OutboxOptions::destination).forEach(open::declare);
    try {
      open.start();
    } catch (RuntimeException e) {
      open.close();
      throw e;
    }
    toClose.push(open::close);
    if (options.getCaptureMegabytes() > 0) {
      Meters meters = open.operations().options().meters();
      CaptureWriter writer =
          new CaptureWriter(
              folder.resolve("capture"),
              options.getCaptureMegabytes() * 1_000_000L,
              () -> meters.count("capture.skipped", "Messages that are missing from the capture"),
              threads());
      toClose.push(writer::close);
      capture = writer;
    }
    options.getCamelContext().getRegistry().bind("alarmgate.gateway", open);
    gateway = open;
    return open;
  }

  private SiteConfiguration openSite() {
    // What an earlier try has left.
    close();
    SiteConfiguration site =
        new SiteConfiguration(
            path(options.getConfigDir()), path(options.getModel()), path(options.getModelShadow()));
    toClose.push(site::close);
    return site;
  }

  private Mode mode() {
    return Mode.valueOf(options.getMode().name());
  }

  private Meters meters() {
    return new Meters(
        Optional.ofNullable(options.getMeterRegistry())
            .or(
                () ->
                    Optional.ofNullable(
                        options
                            .getCamelContext()
                            .getRegistry()
                            .findSingleByType(MeterRegistry.class)))
            .orElseGet(SimpleMeterRegistry::new));
  }

  static Optional<Path> path(String option) {
    return option.isBlank() ? Optional.empty() : Optional.of(Path.of(option));
  }
}
