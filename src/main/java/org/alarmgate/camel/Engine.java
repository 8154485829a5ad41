package org.alarmgate.camel;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.config.Setting;
import org.alarmgate.gateway.Gateway;
import org.alarmgate.gateway.Pager;
import org.alarmgate.gateway.Site;
import org.alarmgate.ledger.Destination;
import org.alarmgate.paging.Recipient;
import org.alarmgate.policy.Mode;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;

/** A component's options, and the gateway that is opened from them when a route first needs it. */
final class Engine {
  Optional<Path> dataDir = Optional.empty();
  Optional<Path> configDir = Optional.empty();
  Optional<Path> shadowModel = Optional.empty();
  Optional<Path> model = Optional.empty();
  Mode mode = Mode.ANNOTATE;
  Duration deadline = Duration.ofSeconds(1);
  Clock clock = Clock.system(ZoneId.systemDefault());
  Duration pagingTimeout = Setting.pagingTimeout(Setting.PAGING_TIMEOUT.byDefault());
  String lastRecipient = Setting.PAGING_LAST_RECIPIENT.fallback();
  Duration watchDestination = Setting.patience(Setting.WATCH_DESTINATION.byDefault());
  Duration watchBacklog = Setting.patience(Setting.WATCH_BACKLOG.byDefault());
  Duration watchFeed = Setting.patience(Setting.WATCH_FEED.byDefault());
  Duration retention = Duration.ZERO;
  final ClusterOptions cluster = new ClusterOptions();
  final Links links = new Links();

  private final Map<String, Destination> destinations = new LinkedHashMap<>();
  private volatile @Nullable Gateway gateway;
  private @Nullable Site site;

  /** Called as routes are built, so that every destination is known before the first alarm. */
  synchronized void declare(Destination destination) {
    destinations.put(destination.name(), destination);
    Gateway open = gateway;
    if (open != null) {
      open.declare(destination);
    }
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

    Site loaded = new Site(configDir, model, shadowModel);
    site = loaded;
    open =
        new Gateway(
            new Gateway.Options(
                folder,
                mode,
                loaded,
                deadline,
                new Pager.Rules(pagingTimeout, new Recipient(lastRecipient, "")),
                new Gateway.Patience(watchDestination, watchBacklog, watchFeed),
                retention,
                bean(context, Gateway.Interposer.class).orElse(scorer -> scorer),
                bean(context, Clock.class).map(own -> own.withZone(clock.getZone())).orElse(clock),
                bean(context, MeterRegistry.class).orElseGet(SimpleMeterRegistry::new),
                cluster.open(context)));
    destinations.values().forEach(open::declare);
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

  private static <T> Optional<T> bean(CamelContext context, Class<T> type) {
    return Optional.ofNullable(context.getRegistry().findSingleByType(type));
  }
}
