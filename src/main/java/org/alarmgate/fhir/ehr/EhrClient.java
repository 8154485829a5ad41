package org.alarmgate.fhir.ehr;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.net.URI;
import java.net.http.HttpClient;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.PatientId;
import org.alarmgate.alarm.Receipt;
import org.alarmgate.fhir.Canonical;
import org.jspecify.annotations.Nullable;

/**
 * Files each Bundle in an EHR: in its patient's chart, and in a way that the EHR takes.
 * Thread-safe.
 */
public final class EhrClient implements AutoCloseable {
  static final int MAX_ANSWER_CHARS = 16_384;

  private static final Duration CAPABILITIES_LIFE = Duration.ofMinutes(10);

  /** Statuses after which the server may well have a CapabilityStatement, once it is up. */
  private static final Set<Integer> DOWN = Set.of(408, 429, 502, 503, 504);

  private record Known(Capabilities capabilities, Instant at) {}

  private final EhrHttp http;
  private final EhrAuth auth;
  private final EhrOptions options;
  private final Clock clock;
  private final EhrSession session;
  private final EhrSearch search;
  private final Lookups lookups;
  private final ChartLinks links;
  private volatile @Nullable Known known;

  /**
   * Opens no connection yet.
   *
   * @param timeout for one whole HTTP call, from connecting to the end of the answer's body
   * @param client has been given its TLS context
   */
  public EhrClient(
      URI base,
      Duration timeout,
      EhrAuth auth,
      EhrOptions options,
      Clock clock,
      HttpClient.Builder client) {
    this.http = new EhrHttp(base, timeout, clock, client);
    this.auth = auth;
    this.options = options;
    this.clock = clock;
    this.session = new EhrSession(http, auth);
    this.search = new EhrSearch(session);
    this.lookups = new Lookups(search, clock);
    this.links = new ChartLinks(lookups, options);
  }

  /**
   * Returns once the EHR has taken the Bundle. Any other body is posted as it is. An interrupt ends
   * the call and stays set.
   */
  public Receipt post(byte[] body) throws DeliveryException {
    JsonNode bundle = FhirJson.parse(body);
    if (options.equals(EhrOptions.AS_GIVEN)
        || !bundle.path("type").asText().equals("transaction")
        || FhirJson.resources(bundle, "Observation").isEmpty()) {
      return new Receipt(body, postToBase(body));
    }
    return write(bundle, links.link(bundle, capabilities()).cause(), body);
  }

  /**
   * Writes once more what was sent for a {@link Receipt.Unlinked}, if its patient or encounter has
   * been found since. Empty if not, or if it was sent to another EHR.
   */
  public Optional<Receipt> relink(String key, byte[] sent) throws DeliveryException {
    if (!key.startsWith(keyPrefix())) {
      return Optional.empty();
    }
    JsonNode bundle = FhirJson.parse(sent);
    ChartLinks.Result linked = links.link(bundle, capabilities());
    return linked.gained() ? Optional.of(write(bundle, linked.cause(), sent)) : Optional.empty();
  }

  /**
   * What a check before go-live can learn without writing: a line for sign-in, for the server, and
   * for the patient if one is given.
   *
   * @throws DeliveryException if no alarm would get through, or that patient is not found
   */
  public void check(Optional<PatientId> patient, Consumer<String> lines) throws DeliveryException {
    boolean signsIn = auth.header(http).isPresent();
    // A CapabilityStatement is public, and so proves nothing about the credentials.
    EhrHttp.Answer tried =
        session.get(
            session.url(
                "Observation",
                EhrSession.parameter(
                    "identifier", List.of(List.of(Canonical.identifiers("alarm"), "check")))));
    if (tried.status() == 401) {
      throw new DeliveryException(
          DeliveryException.Failure.UNREACHABLE, "sign-in is refused: " + tried.summary());
    }
    lines.accept(signsIn ? "sign-in: accepted" : "sign-in: none is asked for");
    Capabilities capabilities = capabilities();
    lines.accept(
        "server: "
            + (capabilities.software().isEmpty()
                ? "it gave no CapabilityStatement, and is taken to allow all"
                : capabilities.software()));
    Set<String> types = resources(capabilities);
    lines.accept(
        "writes: "
            + EhrOptions.RESOURCES.stream()
                .filter(types::contains)
                .collect(Collectors.joining(", "))
            + (isSingle(capabilities) ? ", one by one" : ", in a transaction"));
    if (patient.isPresent()) {
      Lookups.Match match = find(patient.get());
      lines.accept(
          "patient: Patient/"
              + match
                  .id()
                  .orElseThrow(
                      () ->
                          new DeliveryException(
                              DeliveryException.Failure.REJECTED_TEMPORARILY,
                              "the patient is not found: " + match.cause())));
      Lookups.Match encounter =
          lookups.encounter(match, MissingNode.getInstance(), clock.instant());
      lines.accept(
          "encounter in progress: "
              + encounter.id().map(id -> "Encounter/" + id).orElse(encounter.cause()));
    }
  }

