package org.alarmgate.fhir.ehr;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.DeliveryException.Failure;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EhrClientTest {
  private static final byte[] BUNDLE = "{\"patient\":\"P123\"}".getBytes(UTF_8);
  private static final Duration PATIENT = Duration.ofMinutes(5);

  private final List<String> requests = new CopyOnWriteArrayList<>();
  private HttpServer server;

  private EhrClient clientOf(Duration timeout, HttpHandler handler) throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          requests.add(
              String.join(
                  " ",
                  exchange.getRequestMethod(),
                  exchange.getRequestURI().toString(),
                  exchange.getRequestHeaders().getFirst("Content-Type"),
                  new String(exchange.getRequestBody().readAllBytes(), UTF_8)));
          handler.handle(exchange);
        });
    server.start();
    int port = server.getAddress().getPort();
    return new EhrClient(
        URI.create("http://user:secret@127.0.0.1:" + port + "/fhir"),
        timeout,
        EhrAuth.none(),
        EhrOptions.AS_GIVEN,
        Clock.fixed(Instant.EPOCH, ZoneOffset.UTC),
        HttpClient.newBuilder());
  }

  private static HttpHandler answering(int status) {
    return exchange -> {
      exchange.getResponseHeaders().add("Location", "/elsewhere");
      exchange.sendResponseHeaders(status, BUNDLE.length);
      exchange.getResponseBody().write(BUNDLE);
      exchange.close();
    };
  }

  private static Failure failureOf(EhrClient client) {
    Throwable thrown = catchThrowable(() -> client.post(BUNDLE));
    assertThat(thrown)
        .isInstanceOf(DeliveryException.class)
        .hasMessageNotContainingAny("secret", "user", "P123")
        .hasNoCause();
    return ((DeliveryException) thrown).failure();
  }

  @AfterEach
  void stop() {
    if (server != null) {
      server.stop(0);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {200, 201, 202})
  void postsTheBundleToTheBase(int status) throws Exception {
    try (EhrClient client = clientOf(PATIENT, answering(status))) {
      client.post(BUNDLE);
    }
    assertThat(requests)
        .containsExactly("POST /fhir application/fhir+json; charset=utf-8 {\"patient\":\"P123\"}");
  }

  @ParameterizedTest
  @ValueSource(ints = {401, 405, 408, 429, 502, 503, 504})
  void aServerThatIsNotServingIsUnreachable(int status) throws IOException {
    assertThat(failureOf(clientOf(PATIENT, answering(status)))).isEqualTo(Failure.UNREACHABLE);
  }

  @ParameterizedTest
  @ValueSource(ints = {302, 307, 403, 404, 409, 500})
  void otherStatusesRejectAndNoRedirectIsFollowed(int status) throws IOException {
    assertThat(failureOf(clientOf(PATIENT, answering(status))))
        .isEqualTo(Failure.REJECTED_TEMPORARILY);
    assertThat(requests).hasSize(1);
  }

  private static HttpHandler answering(int status, String header, String value, String body) {
    return exchange -> {
      exchange.getResponseHeaders().add(header, value);
      exchange.sendResponseHeaders(status, 0);
      exchange.getResponseBody().write(body.getBytes(UTF_8));
      exchange.close();
    };
  }

  @ParameterizedTest
  @CsvSource({
    "400, invalid, REJECTED_PERMANENTLY",
    "413, too-long, REJECTED_PERMANENTLY",
    "422, business-rule, REJECTED_PERMANENTLY",
    "400, throttled, REJECTED_TEMPORARILY",
    "400, expired, UNREACHABLE"
  })
  void onlyAPermanentRejectionIsARefusal(int status, String issue, Failure failure)
      throws IOException {
    String outcome =
        "{\"resourceType\":\"OperationOutcome\",\"issue\":[{\"code\":\"%s\",\"diagnostics\":\"%s\"}]}"
            .formatted(issue, "P123 ".repeat(200_000));
    EhrClient client = clientOf(PATIENT, answering(status, "Server", "test", outcome));
    assertThat(failureOf(client)).isEqualTo(failure);
    assertThat(((DeliveryException) catchThrowable(() -> client.post(BUNDLE))).answer())
        .isEqualTo(outcome.substring(0, EhrClient.MAX_ANSWER_CHARS));
  }

  @ParameterizedTest
  @CsvSource({
    "429, 7, 7",
    "503, 'Thu, 01 Jan 1970 00:02:00 GMT', 120",
    "503, 'Wed, 31 Dec 1969 00:00:00 GMT', 0",
    "429, soon, 0",
    "429, -1, 0"
  })
  void retryAfterIsPassedOn(int status, String value, long seconds) throws IOException {
    EhrClient client = clientOf(PATIENT, answering(status, "Retry-After", value, ""));
    assertThat(((DeliveryException) catchThrowable(() -> client.post(BUNDLE))).retryAfter())
        .hasSeconds(seconds);
  }

  @Test
  void aLoginPageIsNoDelivery() throws IOException {
    assertThat(failureOf(clientOf(PATIENT, answering(200, "Content-Type", "text/html", "<p>"))))
        .isEqualTo(Failure.UNREACHABLE);
  }

  @Test
  void aClosedPortIsUnreachable() throws IOException {
    EhrClient client = clientOf(PATIENT, answering(200));
    server.stop(0);
    assertThat(failureOf(client)).isEqualTo(Failure.UNREACHABLE);
  }

  @Test
  void aBodyThatNeverEndsIsUnanswered() throws IOException {
    HttpHandler stalls =
        exchange -> {
          exchange.sendResponseHeaders(200, 100);
          exchange.getResponseBody().flush();
        };
    assertThat(failureOf(clientOf(Duration.ofSeconds(1), stalls))).isEqualTo(Failure.UNANSWERED);
  }

  @Test
  void aDroppedConnectionIsUnanswered() throws IOException {
    assertThat(failureOf(clientOf(PATIENT, exchange -> exchange.close())))
        .isEqualTo(Failure.UNANSWERED);
  }

  @Test
  void anInterruptEndsTheCallAndStaysSet() throws IOException {
    Thread caller = Thread.currentThread();
    Failure failure = failureOf(clientOf(PATIENT, exchange -> caller.interrupt()));
    assertThat(Thread.interrupted()).isTrue();
    assertThat(failure).isEqualTo(Failure.UNANSWERED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ftp://user:secret@127.0.0.1/", "fhir", "http:///fhir"})
  void aUrlThatIsNotHttpIsRefused(URI url) {
    assertThatThrownBy(
            () ->
                new EhrClient(
                    url,
                    PATIENT,
                    EhrAuth.none(),
                    EhrOptions.AS_GIVEN,
                    Clock.systemUTC(),
                    HttpClient.newBuilder()))
        .isInstanceOf(BadInputException.class)
        .hasMessageNotContaining("secret");
  }

  @Test
  void s13_statusOfSuccessWithAFailureInItsBodyIsNoDelivery() throws IOException {
    Deque<byte[]> answers =
        new ArrayDeque<>(
            List.of(
                Files.readAllBytes(
                    Path.of("src/test/resources/cases/ehr-200-with-failed-entries.json")),
                "{\"resourceType\":\"OperationOutcome\",\"issue\":[{\"severity\":\"fatal\"}]}"
                    .getBytes(UTF_8)));
    EhrClient client =
        clientOf(
            PATIENT,
            exchange -> {
              exchange.sendResponseHeaders(200, 0);
              exchange.getResponseBody().write(answers.remove());
              exchange.close();
            });

    assertThat(List.of(failureOf(client), failureOf(client)))
        .containsOnly(Failure.REJECTED_TEMPORARILY);
  }
}
