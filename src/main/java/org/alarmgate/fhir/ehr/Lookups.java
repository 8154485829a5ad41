package org.alarmgate.fhir.ehr;

import ca.uhn.fhir.parser.DataFormatException;
import com.fasterxml.jackson.databind.JsonNode;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.alarmgate.alarm.DeliveryException;
import org.hl7.fhir.r4.model.DateTimeType;

/** Finds an EHR's own Patient, Encounter and Location, and never guesses. Thread-safe. */
final class Lookups {
  static final String NO_SYSTEM = "the identifier's system is unknown; set identifier-systems";
  static final String FORBIDDEN = "the gateway may not search";
  static final String FAILED = "the search failed";

  /** A merge or a discharge shows after this long at most. */
  private static final Duration FOUND = Duration.ofSeconds(30);

  private static final Duration NOT_FOUND = Duration.ofSeconds(3);

  /** Beds do not come and go. */
  private static final Duration LOCATION = Duration.ofMinutes(10);

  private static final int MAX_CACHED = 10_000;
  private static final int MAX_MERGES = 5;

  /** A patient is often registered a while after being put on a monitor. */
  private static final Duration REGISTRATION = Duration.ofHours(6);

  /**
   * What a lookup gave.
   *
   * @param ids the one to refer to, and then those of patients that were merged into it; empty if
   *     there is not exactly one
   * @param cause why there is not; else empty
   */
  record Match(List<String> ids, String cause) {
    static Match none(String cause) {
      return new Match(List.of(), cause);
    }

    Optional<String> id() {
      return ids.stream().findFirst();
    }
  }

  @FunctionalInterface
  private interface Lookup {
    Match run() throws DeliveryException, EhrSearch.Failed;
  }

  private record Cached(Match match, Instant at, Instant until) {}

  private final EhrSearch search;
  private final Clock clock;
  private final Map<List<Object>, Cached> cache = new ConcurrentHashMap<>();

  Lookups(EhrSearch search, Clock clock) {
    this.search = search;
    this.clock = clock;
  }

  Match patient(String system, String value) throws DeliveryException {
    return system.isEmpty()
        ? Match.none(NO_SYSTEM)
        : cached(
            List.of("Patient", system, value), FOUND, NOT_FOUND, () -> findPatient(system, value));
  }

  /**
   * The one with the visit's number, or else the patient's one in progress.
   *
   * @param visit an Identifier, or a missing node
   * @param alarmAt an encounter that began long after this is a later stay
   */
  Match encounter(Match patient, JsonNode visit, Instant alarmAt) throws DeliveryException {
    Instant latestStart = alarmAt.plus(REGISTRATION).truncatedTo(ChronoUnit.HOURS);
    return cached(
        List.of("Encounter", patient, visit.toString(), latestStart),
        FOUND,
        NOT_FOUND,
        () ->
            findEncounter(
                patient.ids(),
                visit.path("system").asText(),
                visit.path("value").asText(),
                latestStart));
  }

  /**
   * By its identifier, or else its name: the unit, room and bed, joined in one of the usual ways.
   */
  Match location(List<String> parts) throws DeliveryException {
    List<String> named = parts.stream().filter(part -> !part.isEmpty()).toList();
    Set<String> names =
        new TreeSet<>(
            List.of(String.join("^", parts), String.join("-", named), String.join(" ", named)));
    List<List<String>> values = names.stream().map(List::of).toList();
    return cached(
        List.of("Location", parts),
        LOCATION,
        LOCATION,
        () -> {
          List<JsonNode> found =
              search.find("Location", EhrSession.parameter("identifier", values)).stream()
                  .filter(
                      each ->
                          names.stream().anyMatch(name -> FhirJson.hasIdentifier(each, "", name)))
                  .toList();
          return one(
              "Location",
              found.isEmpty()
                  ? search.find("Location", EhrSession.parameter("name:exact", values)).stream()
                      .filter(each -> names.contains(each.path("name").asText()))
                      .toList()
                  : found);
        });
  }

  /** What was found may be gone, if the EHR has refused a reference to it. */
  void forget() {
    cache.clear();
  }

