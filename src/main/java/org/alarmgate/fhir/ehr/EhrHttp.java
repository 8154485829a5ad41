package org.alarmgate.fhir.ehr;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Clock;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.zip.GZIPInputStream;
import javax.net.ssl.SSLHandshakeException;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.DeliveryException.Failure;

/** HTTP calls to an EHR and its token endpoint, each bounded in time and size. Thread-safe. */
final class EhrHttp {
  static final int MAX_BODY_BYTES = 256 << 10;
  private static final ObjectMapper JSON = new ObjectMapper();

  /**
   * A complete answer.
   *
   * @param summary who answered with which status; safe to log
   * @param body its beginning, which may hold patient data
   * @param retryAfter zero unless the server asked for a pause
   */
  record Answer(int status, String summary, HttpHeaders headers, String body, Duration retryAfter) {
    JsonNode json() {
      try {
        return JSON.readTree(body);
      } catch (JsonProcessingException e) {
        return MissingNode.getInstance();
      }
    }

    Answer without(String secret) {
      return new Answer(status, summary, headers, body.replace(secret, "[secret]"), retryAfter);
    }

    String header(String name) {
      return headers.firstValue(name).orElse("");
    }

    @Override
    public String toString() {
      return summary;
    }
  }

  private final URI base;
  private final Duration timeout;
  private final Clock clock;
  private final HttpClient client;
  private final List<Future<?>> inFlight = new CopyOnWriteArrayList<>();
  private volatile boolean closed;

  EhrHttp(URI base, Duration timeout, Clock clock, HttpClient.Builder builder) {
    requireHttp(base, "the EHR's URL");
    this.base = base;
    this.timeout = timeout;
    this.clock = clock;
    this.client =
        builder
            .version(HttpClient.Version.HTTP_1_1)
            // A redirect would take the credentials and the patient's data to another server.
            .followRedirects(HttpClient.Redirect.NEVER)
            // Shorter than the call's limit, so that a dead host is told apart from a slow answer.
            .connectTimeout(timeout.dividedBy(2))
            .build();
  }

  static void requireHttp(URI url, String what) {
    String scheme = String.valueOf(url.getScheme()).toLowerCase(Locale.ROOT);
    if (!Set.of("http", "https").contains(scheme)
        || url.getHost() == null
        || url.getPort() > 65535) {
      throw new BadInputException(what + " must have the form http(s)://host[:port]/path");
    }
  }

  /** Empty for a token that no header can hold: the JDK's own refusal would quote it. */
  static Optional<String> bearer(String token) {
    return Optional.of(token.strip()).filter(t -> t.matches("[!-~]+")).map(t -> "Bearer " + t);
  }

  URI base() {
    return base;
  }

  /** An interrupt ends the call and stays set. Errors name the server as {@code what}. */
  Answer send(HttpRequest request, String what, int maxBytes) throws DeliveryException {
    URI url = request.uri();
    String name = what + " at " + url.getHost() + (url.getPort() < 0 ? "" : ":" + url.getPort());
    if (closed) {
      throw new DeliveryException(Failure.UNREACHABLE, "the client for " + name + " is closed");
    }
    ByteArrayOutputStream head = new ByteArrayOutputStream();
    // The request's own timeout stops at the headers; waiting on the future covers the body too.
    Future<HttpResponse<Void>> call =
        client.sendAsync(
            request,
            HttpResponse.BodyHandlers.ofByteArrayConsumer(
                chunk ->
                    chunk.ifPresent(
                        b -> head.write(b, 0, Math.min(b.length, maxBytes - head.size())))));
    inFlight.add(call);
    try {
      HttpResponse<Void> response = call.get(timeout.toNanos(), TimeUnit.NANOSECONDS);
      int status = response.statusCode();
      return new Answer(
          status,
          name + " answered HTTP " + status,
          response.headers(),
          text(head.toByteArray(), response.headers(), maxBytes),
          status == 429 || status == 503 ? retryAfter(response.headers()) : Duration.ZERO);
    } catch (TimeoutException e) {
      throw unanswered(name + " did not answer within " + timeout.toMillis() + " ms");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw unanswered(name + " had not answered when the call was interrupted");
    } catch (CancellationException e) {
      throw unanswered(name + " had not answered when the client was closed");
    } catch (ExecutionException e) {
      throw failure(name, Objects.requireNonNullElse(e.getCause(), e));
    } finally {
      inFlight.removeIf(other -> other == call);
      // Closes the connection of an unfinished exchange.
      call.cancel(true);
    }
  }

  /** Ends the calls in progress. Java 17's client frees its daemon threads once it is unused. */
  void close() {
    closed = true;
    inFlight.forEach(call -> call.cancel(true));
  }

  /** Empty if it cannot be unpacked. */
  private static String text(byte[] body, HttpHeaders headers, int maxBytes) {
    if (!headers.firstValue("Content-Encoding").orElse("").equalsIgnoreCase("gzip")) {
      return new String(body, UTF_8);
    }
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(body))) {
      return new String(in.readNBytes(maxBytes), UTF_8);
    } catch (IOException e) {
      return "";
    }
  }

  /** Seconds, or a date (RFC 9110 section 10.2.3). */
  private Duration retryAfter(HttpHeaders headers) {
    String value = headers.firstValue("Retry-After").orElse("").strip();
    if (value.matches("\\d{1,9}")) {
      return Duration.ofSeconds(Long.parseLong(value));
    }
    try {
      Instant until = Instant.from(DateTimeFormatter.RFC_1123_DATE_TIME.parse(value));
      Duration pause = Duration.between(clock.instant(), until);
      return pause.isNegative() ? Duration.ZERO : pause;
    } catch (DateTimeException e) {
      return Duration.ZERO;
    }
  }

  /** Names only the type of the cause: its message can quote what the server sent. */
  private static DeliveryException failure(String name, Throwable cause) {
    String type = cause.getClass().getSimpleName();
    if (cause instanceof ConnectException
        || cause instanceof HttpConnectTimeoutException
        || cause instanceof SSLHandshakeException) {
      return new DeliveryException(
          Failure.UNREACHABLE, "cannot connect to " + name + " (" + type + ")");
    }
    return unanswered(name + " gave no complete answer (" + type + ")");
  }

  private static DeliveryException unanswered(String message) {
    return new DeliveryException(Failure.UNANSWERED, message);
  }
}
