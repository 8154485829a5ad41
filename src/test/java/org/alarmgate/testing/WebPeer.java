package org.alarmgate.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An HTTP server on loopback that keeps each body, and answers as a test says. */
public final class WebPeer implements AutoCloseable {
  public static final String WCTP_SUCCESS =
      "<wctp-Operation wctpVersion='wctp-dtd-v1r3'><wctp-Confirmation><wctp-Success successCode='200'/></wctp-Confirmation></wctp-Operation>";

  /** A status and a body. */
  public record Answer(int status, String body) {}

  private final HttpServer server;
  private final List<String> bodies = new CopyOnWriteArrayList<>();
  public final List<String> targets = new CopyOnWriteArrayList<>();
  public volatile Function<String, Answer> behaviour = body -> new Answer(200, WCTP_SUCCESS);

  public WebPeer() {
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 50);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    server.createContext(
        "/",
        exchange -> {
          String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
          Answer answer = behaviour.apply(body);
          targets.add(exchange.getRequestURI().toString());
          bodies.add(body);
          byte[] bytes = answer.body().getBytes(UTF_8);
          exchange.sendResponseHeaders(answer.status(), bytes.length == 0 ? -1 : bytes.length);
          exchange.getResponseBody().write(bytes);
          exchange.close();
        });
    server.start();
  }

  public static Answer wctpFailure(int code) {
    return new Answer(
        200,
        "<wctp-Operation wctpVersion='wctp-dtd-v1r3'><wctp-Confirmation><wctp-Failure errorCode='"
            + code
            + "'/></wctp-Confirmation></wctp-Operation>");
  }

  /** The first value of an XML attribute. */
  public static String attribute(String xml, String name) {
    Matcher found = Pattern.compile(" " + name + "=\"([^\"]*)\"").matcher(xml);
    return found.find() ? found.group(1) : "";
  }

  public String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  public List<String> bodies() {
    return List.copyOf(bodies);
  }

  /** Waits for at least {@code count} bodies that hold a text, and gives them. */
  public List<String> awaitBodies(String text, int count) {
    return await()
        .pollInterval(Duration.ofMillis(10))
        .atMost(Duration.ofSeconds(60))
        .until(
            () -> bodies.stream().filter(body -> body.contains(text)).toList(),
            found -> found.size() >= count);
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
