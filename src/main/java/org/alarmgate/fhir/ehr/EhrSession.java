package org.alarmgate.fhir.ehr;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.DeliveryException.Failure;
import org.alarmgate.fhir.Document;
import org.alarmgate.fhir.Element;

/**
 * Authenticated requests to a FHIR base, and what their answers mean. Errors' messages quote
 * neither credentials nor the server's answer, which may hold patient data (S11). Thread-safe.
 */
final class EhrSession {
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

  /** A full CapabilityStatement has a few megabytes. */
  private static final int MAX_READ_BYTES = 16 << 20;

  private final EhrHttp http;
  private final EhrAuth auth;

  EhrSession(EhrHttp http, EhrAuth auth) {
    this.http = http;
    this.auth = auth;
  }

  /**
   * The base's own query, such as a tenant, goes with each request. {@code query} is encoded, and
   * may be empty.
   */
  URI url(String path, String query) {
    URI base = http.base();
    String all =
        Stream.of(base.getRawQuery(), query)
            .filter(part -> part != null && !part.isEmpty())
            .collect(Collectors.joining("&"));
    return path.isEmpty()
        ? base
        : base.resolve(
            base.getRawPath().replaceFirst("/$", "")
                + "/"
                + path
                + (all.isEmpty() ? "" : "?" + all));
  }

  /**
   * A search parameter that any of these values fits. Each value is given as its parts, such as a
   * system and a code.
   */
  static String parameter(String name, List<List<String>> values) {
    String escaped =
        values.stream()
            .map(
                parts ->
                    parts.stream()
                        .map(part -> part.replaceAll("[\\\\,|$]", "\\\\$0"))
                        .collect(Collectors.joining("|")))
            .collect(Collectors.joining(","));
    return name + "=" + URLEncoder.encode(escaped, UTF_8).replace("+", "%20");
  }

  /** Any answer is returned. */
  EhrHttp.Answer get(URI url) throws DeliveryException {
    return get(HttpRequest.newBuilder(url));
  }

  /** Likewise. HAPI would otherwise answer a search with what it found up to a minute ago. */
  EhrHttp.Answer getFresh(URI url) throws DeliveryException {
    return get(HttpRequest.newBuilder(url).header("Cache-Control", "no-cache"));
  }

  private EhrHttp.Answer get(HttpRequest.Builder request)
      throws DeliveryException { // Uncompressed, HAPI sends its statement in 90,000 chunks, which
    // Java's client takes 20 s to read.
    return call(request.header("Accept-Encoding", "gzip"), MAX_READ_BYTES);
  }

  /** Returns once the EHR has taken the body. {@code headers} are names and values in turn. */
  EhrHttp.Answer write(String method, URI url, byte[] body, String... headers)
      throws DeliveryException {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(url)
            .header("Content-Type", FHIR_JSON + "; charset=utf-8")
            .header("Prefer", "return=minimal")
            .method(method, HttpRequest.BodyPublishers.ofByteArray(body));
    return requireSuccess(
        call(headers.length == 0 ? request : request.headers(headers), EhrHttp.MAX_BODY_BYTES));
  }

  static EhrHttp.Answer requireSuccess(EhrHttp.Answer answer) throws DeliveryException {
    if (answer.status() / 100 != 2) {
      throw new DeliveryException(
          failure(answer), answer.summary(), answer.retryAfter(), kept(answer));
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
          kept(answer));
    }
    return answer;
  }

  /** As much of an answer as is stored and shown. */
  static String kept(EhrHttp.Answer answer) {
    return answer.body().substring(0, Math.min(answer.body().length(), EhrClient.MAX_ANSWER_CHARS));
  }

  private EhrHttp.Answer call(HttpRequest.Builder request, int maxBytes) throws DeliveryException {
    Optional<String> header = auth.header(http);
    EhrHttp.Answer answer = send(request, header, maxBytes);
    return isUnauthenticated(answer) && header.isPresent() && auth.forget(header.get())
        ? send(request, auth.header(http), maxBytes)
        : answer;
  }

  private EhrHttp.Answer send(
      HttpRequest.Builder request, Optional<String> authorization, int maxBytes)
      throws DeliveryException {
    request.setHeader("Accept", FHIR_JSON);
    authorization.ifPresent(value -> request.setHeader("Authorization", value));
    EhrHttp.Answer answer = http.send(request.build(), "the EHR", maxBytes);
    // A server may echo the request's headers in its refusal, which is stored and shown.
    return authorization
        .map(value -> answer.without(value.substring(value.indexOf(' ') + 1)))
        .orElse(answer);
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
}
