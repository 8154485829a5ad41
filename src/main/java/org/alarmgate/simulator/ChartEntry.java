package org.alarmgate.simulator;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.time.Duration;
import java.util.OptionalDouble;

/**
 * What the EHR reads in an alarm's Bundle. A part that the Bundle lacks is empty.
 *
 * @param channels how many channels the alarm's strip has
 */
public record ChartEntry(
    String bed,
    String phase,
    String verdict,
    OptionalDouble probability,
    String reason,
    String action,
    Duration held,
    int channels) {

  public static ChartEntry of(JsonNode bundle) {
    JsonNode alarm = bundle.at("/entry/0/resource");
    JsonNode probability = component(alarm, "probability").at("/valueQuantity/value");
    return new ChartEntry(
        alarm.path("extension").findParents("valueString").stream()
            .filter(part -> part.path("url").asText().equals("bed"))
            .map(part -> part.path("valueString").asText())
            .findFirst()
            .orElse(""),
        code(alarm, "phase"),
        code(alarm, "verdict"),
        probability.isNumber() ? OptionalDouble.of(probability.asDouble()) : OptionalDouble.empty(),
        component(alarm, "reason").path("valueString").asText(),
        code(alarm, "action"),
        Duration.ofMillis(component(alarm, "held").at("/valueQuantity/value").asLong()),
        alarm.path("derivedFrom").size());
  }

  private static String code(JsonNode alarm, String name) {
    return component(alarm, name).at("/valueCodeableConcept/coding/0/code").asText();
  }

  private static JsonNode component(JsonNode alarm, String name) {
    for (JsonNode component : alarm.path("component")) {
      if (component.at("/code/coding/0/code").asText().equals(name)) {
        return component;
      }
    }
    return JsonNodeFactory.instance.missingNode();
  }
}
