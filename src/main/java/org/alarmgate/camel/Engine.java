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
import org.alarmgate.config.PolicyFile;
import org.alarmgate.gateway.Gateway;
import org.alarmgate.ledger.Destination;
import org.alarmgate.model.OnnxScorer;
import org.alarmgate.policy.Mode;
import org.alarmgate.policy.Policy;
import org.apache.camel.CamelContext;
import org.jspecify.annotations.Nullable;

/** A component's options, and the gateway that is opened from them when a route first needs it. */
final class Engine {
  Optional<Path> dataDir = Optional.empty();
  Optional<Path> policy = Optional.empty();
  Optional<Path> model = Optional.empty();
  Mode mode = Mode.ANNOTATE;
  Duration deadline = Duration.ofSeconds(1);
  Clock clock = Clock.system(ZoneId.systemDefault());

  private final Map<String, Destination> destinations = new LinkedHashMap<>();
  private volatile @Nullable Gateway gateway;
  private @Nullable OnnxScorer scorer;

  /** Called as routes are built, so that every destination is known before the first alarm. */
  synchronized void declare(Destination destination) {
    destinations.put(destination.name(), destination);
    Gateway open = gateway;
    if (open != null) {
      open.declare(destination);
    }
  }

  synchronized Gateway gateway(CamelContext context) {
    Gateway open = gateway;
    if (open != null) {
      return open;
    }
    Path folder =
        dataDir.orElseThrow(
            () -> new BadInputException("the alarmgate component needs its option 'dataDir'"));
    Policy rules = policy.map(PolicyFile::read).orElseGet(Shipped::policy);
    MeterRegistry registry = context.getRegistry().findSingleByType(MeterRegistry.class);
    OnnxScorer loaded = model.map(OnnxScorer::load).orElseGet(Shipped::model);
    scorer = loaded;
    open =
        new Gateway(
            new Gateway.Options(
                folder,
                mode,
                rules,
                loaded,
                deadline,
                clock,
                registry == null ? new SimpleMeterRegistry() : registry));
    destinations.values().forEach(open::declare);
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
    if (scorer != null) {
      scorer.close();
      scorer = null;
    }
  }
}
