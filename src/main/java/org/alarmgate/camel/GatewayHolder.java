package org.alarmgate.camel;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.ZoneId;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.config.Setting;
import org.alarmgate.gateway.Gateway;
import org.alarmgate.gateway.GatewayOptions;
import org.alarmgate.gateway.delivery.OutboxOptions;
import org.alarmgate.gateway.paging.Pager;
import org.alarmgate.gateway.runtime.Meters;
import org.alarmgate.gateway.site.SiteConfiguration;
import org.alarmgate.gateway.supervision.WatchLimits;
import org.alarmgate.mllp.Frame;
import org.alarmgate.mllp.Peer;
import org.alarmgate.paging.Recipient;
import org.alarmgate.policy.Mode;
import org.alarmgate.signal.Scorer;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;

/** A component's options, and the gateway that is opened from them when a route first needs it. */
final class GatewayHolder {
  Optional<Path> dataDir = Optional.empty();
  Optional<Path> configDir = Optional.empty();
  Optional<Path> shadowModel = Optional.empty();
  Optional<Path> model = Optional.empty();
  Mode mode = Mode.ANNOTATE;
  Duration deadline = Duration.ofSeconds(1);
  Clock clock = Clock.system(ZoneId.systemDefault());
  Duration pagingTimeout = Setting.pagingTimeout(Setting.PAGING_TIMEOUT.byDefault());
  String lastRecipient = Setting.PAGING_LAST_RECIPIENT.fallback();
  Duration watchDestination = Setting.watchLimit(Setting.WATCH_DESTINATION.byDefault());
  Duration watchBacklog = Setting.watchLimit(Setting.WATCH_BACKLOG.byDefault());
  Duration watchFeed = Setting.watchLimit(Setting.WATCH_FEED.byDefault());
  Duration retention = Duration.ZERO;
  Function<SiteConfiguration, Scorer> scorer = SiteConfiguration::model;
  final ClusterOptions cluster = new ClusterOptions();
  final DestinationConnections connections = new DestinationConnections();

  final Listeners listeners = new Listeners();

  /** By the consumer that serves each. */
  private final Map<Object, OutboxOptions> outboxes = new LinkedHashMap<>();

  /** The destinations that the gateway routes to. During a reload, some may have no route. */
  private final Set<String> declared = new HashSet<>();

  private boolean reloading;
  private volatile @Nullable Gateway gateway;
  private @Nullable SiteConfiguration site;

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

  private Optional<Gateway> opened() {
    return Optional.ofNullable(gateway);
  }

  Gateway gateway(CamelContext context) {
    Gateway open = gateway;
    return open != null ? open : open(context);
  }

  private synchronized Gateway open(CamelContext context) {
    Gateway open = gateway;
    if (open != null) {
      return open;
    }
    Path folder =
        dataDir.orElseThrow(
            () -> new BadInputException("the alarmgate component needs its option 'dataDir'"));

    SiteConfiguration loaded = new SiteConfiguration(configDir, model, shadowModel);
    site = loaded;
    open =
        new Gateway(
            new GatewayOptions(
                folder,
                mode,
                loaded,
                scorer.apply(loaded),
                deadline,
                new Pager.Rules(pagingTimeout, new Recipient(lastRecipient, "")),
                new WatchLimits(watchDestination, watchBacklog, watchFeed),
                retention,
                clock,
                new Meters(registry(context))),
            cluster.topology(context, folder));
    outboxes().stream().map(OutboxOptions::destination).forEach(open::declare);
    try {
      open.start();
    } catch (RuntimeException e) {
      open.close();
      throw e;
    }
    context.getRegistry().bind("alarmgate.gateway", open);
    gateway = open;
    return open;
  }

  Optional<String> problem() {
    Gateway open = gateway;
    return open == null ? Optional.of("starting") : open.problem();
  }

  synchronized void close() {
    Gateway open = gateway;
    gateway = null;
    if (open != null) {
      open.close();
    }
    if (site != null) {
      site.close();
      site = null;
    }
  }

  private static MeterRegistry registry(CamelContext context) {
    return Optional.ofNullable(context.getRegistry().findSingleByType(MeterRegistry.class))
        .orElseGet(SimpleMeterRegistry::new);
  }
}
