package org.alarmgate.fhir.ehr;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.alarmgate.fhir.Values;

/**
 * What an EHR's CapabilityStatement says that it takes.
 *
 * @param software its name and version; empty where it has no statement
 * @param types by resource type; empty if it says nothing of ours, and is then taken to allow all
 */
record Capabilities(String software, boolean transactions, Map<String, Type> types) {
  static final Capabilities ASSUMED = new Capabilities("", true, Map.of());

  private static final List<String> LOOKED_UP = List.of("Patient", "Encounter", "Location");

  /**
   * What may be done with one type.
   *
   * @param clientIds whether an update may create; empty where it does not say
   */
  record Type(
      boolean create,
      boolean update,
      boolean search,
      boolean conditionalCreate,
      boolean conditionalUpdate,
      Optional<Boolean> clientIds) {
    static final Type ALL = new Type(true, true, true, true, true, Optional.empty());
    static final Type NONE = new Type(false, false, false, false, false, Optional.empty());

    boolean isWritable() {
      return create || update || conditionalCreate || conditionalUpdate;
    }
  }

  static Capabilities of(JsonNode statement) {
    Optional<JsonNode> server =
        FhirJson.all(statement.path("rest"))
            .filter(rest -> !rest.path("mode").asText().equals("client"))
            .findFirst();
    if (!statement.path("resourceType").asText().equals("CapabilityStatement")
        || server.isEmpty()) {
      return ASSUMED;
    }
    Map<String, Type> types = new HashMap<>();
    for (JsonNode resource : server.get().path("resource")) {
      String type = resource.path("type").asText();
      if (EhrOptions.RESOURCES.contains(type) || LOOKED_UP.contains(type)) {
        types.put(
            type,
            new Type(
                offers(resource, "create"),
                offers(resource, "update"),
                offers(resource, "search-type"),
                resource.path("conditionalCreate").asBoolean(),
                resource.path("conditionalUpdate").asBoolean(),
                Optional.of(resource.path("updateCreate"))
                    .filter(JsonNode::isBoolean)
                    .map(JsonNode::asBoolean)));
      }
    }
    boolean transactions = offers(server.get(), "transaction");
    // A server that takes our resources only inside a transaction lists no way to write them.
    boolean listsWrites =
        EhrOptions.RESOURCES.stream()
            .anyMatch(type -> types.getOrDefault(type, Type.NONE).isWritable());
    String software =
        (statement.at("/software/name").asText("a server")
                + " "
                + statement.at("/software/version").asText())
            .strip();
    return new Capabilities(
        Values.text(software + ", FHIR " + statement.path("fhirVersion").asText()),
        transactions || !listsWrites,
        listsWrites ? Map.copyOf(types) : Map.of());
  }

  Type of(String type) {
    return types.isEmpty() ? Type.ALL : types.getOrDefault(type, Type.NONE);
  }

  /** Our transactions update each resource under an id of our own. */
  boolean takesTransactionOf(Set<String> resources) {
    return transactions
        && resources.stream()
            .map(this::of)
            .allMatch(type -> type.update && type.clientIds.orElse(true));
  }

  Set<String> writable() {
    return EhrOptions.RESOURCES.stream()
        .filter(type -> of(type).isWritable())
        .collect(Collectors.toUnmodifiableSet());
  }

  private static boolean offers(JsonNode holder, String interaction) {
    return FhirJson.all(holder.path("interaction"))
        .anyMatch(each -> each.path("code").asText().equals(interaction));
  }
}
