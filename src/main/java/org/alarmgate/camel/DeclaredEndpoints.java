package org.alarmgate.camel;

import java.util.List;
import java.util.Optional;
import org.alarmgate.gateway.delivery.OutboxFormat;
import org.alarmgate.gateway.delivery.OutboxOptions;
import org.alarmgate.ledger.Destination;
import org.apache.camel.CamelContext;

/** What the routes of a context make of the component. For the stand-alone gateway; internal. */
public final class DeclaredEndpoints {
  private DeclaredEndpoints() {}

  /** Whether any endpoint takes alarms in. */
  public static boolean hasIntake(CamelContext context) {
    return context.getEndpoints().stream()
        .anyMatch(
            endpoint ->
                endpoint instanceof IntakeEndpoint
                    || (endpoint instanceof HttpEndpoint http && http.isFhir()));
  }

  public static List<Destination> destinations(CamelContext context) {
    return holder(context).outboxes().stream().map(OutboxOptions::destination).toList();
  }

  /**
   * Runs a change of routes, during which no listener closes and no destination misses an alarm.
   */
  public static void reload(CamelContext context, Runnable change) {
    holder(context).reload(change);
  }

  public static Optional<OutboxFormat> format(CamelContext context, String destination) {
    return holder(context).outboxes().stream()
        .filter(outbox -> outbox.destination().name().equals(destination))
        .map(OutboxOptions::format)
        .findFirst();
  }

  private static GatewayHolder holder(CamelContext context) {
    return context.getComponent("alarmgate", AlarmgateComponent.class).holder();
  }
}
