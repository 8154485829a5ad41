package org.alarmgate.camel;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.PatientId;
import org.alarmgate.gateway.Gateway;
import org.alarmgate.gateway.delivery.OutboxFormat;
import org.alarmgate.gateway.delivery.OutboxOptions;
import org.alarmgate.gateway.delivery.Sender;
import org.alarmgate.ledger.Destination;
import org.alarmgate.paging.Communicator;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;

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
   * Tries each receiver of an {@code alarmgate:send} without sending it an alarm.
   *
   * @param patient to look for in each EHR
   * @return whether all are fine
   */
  public static boolean checkReceivers(
      CamelContext context, Optional<PatientId> patient, Consumer<String> lines)
      throws InterruptedException {
    boolean allFine = true;
    for (SendEndpoint each :
        SendEndpoint.allIn(context).stream()
            .sorted(Comparator.comparing(SendEndpoint::address))
            .toList()) {
      List<String> found = new ArrayList<>();
      String result = "ok";
      try {
        each.check(patient, found::add);
      } catch (DeliveryException e) {
        allFine = false;
        result = "FAILED";
        found.add(String.valueOf(e.getMessage()));
      }
      lines.accept("connect:     " + result + ", " + each.address());
      found.forEach(line -> lines.accept("               " + line));
    }
    return allFine;
  }

  public static List<OutboxOptions> outboxes(CamelContext context) {
    return holder(context).outboxes();
  }

  /**
   * The receiver of an {@code alarmgate:send}: its address, and its paging system if the gateway
   * itself pages through it.
   */
  public static Map.Entry<String, Optional<Communicator>> receiver(
      CamelContext context, String uri) {
    SendEndpoint endpoint = context.getEndpoint(uri, SendEndpoint.class);
    return Map.entry(endpoint.address(), endpoint.pagingSystem());
  }

  /** Gives an exchange what it would have at the start of an outbox's route. */
  public static void begin(Exchange exchange, Sender.Attempt attempt, OutboxFormat format) {
    OutcomeHeaders.fill(exchange.getIn(), attempt, format);
  }

  /**
   * The bytes that {@code alarmgate:intake} or {@code alarmgate:send} would take from an exchange.
   */
  public static byte[] body(Exchange exchange) {
    return Body.bytes(exchange.getIn());
  }

  /**
   * Runs a change of routes, during which no listener closes and no destination misses an alarm.
   */
  public static void reload(CamelContext context, Runnable change) {
    holder(context).reload(change);
  }

  /** Only the routes know it. A destination that has since been removed counts as HL7. */
  public static OutboxOptions format(CamelContext context, String destination) {
    return holder(context).outboxes().stream()
        .filter(outbox -> outbox.destination().name().equals(destination))
        .findFirst()
        .orElseGet(
            () ->
                new OutboxOptions(
                    new Destination(destination, Destination.Role.PAGER),
                    OutboxFormat.HL7,
                    Optional.empty()));
  }

  private static GatewayHolder holder(CamelContext context) {
    return context.getComponent("alarmgate", AlarmgateComponent.class).holder();
  }
}
