package org.alarmgate.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;

/** Stands before a FHIR server, to take it away, or to make it one that allows less. */
public final class FhirProxy implements AutoCloseable {
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final HttpServer server =
      HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
  private final URI target;

  /** Each as {@code METHOD /path?query}. */
  public final List<String> requests = new CopyOnWriteArrayList<>();

  /** The status with which a request is refused; 0 passes it on. */
  public volatile ToIntFunction<String> refusal = request -> 0;

  /** Requests that are passed on, and whose answer is then lost. */
  public volatile Predicate<String> losesAnswer = request -> false;

  /** In place of the server's own, with single quotes. */
  public volatile String capabilities;

  /** Is added to each search. */
  public volatile String searchSuffix = "";

  public FhirProxy(String target) throws IOException {
    this.target = URI.create(target);
    server.createContext("/", this::handle);
    server.start();
  }

  public String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort() + target.getPath();
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      String path = exchange.getRequestURI().toString();
      String request = exchange.getRequestMethod() + " " + path;
      requests.add(request);
      int refused = refusal.applyAsInt(request);
      if (refused != 0) {
        answer(exchange, refused, "{}".getBytes(UTF_8));
      } else if (capabilities != null && path.endsWith("/metadata")) {
        answer(exchange, 200, capabilities.replace('\'', '"').getBytes(UTF_8));
      } else {
        HttpRequest.Builder onward =
            HttpRequest.newBuilder(
                    target.resolve(
                        path + (request.matches("GET .*/[A-Z]\\w+\\?.*") ? searchSuffix : "")))
                .method(
                    exchange.getRequestMethod(),
                    HttpRequest.BodyPublishers.ofByteArray(
                        exchange.getRequestBody().readAllBytes()));
        for (String name :
            List.of(
                "Content-Type",
                "Accept",
                "Accept-Encoding",
                "Cache-Control",
                "Prefer",
                "If-None-Exist")) {
          Optional.ofNullable(exchange.getRequestHeaders().getFirst(name))
              .ifPresent(value -> onward.header(name, value));
        }
        HttpResponse<byte[]> answer =
            client.send(onward.build(), HttpResponse.BodyHandlers.ofByteArray());
        for (String name : List.of("Location", "Content-Location", "Content-Encoding")) {
          answer
              .headers()
              .firstValue(name)
              .ifPresent(value -> exchange.getResponseHeaders().set(name, value));
        }
        answer(exchange, losesAnswer.test(request) ? 504 : answer.statusCode(), answer.body());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static void answer(HttpExchange exchange, int status, byte[] body) throws IOException {
    exchange.getResponseHeaders().set("Content-Type", "application/fhir+json");
    exchange.sendResponseHeaders(status, body.length == 0 ? -1 : body.length);
    exchange.getResponseBody().write(body);
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
