package org.alarmgate.fhir.ehr;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.DeliveryException.Failure;
import org.alarmgate.alarm.Receipt;
import org.alarmgate.fhir.Document;
import org.alarmgate.fhir.Element;

/**
 * Posts transaction Bundles to a FHIR base. Errors' messages quote neither credentials nor the
 * server's answer, which may hold patient data (S11). Safe to call from several threads.
 */
public final class EhrClient implements AutoCloseable {
  static final int MAX_ANSWER_CHARS = 16_384;

  /** Statuses that are about the server or our access to it, whatever the Bundle holds. */
  private static final Set<Integer> NOT_SERVING = Set.of(401, 405, 407, 408, 429, 502, 503, 504);

  /**
   * A conflict or a lock passes. A 403 or 404 may be about one patient, so it stops no other (S7).
   */
  private static final Set<Integer> PASSING = Set.of(403, 404, 409, 423, 425);

  /** FHIR's issue type {@code transient} and those under it that ask for another try. */
  private static final Set<String> TRANSIENT =
      Set.of("transient", "lock-error", "no-store", "timeout", "throttled");

  private static final String FHIR_JSON = "application/fhir+json";

  private final EhrHttp http;
  private final EhrAuth auth;

  /** For an EHR that asks for no credentials. */
  EhrClient(URI base, Duration timeout) {
    this(base, timeout, EhrAuth.none(), Clock.systemUTC());
  }

  /**
   * Opens no connection yet.
   *
   * @param timeout for one whole HTTP call, from connecting to the end of the answer's body
   */
  public EhrClient(URI base, Duration timeout, EhrAuth auth, Clock clock) {
    this(base, timeout, auth, clock, HttpClient.newBuilder());
  }

  /** Likewise, with a client that has been given its TLS context. */
  public EhrClient(
      URI base, Duration timeout, EhrAuth auth, Clock clock, HttpClient.Builder client) {
    this.http = new EhrHttp(base, timeout, clock, client);
    this.auth = auth;
  }

  /** Returns once the EHR has taken the Bundle. An interrupt ends the call and stays set. */
  public Receipt post(byte[] bundle) throws DeliveryException {
    Optional<String> header = auth.header(http);
    EhrHttp.Answer answer = send(bundle, header);
    if (isUnauthenticated(answer) && header.isPresent() && auth.forget(header.get())) {
      header = auth.header(http);
      answer = send(bundle, header);
    }
    if (answer.status() / 100 != 2) {
      throw new DeliveryException(
          failure(answer), answer.summary(), answer.retryAfter(), keep(answer.body(), header));
    }
    // A proxy's login page, which would otherwise count as delivery.
    if (answer.header("Content-Type").startsWith("text/html") && !answer.body().isBlank()) {
      throw new DeliveryException(Failure.UNREACHABLE, answer.summary() + " with a web page");
    }
    Optional<Failure> inBody = failureInBody(answer);
    if (inBody.isPresent()) {
      throw new DeliveryException(
          inBody.get(),
          answer.summary() + ", but its answer says that it failed",
          Duration.ZERO,
          keep(answer.body(), header));
    }
    return new Receipt(
        bundle, ("HTTP " + answer.status() + " " + keep(answer.body(), header)).strip());
  }

  /**
   * A server that treats a transaction as a batch answers 200, and is judged by its worst entry.
   */
  private static Optional<Failure> failureInBody(EhrHttp.Answer answer) {
    List<Element> roots = Document.parse(answer.body().getBytes(UTF_8)).roots();
    List<Integer> failed =
        roots.stream()
            .flatMap(bundle -> bundle.all("entry").stream())
            .map(entry -> entry.get("response").text("status"))
            .filter(status -> status.matches("[45]\\d\\d.*"))
            .map(status -> Integer.valueOf(status.substring(0, 3)))
            .toList();
    if (failed.stream()
        .anyMatch(
            status ->
                status / 100 == 4 && !PASSING.contains(status) && !NOT_SERVING.contains(status))) {
      return Optional.of(Failure.REJECTED_PERMANENTLY);
    }
    boolean isError =
        roots.stream()
            .flatMap(outcome -> outcome.all("issue").stream())
            .anyMatch(issue -> Set.of("fatal", "error").contains(issue.text("severity")));
    return failed.isEmpty() && !isError
        ? Optional.empty()
        : Optional.of(Failure.REJECTED_TEMPORARILY);
  }

  private EhrHttp.Answer send(byte[] bundle, Optional<String> authorization)
      throws DeliveryException {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(http.base())
            .header("Content-Type", FHIR_JSON + "; charset=utf-8")
            .header("Accept", FHIR_JSON)
            .header("Prefer", "return=minimal")
            .POST(HttpRequest.BodyPublishers.ofByteArray(bundle));
    authorization.ifPresent(value -> request.header("Authorization", value));
    return http.send(request.build(), "the EHR");
  }

  private static Failure failure(EhrHttp.Answer answer) {
    int status = answer.status();
    if (NOT_SERVING.contains(status) || isUnauthenticated(answer)) {
      return Failure.UNREACHABLE;
    }
    boolean permanent =
        status / 100 == 4 && !PASSING.contains(status) && !hasIssue(answer, TRANSIENT);
    return permanent ? Failure.REJECTED_PERMANENTLY : Failure.REJECTED_TEMPORARILY;
  }

  /** Some servers tell of an expired token under another status. */
  private static boolean isUnauthenticated(EhrHttp.Answer answer) {
    return answer.status() == 401
        || (answer.status() / 100 == 4
            && (answer.header("WWW-Authenticate").contains("invalid_token")
                || hasIssue(answer, Set.of("expired", "login"))));
  }

  private static boolean hasIssue(EhrHttp.Answer answer, Set<String> codes) {
    return Document.parse(answer.body().getBytes(UTF_8)).roots().stream()
        .flatMap(outcome -> outcome.all("issue").stream())
        .anyMatch(issue -> codes.contains(issue.text("code")));
  }

  /** The answer is stored and shown, and a server may echo the request's headers in it. */
  private static String keep(String body, Optional<String> header) {
    String clean =
        header.map(h -> body.replace(h.substring(h.indexOf(' ') + 1), "[secret]")).orElse(body);
    return clean.substring(0, Math.min(clean.length(), MAX_ANSWER_CHARS));
  }

  /** Ends the calls in progress. */
  @Override
  public void close() {
    http.close();
  }
}
