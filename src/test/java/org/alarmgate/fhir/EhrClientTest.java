package org.alarmgate.fhir;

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
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.DeliveryException.Failure;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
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
    return new EhrClient(URI.create("http://user:secret@127.0.0.1:" + port + "/fhir"), timeout);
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
  @ValueSource(ints = {401, 403, 404, 408, 429, 502, 503, 504})
  void aServerThatIsNotServingIsUnreachable(int status) throws IOException {
    assertThat(failureOf(clientOf(PATIENT, answering(status)))).isEqualTo(Failure.UNREACHABLE);
  }

  @ParameterizedTest
  @ValueSource(ints = {302, 307, 400, 409, 422, 500})
  void otherStatusesRejectAndNoRedirectIsFollowed(int status) throws IOException {
    assertThat(failureOf(clientOf(PATIENT, answering(status)))).isEqualTo(Failure.REJECTED);
    assertThat(requests).hasSize(1);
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
    assertThatThrownBy(() -> new EhrClient(url, PATIENT))
        .isInstanceOf(BadInputException.class)
        .hasMessageNotContaining("secret");
  }
}
