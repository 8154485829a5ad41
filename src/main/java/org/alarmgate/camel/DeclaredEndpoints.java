package org.alarmgate.camel;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.alarmgate.gateway.delivery.OutboxFormat;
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
    return outboxes(context).map(OutboxEndpoint::destination).toList();
  }

  public static Optional<OutboxFormat> format(CamelContext context, String destination) {
    return outboxes(context)
        .filter(outbox -> outbox.destination().name().equals(destination))
        .map(OutboxEndpoint::format)
        .findFirst();
  }

  private static Stream<OutboxEndpoint> outboxes(CamelContext context) {
    return context.getEndpoints().stream()
        .filter(OutboxEndpoint.class::isInstance)
        .map(OutboxEndpoint.class::cast);
  }
}
