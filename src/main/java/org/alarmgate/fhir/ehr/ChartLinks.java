package org.alarmgate.fhir.ehr;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.fhir.Canonical;

/**
 * Makes a Bundle's references by identifier into references to the EHR's own resources.
 * Thread-safe.
 */
final class ChartLinks {
  /**
   * What became of one Bundle.
   *
   * @param gained whether it refers to a Patient or an Encounter that it did not before
   * @param cause why it lacks one of those; else empty
   */
  record Result(boolean gained, String cause) {}

  private final Lookups lookups;
  private final EhrOptions options;

  ChartLinks(Lookups lookups, EhrOptions options) {
    this.lookups = lookups;
    this.options = options;
  }

  /** The resources of a Bundle that are about its patient. */
  static List<ObjectNode> aboutPatient(JsonNode bundle) {
    List<ObjectNode> all =
        Stream.of("Observation", "DocumentReference")
            .flatMap(type -> FhirJson.resources(bundle, type).stream())
            .filter(resource -> resource.at("/subject/identifier").isObject())
            .toList();
    // A route may have added resources about someone else.
    return all.stream()
        .filter(resource -> resource.path("subject").equals(all.get(0).path("subject")))
        .toList();
  }

  /** The identifier of a resource's visit; a missing node if it has none. */
  static JsonNode visit(JsonNode resource) {
    return resource.has("context")
        ? resource.at("/context/encounter/0/identifier")
        : resource.at("/encounter/identifier");
  }

  /** Changes the Bundle in place. A reference that it has already stays. */
  Result link(JsonNode bundle, Capabilities capabilities) throws DeliveryException {
    List<ObjectNode> resources = aboutPatient(bundle);
    for (ObjectNode resource : resources) {
      addSystem(resource.at("/subject/identifier"));
    }
    if (resources.isEmpty() || !options.lookup()) {
      return new Result(false, "");
    }
    JsonNode first = resources.get(0);
    JsonNode identifier = first.at("/subject/identifier");
    Lookups.Match patient =
        lookups.patient(identifier.path("system").asText(), identifier.path("value").asText());
    if (patient.id().isEmpty()) {
      return new Result(false, patient.cause());
    }
    boolean gained = false;
    for (ObjectNode resource : resources) {
      gained |= refer(resource.withObject("/subject"), "Patient/" + patient.id().get());
    }
    if (capabilities.of("Location").search()) {
      linkLocation(bundle);
    }
    if (!capabilities.of("Encounter").search()) {
      return new Result(gained, "");
    }
    Lookups.Match encounter = lookups.encounter(patient, visit(first), recordedAt(first));
    if (encounter.id().isPresent()) {
      for (ObjectNode resource : resources) {
        gained |=
            refer(
                resource.withObject(
                    resource.has("context") ? "/context/encounter/0" : "/encounter"),
                "Encounter/" + encounter.id().get());
      }
    }
    return new Result(gained, encounter.cause());
  }

  /** The system of a patient's identifier. The site's word goes before the monitor's. */
  String system(String authority, String given) {
    return authority.isEmpty() && !given.isEmpty()
        ? given
        : options.systems().getOrDefault(authority, given);
  }

  private void addSystem(JsonNode identifier) {
    String system =
        system(identifier.at("/assigner/display").asText(), identifier.path("system").asText());
    if (!system.isEmpty()) {
      ((ObjectNode) identifier).put("system", system);
    }
  }

  private void linkLocation(JsonNode bundle) throws DeliveryException {
    Optional<JsonNode> bed =
        FhirJson.resources(bundle, "Observation").stream()
            .flatMap(resource -> extension(resource, Canonical.structure("bed")).stream())
            .findFirst();
    if (bed.isEmpty() || extension(bed.get(), "location").isPresent()) {
      return;
    }
    List<String> parts =
        Stream.of("unit", "room", "bed")
            .map(
                name ->
                    extension(bed.get(), name)
                        .map(part -> part.path("valueString").asText())
                        .orElse(""))
            .toList();
    lookups
        .location(parts)
        .id()
        .ifPresent(
            id -> {
              ((ObjectNode) bed.get())
                  .withArray("extension")
                  .addObject()
                  .put("url", "location")
                  .putObject("valueReference")
                  .put("reference", "Location/" + id);
              FhirJson.resources(bundle, "Provenance")
                  .forEach(
                      provenance -> refer(provenance.withObject("/location"), "Location/" + id));
            });
  }

  private static Optional<JsonNode> extension(JsonNode holder, String url) {
    return FhirJson.all(holder.path("extension"))
        .filter(each -> each.path("url").asText().equals(url))
        .findFirst();
  }

  /** On the gateway's clock, since a monitor's can be years out. */
  private static Instant recordedAt(JsonNode resource) {
    try {
      return OffsetDateTime.parse(
              resource.path(resource.has("issued") ? "issued" : "date").asText())
          .toInstant();
    } catch (DateTimeParseException e) {
      return Instant.EPOCH;
    }
  }

  private static boolean refer(ObjectNode reference, String target) {
    return reference.putIfAbsent("reference", TextNode.valueOf(target)) == null;
  }
}
