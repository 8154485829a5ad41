package org.alarmgate.camel;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.input.Spelling;
import org.alarmgate.input.Value;
import org.apache.camel.support.PropertyBindingSupport;
import org.apache.camel.support.jsse.SSLContextParameters;

/** Makes the endpoint that a URI names, and refuses an option that it does not take. */
final class Endpoints {
  private static final String TLS = "sslContextParameters";

  /** Camel binds these itself, once the endpoint exists. */
  private static final Set<String> LEFT_TO_CAMEL = Set.of("exceptionHandler", "exchangePattern");

  private record Operation(Function<EndpointUri, AlarmgateEndpoint> factory, List<String> options) {
    Operation(Function<EndpointUri, AlarmgateEndpoint> factory, String... options) {
      this(factory, List.of(options));
    }
  }

  private static final Map<String, Operation> OPERATIONS =
      new TreeMap<>(
          Map.ofEntries(
              Map.entry("score", new Operation(ScoreEndpoint::new)),
              Map.entry("hold", new Operation(HoldEndpoint::new)),
              Map.entry("score-http", new Operation(ScoreHttpEndpoint::new)),
              Map.entry(
                  "listen",
                  new Operation(ListenEndpoint::new, "host", "port", "tls", "allow", TLS)),
              Map.entry(
                  "connect",
                  new Operation(
                      ConnectEndpoint::new,
                      "url",
                      "query",
                      "keepAlive",
                      "keepAliveEvery",
                      "silence",
                      "ack",
                      TLS)),
              Map.entry("intake", new Operation(IntakeEndpoint::new)),
              Map.entry(
                  "outbox",
                  new Operation(
                      OutboxEndpoint::new,
                      "role",
                      "format",
                      "unit",
                      "bed",
                      "kind",
                      "priority",
                      "otherwise",
                      "expireAfter",
                      "verdict",
                      "settings",
                      "fallbackFor",
                      "probe",
                      "template",
                      "maxLength")),
              Map.entry(
                  "send", new Operation(SendEndpoint::new, "url", "timeout", "settings", TLS)),
              Map.entry("fhir", new Operation(HttpEndpoint::new)),
              Map.entry("wctp", new Operation(HttpEndpoint::new)),
              Map.entry("camera", new Operation(CameraEndpoint::new, "url", "bed", "region")),
              Map.entry("ready", new Operation(ReadyEndpoint::new))));

  private Endpoints() {}

  /** The options of each operation. */
  static Map<String, List<String>> operations() {
    return OPERATIONS.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, each -> each.getValue().options()));
  }

  /** Takes the endpoint's own options out of {@code parameters}. */
  static AlarmgateEndpoint create(
      String uri, AlarmgateComponent component, String path, Map<String, Object> parameters) {
    String[] parts = path.startsWith("outbox:") ? path.split(":", 2) : new String[] {path, ""};
    Operation operation = OPERATIONS.get(parts[0]);
    if (operation == null) {
      throw new BadInputException(
          Spelling.unknown("alarmgate endpoint", path, List.copyOf(OPERATIONS.keySet())));
    }
    EndpointOptions options = new EndpointOptions();
    options.setSslContextParameters(
        operation.options().contains(TLS)
            ? component.resolveAndRemoveReferenceParameter(
                parameters, TLS, SSLContextParameters.class)
            : null);
    EndpointUri parsed = new EndpointUri(uri, component, parts[0], parts[1], options);
    for (String name : List.copyOf(parameters.keySet())) {
      if (operation.options().contains(name)) {
        set(
            parsed,
            name,
            String.valueOf(parameters.remove(name)).replaceFirst("^RAW[({](.*)[)}]$", "$1"));
      } else if (!LEFT_TO_CAMEL.contains(name)) {
        throw new BadInputException(
            "alarmgate:"
                + path
                + ": "
                + (operation.options().isEmpty()
                    ? "takes no options"
                    : Spelling.unknown("option", name, operation.options())));
      }
    }
    return operation.factory().apply(parsed);
  }

  /** As plain text: a unit such as {@code #3} is no reference to a bean. */
  private static void set(EndpointUri uri, String name, String text) {
    Value value = uri.value(name, text);
    switch (name) {
      case "port" -> uri.options().setPort(value.integer(0, 65_535));
      case "otherwise" -> uri.options().setOtherwise(value.flag());
      case "ack" -> uri.options().setAck(value.flag());
      default ->
          PropertyBindingSupport.build()
              .withPlaceholder(false)
              .withReference(false)
              .withMandatory(true)
              .withCamelContext(uri.component().getCamelContext())
              .withTarget(uri.options())
              .withProperty(name, text)
              .bind();
    }
  }
}