  public boolean findsPatient(PatientId patient) throws DeliveryException {
    return find(patient).id().isPresent();
  }

  /** How often a search by patient finds an alarm. */
  public long countInChart(PatientId patient, UUID alarmId) throws DeliveryException {
    Optional<String> id = find(patient).id();
    String system = Canonical.identifiers("alarm");
    try {
      return id.isEmpty()
          ? 0
          : search
              .find(
                  "Observation",
                  "patient=" + id.get(),
                  EhrSession.parameter("identifier", List.of(List.of(system, alarmId.toString()))))
              .stream()
              .filter(
                  found ->
                      FhirJson.hasIdentifier(found, system, alarmId.toString())
                          && FhirJson.id("Patient", found.at("/subject/reference").asText())
                              .equals(id))
              .count();
    } catch (EhrSearch.Failed e) {
      throw new DeliveryException(
          DeliveryException.Failure.REJECTED_TEMPORARILY,
          "for the search, " + e.answer().summary());
    }
  }

  /** Ends the calls in progress. */
  @Override
  public void close() {
    http.close();
  }

  private Receipt write(JsonNode bundle, String cause, byte[] given) throws DeliveryException {
    Capabilities capabilities = capabilities();
    Optional<Receipt.Unlinked> unlinked =
        ChartLinks.aboutPatient(bundle).stream()
            .findFirst()
            .filter(resource -> !cause.isEmpty())
            .map(
                resource ->
                    new Receipt.Unlinked(
                        cause,
                        keyPrefix()
                            + digest(
                                resource.at("/subject/identifier")
                                    + " "
                                    + ChartLinks.visit(resource))));
    BundleEntries.keep(bundle, resources(capabilities));
    if (bundle.path("entry").isEmpty()) {
      throw new DeliveryException(
          DeliveryException.Failure.REJECTED_PERMANENTLY,
          "the EHR takes only documents; set its strip to pdf");
    }
    try {
      if (isSingle(capabilities) || bundle.path("type").asText().equals("batch")) {
        String answers = new SingleWrites(session, search).write(bundle, capabilities);
        return new Receipt(FhirJson.bytes(bundle), answers, unlinked);
      }
      byte[] sent = bundle.equals(FhirJson.parse(given)) ? given : FhirJson.bytes(bundle);
      return new Receipt(sent, postToBase(sent), unlinked);
    } catch (DeliveryException e) {
      // The server may have been changed, or a resource that was found may be gone.
      known = null;
      lookups.forget();
      throw e;
    }
  }

  private Lookups.Match find(PatientId patient) throws DeliveryException {
    return lookups.patient(links.system(patient.authority(), patient.system()), patient.value());
  }

  private String postToBase(byte[] body) throws DeliveryException {
    EhrHttp.Answer answer = session.write("POST", http.base(), body);
    return ("HTTP " + answer.status() + " " + EhrSession.kept(answer)).strip();
  }

  private Set<String> chosen(Capabilities capabilities) {
    return options.resources().isEmpty() ? capabilities.writable() : options.resources();
  }

  private boolean isSingle(Capabilities capabilities) {
    return options.write() == EhrOptions.Write.SINGLE
        || (options.write() == EhrOptions.Write.AUTO
            && !capabilities.takesTransactionOf(chosen(capabilities)));
  }

  private Set<String> resources(Capabilities capabilities) throws DeliveryException {
    Set<String> types =
        chosen(capabilities).stream()
            .filter(type -> !isSingle(capabilities) || SingleWrites.isSafe(capabilities.of(type)))
            .collect(Collectors.toSet());
    if (!types.contains("Observation") && !types.contains("DocumentReference")) {
      throw new DeliveryException(
          DeliveryException.Failure.UNREACHABLE,
          "by its CapabilityStatement, the EHR has no way to take an Observation or a DocumentReference without duplicates");
    }
    return types;
  }

  private Capabilities capabilities() throws DeliveryException {
    Known last = known;
    Instant now = clock.instant();
    if (last != null && Duration.between(last.at(), now).abs().compareTo(CAPABILITIES_LIFE) < 0) {
      return last.capabilities();
    }
    Capabilities read = readCapabilities();
    known = new Known(read, now);
    return read;
  }

  private Capabilities readCapabilities() throws DeliveryException {
    EhrHttp.Answer answer;
    try {
      answer = session.get(session.url("metadata", ""));
    } catch (DeliveryException e) {
      // A server that is slow to describe itself may still take alarms.
      if (e.failure() != DeliveryException.Failure.UNANSWERED
          || Thread.currentThread().isInterrupted()) {
        throw e;
      }
      return Capabilities.ASSUMED;
    }
    return Capabilities.of(
        (DOWN.contains(answer.status()) ? EhrSession.requireSuccess(answer) : answer).json());
  }

  private String keyPrefix() {
    return digest(http.base().toString()) + " ";
  }

  private static String digest(String text) {
    return UUID.nameUUIDFromBytes(text.getBytes(UTF_8)).toString();
  }
}
