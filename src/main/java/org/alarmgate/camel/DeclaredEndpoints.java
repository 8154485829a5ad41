package org.alarmgate.camel;

import java.util.List;
import java.util.Optional;
import org.alarmgate.gateway.Gateway;
import org.alarmgate.gateway.delivery.OutboxFormat;
import org.alarmgate.gateway.delivery.OutboxOptions;
import org.alarmgate.ledger.Destination;
import org.apache.camel.CamelContext;

/**
 * What the routes of a context make of the component. For the stand-alone gateway and Spring Boot;
 * internal.
 */
public final class DeclaredEndpoints {
  private DeclaredEndpoints() {}

  /** Empty until the routes have started, and with no data folder. */
  public static Optional<Gateway> gateway(CamelContext context) {
    return holder(context).opened();
  }

  /** Why alarms cannot be taken, if they cannot. */
  public static Optional<String> problem(CamelContext context) {
    return holder(context).problem();
  }

  /** Whether any endpoint scores alarms that its caller delivers. */
  public static boolean hasScoring(CamelContext context) {
    return context.getEndpoints().stream()
        .anyMatch(
            endpoint -> endpoint instanceof ScoreEndpoint || endpoint instanceof ScoreHttpEndpoint);
  }

  /** Whether any endpoint takes alarms in for the gateway to deliver. */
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

  /** Only the routes know it. A destination that has since been removed counts as HL7. */
  public static OutboxFormat format(CamelContext context, String destination) {
    return holder(context).outboxes().stream()
        .filter(outbox -> outbox.destination().name().equals(destination))
        .map(OutboxOptions::format)
        .findFirst()
        .orElse(OutboxFormat.HL7);
  }

  private static GatewayHolder holder(CamelContext context) {
    return context.getComponent("alarmgate", AlarmgateComponent.class).holder();
  }
}
