package org.alarmgate.camel;

import java.util.Collection;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.Route;
import org.apache.camel.spi.ShutdownPrepared;
import org.apache.camel.support.ExchangeHelper;
import org.apache.camel.support.LifecycleStrategySupport;
import org.apache.camel.support.service.ServiceSupport;

/**
 * Ends the steps' holds when a route that uses them begins to stop. Camel tells a producer only
 * after it has waited for the exchanges in flight, which is too late. Thread-safe.
 */
final class RouteStopListener extends LifecycleStrategySupport {
  static final String STOPPING = "its route is stopping";

  private final Runnable releaseHolds;
  private final Set<String> using = ConcurrentHashMap.newKeySet();
  private final Set<String> stopping = ConcurrentHashMap.newKeySet();

  RouteStopListener(Runnable releaseHolds) {
    this.releaseHolds = releaseHolds;
  }

  synchronized void install(CamelContext context) {
    if (!context.getLifecycleStrategies().contains(this)) {
      context.addLifecycleStrategy(this);
      onRoutesAdd(context.getRoutes());
    }
  }

  void noteUse(Exchange exchange) {
    routesOf(exchange).forEach(using::add);
  }

  boolean isStopping(Exchange exchange) {
    return routesOf(exchange).anyMatch(stopping::contains);
  }

  /** Also each time that a route is started again. */
  @Override
  public void onRoutesAdd(Collection<Route> routes) {
    for (Route route : routes) {
      stopping.remove(route.getId());
      route.addService(new Notice(route.getId()));
    }
  }

  private static Stream<String> routesOf(Exchange exchange) {
    return Stream.of(exchange.getFromRouteId(), ExchangeHelper.getAtRouteId(exchange))
        .filter(Objects::nonNull);
  }

  /** A route's own services hear of its stop before the wait. */
  private final class Notice extends ServiceSupport implements ShutdownPrepared {
    private final String routeId;

    Notice(String routeId) {
      this.routeId = routeId;
    }

    @Override
    public void prepareShutdown(boolean suspendOnly, boolean forced) {
      if (!suspendOnly) {
        stopping.add(routeId);
      }
      if (using.contains(routeId)) {
        releaseHolds.run();
      }
    }
  }
}
