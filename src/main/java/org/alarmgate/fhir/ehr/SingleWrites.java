package org.alarmgate.fhir.ehr;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.fhir.Canonical;

/**
 * Writes a Bundle's resources one by one, for an EHR that takes no transaction or no id from a
 * client. Each is known by an identifier, so that a repeat makes no duplicate. Thread-safe.
 */
final class SingleWrites {
  /** Each refers only to those before it. The alarm comes after its strip. */
  private static final List<String> ORDER =
      List.of("Device", "DocumentReference", "Observation", "Provenance");

  private static final String SYSTEM = Canonical.identifiers("resource");

  private final EhrSession session;
  private final EhrSearch search;

  SingleWrites(EhrSession session, EhrSearch search) {
    this.session = session;
    this.search = search;
  }

  /** Whether the EHR has a way to take a type twice and keep it once. */
  static boolean isSafe(Capabilities.Type type) {
    return type.conditionalUpdate()
        || type.conditionalCreate()
        || (type.create() && type.search())
        || (type.update() && type.clientIds().orElse(false));
  }

  /**
   * Changes the Bundle in place into a batch of the requests that were made. Gives a line for each
   * answer.
   */
  String write(JsonNode bundle, Capabilities capabilities) throws DeliveryException {
    List<JsonNode> entries =
        FhirJson.all(bundle.path("entry"))
            .sorted(
                Comparator.comparing((JsonNode entry) -> ORDER.indexOf(BundleEntries.type(entry)))
                    .thenComparing(entry -> entry.path("resource").has("derivedFrom")))
            .toList();
    StringJoiner answers = new StringJoiner("\n");
    for (JsonNode entry : entries) {
      String type = BundleEntries.type(entry);
      String target =
          type
              + "/"
              + write(
                  (ObjectNode) entry,
                  type,
                  ORDER.contains(type) ? capabilities.of(type) : Capabilities.Type.ALL);
      BundleEntries.redirect(bundle, entry.path("fullUrl").asText(), target);
      answers.add(target);
    }
    ((ObjectNode) bundle).put("type", "batch").remove("meta");
    return answers.toString();
  }

  /** Gives its id in the EHR. */
  private String write(ObjectNode entry, String type, Capabilities.Type can)
      throws DeliveryException {
    ObjectNode resource = entry.withObject("/resource");
    String ownId = entry.path("fullUrl").asText().replaceFirst(".*[:/]", "");
    resource.remove("id");
    String condition = condition(resource, ownId);
    if (can.conditionalUpdate()) {
      return id(send(entry, "PUT", type, condition), type, condition, ownId);
    }
    Optional<String> known = can.search() ? find(type, condition, ownId) : Optional.empty();
    if (known.isEmpty() && (can.conditionalCreate() || (can.create() && can.search()))) {
      EhrHttp.Answer answer =
          can.conditionalCreate()
              ? send(entry, "POST", type, "", "If-None-Exist", condition)
              : send(entry, "POST", type, "");
      known = Optional.of(id(answer, type, condition, ownId));
      if (answer.status() != 200 || !can.conditionalCreate()) {
        return known.get();
      }
    }
    String id = known.orElse(ownId);
    if (can.update()) {
      resource.put("id", id);
      var unused = send(entry, "PUT", type + "/" + id, "");
    } else {
      entry.remove("request");
    }
    return id;
  }

  /**
   * The search that finds a resource again. A Provenance has no identifier, but each change of an
   * alarm has a time of its own.
   */
  private static String condition(ObjectNode resource, String ownId) {
    if (resource.path("resourceType").asText().equals("Provenance")) {
      return EhrSession.parameter(
              "target", List.of(List.of(resource.at("/target/0/reference").asText())))
          + "&"
          + EhrSession.parameter("recorded", List.of(List.of(resource.path("recorded").asText())));
    }
    if (!FhirJson.hasIdentifier(resource, SYSTEM, ownId)) {
      resource.withArray("identifier").addObject().put("system", SYSTEM).put("value", ownId);
    }
    return EhrSession.parameter("identifier", List.of(List.of(SYSTEM, ownId)));
  }

  private EhrHttp.Answer send(
      ObjectNode entry, String method, String path, String query, String... headers)
      throws DeliveryException {
    ObjectNode request =
        entry
            .putObject("request")
            .put("method", method)
            .put("url", query.isEmpty() ? path : path + "?" + query);
    if (headers.length > 0) {
      request.put("ifNoneExist", headers[1]);
    }
    return session.write(
        method, session.url(path, query), FhirJson.bytes(entry.path("resource")), headers);
  }

  private String id(EhrHttp.Answer answer, String type, String condition, String ownId)
      throws DeliveryException {
    Optional<String> id =
        FhirJson.id(type, answer.header("Location"))
            .or(() -> FhirJson.id(type, answer.header("Content-Location")))
            .or(
                () ->
                    Optional.of(answer.json())
                        .filter(body -> body.path("resourceType").asText().equals(type))
                        .flatMap(FhirJson::id));
    return (id.isPresent() ? id : find(type, condition, ownId))
        .orElseThrow(
            () ->
                new DeliveryException(
                    DeliveryException.Failure.REJECTED_TEMPORARILY,
                    answer.summary() + ", but named no id for the " + type));
  }

  private Optional<String> find(String type, String condition, String ownId)
      throws DeliveryException {
    try {
      return search.find(type, condition).stream()
          .filter(
              found -> type.equals("Provenance") || FhirJson.hasIdentifier(found, SYSTEM, ownId))
          .flatMap(found -> FhirJson.id(found).stream())
          .findFirst();
    } catch (EhrSearch.Failed e) {
      throw new DeliveryException(
          DeliveryException.Failure.REJECTED_TEMPORARILY,
          EhrSession.requireSuccess(e.answer()).summary()
              + ", but not with the result of a search");
    }
  }
}