  private Match findPatient(String system, String value)
      throws DeliveryException, EhrSearch.Failed {
    Map<String, JsonNode> survivors = new LinkedHashMap<>();
    Set<String> merged = new LinkedHashSet<>();
    for (JsonNode found :
        search.find(
            "Patient", EhrSession.parameter("identifier", List.of(List.of(system, value))))) {
      if (!FhirJson.hasIdentifier(found, system, value)) {
        continue;
      }
      JsonNode patient = found;
      for (int hops = 0; !successors(patient).isEmpty(); hops++) {
        List<String> next = successors(patient);
        if (next.size() > 1 || hops == MAX_MERGES || next.get(0).isEmpty()) {
          return Match.none("the Patient is merged into no single other");
        }
        FhirJson.id(patient).ifPresent(merged::add);
        patient = search.read("Patient", next.get(0));
      }
      survivors.put(patient.path("id").asText(), patient);
    }
    List<JsonNode> active =
        survivors.values().stream()
            .filter(patient -> patient.path("active").asBoolean(true))
            .toList();
    Match match = one("Patient", active.isEmpty() ? List.copyOf(survivors.values()) : active);
    return match.ids().isEmpty()
        ? match
        : new Match(Stream.concat(match.ids().stream(), merged.stream()).toList(), "");
  }

  /**
   * The ids of the Patients that have replaced one; an empty id for a link that cannot be followed.
   */
  private static List<String> successors(JsonNode patient) {
    return FhirJson.all(patient.path("link"))
        .filter(link -> link.path("type").asText().equals("replaced-by"))
        .map(link -> FhirJson.id("Patient", link.at("/other/reference").asText()).orElse(""))
        .distinct()
        .toList();
  }

  private Match findEncounter(
      List<String> patientIds, String system, String number, Instant latestStart)
      throws DeliveryException, EhrSearch.Failed {
    if (!number.isEmpty()) {
      List<JsonNode> numbered =
          encounters(
                  patientIds,
                  EhrSession.parameter(
                      "identifier",
                      List.of(system.isEmpty() ? List.of(number) : List.of(system, number))))
              .filter(each -> FhirJson.hasIdentifier(each, system, number))
              .toList();
      if (!numbered.isEmpty()) {
        return one("Encounter", numbered);
      }
    }
    return one(
        "Encounter",
        encounters(patientIds, "status=in-progress")
            .filter(
                each ->
                    each.path("status").asText().equals("in-progress")
                        && !beginsAfter(each, latestStart))
            // One with another number from the same issuer is another visit.
            .filter(
                each ->
                    system.isEmpty()
                        || FhirJson.all(each.path("identifier"))
                            .noneMatch(id -> id.path("system").asText().equals(system)))
            .toList());
  }

  private Stream<JsonNode> encounters(List<String> patientIds, String parameter)
      throws DeliveryException, EhrSearch.Failed {
    List<JsonNode> all = new ArrayList<>();
    for (String id : patientIds) {
      search.find("Encounter", "patient=" + id, parameter).stream()
          .filter(
              each ->
                  FhirJson.id("Patient", each.at("/subject/reference").asText())
                      .equals(Optional.of(id)))
          .forEach(all::add);
    }
    return all.stream()
        .filter(
            each ->
                !Set.of("entered-in-error", "cancelled").contains(each.path("status").asText()));
  }

  private static boolean beginsAfter(JsonNode encounter, Instant time) {
    try {
      String start = encounter.at("/period/start").asText();
      return !start.isEmpty() && new DateTimeType(start).getValue().toInstant().isAfter(time);
    } catch (DataFormatException | IllegalArgumentException e) {
      return false;
    }
  }

  private static Match one(String type, List<JsonNode> found) {
    List<String> ids =
        found.stream().flatMap(each -> FhirJson.id(each).stream()).distinct().toList();
    return ids.size() == 1
        ? new Match(ids, "")
        : Match.none(ids.isEmpty() ? "no " + type + " matches" : "several " + type + "s match");
  }

  private Match cached(List<Object> key, Duration ifFound, Duration ifNot, Lookup lookup)
      throws DeliveryException {
    Instant now = clock.instant();
    Cached known = cache.get(key);
    if (known != null && !now.isBefore(known.at()) && now.isBefore(known.until())) {
      return known.match();
    }
    Match match;
    try {
      match = lookup.run();
    } catch (EhrSearch.Failed e) {
      match =
          Match.none(e.answer().status() == 401 || e.answer().status() == 403 ? FORBIDDEN : FAILED);
    } catch (DeliveryException e) {
      // A slow search must not keep the alarm out of the EHR. It is linked later.
      if (e.failure() == DeliveryException.Failure.UNREACHABLE
          || Thread.currentThread().isInterrupted()) {
        throw e;
      }
      match = Match.none(FAILED);
    }
    if (cache.size() >= MAX_CACHED) {
      cache.clear();
    }
    cache.put(
        key, new Cached(match, now, clock.instant().plus(match.ids().isEmpty() ? ifNot : ifFound)));
    return match;
  }
}
