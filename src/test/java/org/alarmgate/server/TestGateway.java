package org.alarmgate.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.alarmgate.testing.WebPeer;
import org.alarmgate.testing.Wire;
import org.awaitility.core.ThrowingRunnable;

/** The shipped routes, copied so that a test can edit them, on free ports in the test's process. */
public final class TestGateway implements AutoCloseable {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  static final String TOKEN = "a-token-for-tests-only";

  final Path routes;
  public final Path data;
  public final int mllpPort = Wire.freePort();
  final int httpPort = Wire.freePort();
  private final Map<String, String> settings = new HashMap<>();
  private StandaloneGateway running;

  TestGateway(Path folder) throws IOException {
    this(folder, Path.of("routes"));
  }

  TestGateway(Path folder, Path configuration) throws IOException {
    routes = folder.resolve("routes");
    data = folder.resolve("data");
    copy(configuration, routes);
    set("data-dir=" + data, "mllp.port=" + mllpPort, "http.port=" + httpPort, "time-zone=UTC");
    set("api.token=" + TOKEN);
  }

  public static void copy(Path from, Path to) throws IOException {
    try (Stream<Path> files = Files.walk(from)) {
      for (Path file : files.toList()) {
        Files.copy(file, to.resolve(from.relativize(file).toString()));
      }
    }
  }

  /** Starts, or starts again, with more settings as {@code KEY=VALUE}. */
  public TestGateway start(String... more) {
    close();
    set(more);
    running = StandaloneGateway.start(routes, settings);
    return this;
  }

  Wire monitor() throws IOException {
    return new Wire(mllpPort);
  }

  URI url(String path) {
    return URI.create("http://127.0.0.1:" + httpPort + path);
  }

  public HttpResponse<String> send(String method, String path, String type, byte[] body)
      throws Exception {
    return HTTP.send(
        request(path)
            .header("Content-Type", type)
            .method(method, HttpRequest.BodyPublishers.ofByteArray(body))
            .build(),
        HttpResponse.BodyHandlers.ofString());
  }

  public String get(String path) throws Exception {
    return HTTP.send(request(path).build(), HttpResponse.BodyHandlers.ofString()).body();
  }

  public JsonNode json(String path) throws Exception {
    return new ObjectMapper().readTree(get(path));
  }

  /** Waits, patiently enough for a busy machine. */
  public static void eventually(ThrowingRunnable assertion) {
    await()
        .pollInterval(Duration.ofMillis(50))
        .atMost(Duration.ofSeconds(60))
        .untilAsserted(assertion);
  }

  @Override
  public void close() {
    if (running != null) {
      running.close();
      running = null;
    }
  }

  private HttpRequest.Builder request(String path) {
    HttpRequest.Builder request = HttpRequest.newBuilder(url(path));
    return path.startsWith("/api") ? request.header("Authorization", "Bearer " + TOKEN) : request;
  }

  private void set(String... pairs) {
    for (String pair : pairs) {
      settings.put(pair.substring(0, pair.indexOf('=')), pair.substring(pair.indexOf('=') + 1));
    }
  }

  /** Answers a WCTP page, and gives the confirmation. */
  String reply(String page, String choice) throws Exception {
    String xml =
        "<wctp-Operation wctpVersion='wctp-dtd-v1r3'><wctp-MessageReply><wctp-ResponseHeader responseToMessageID='"
            + WebPeer.attribute(page, "messageID")
            + "'/><wctp-Payload><wctp-Alphanumeric>"
            + choice
            + "</wctp-Alphanumeric></wctp-Payload></wctp-MessageReply></wctp-Operation>";
    return send("POST", "/wctp", "application/x-www-form-urlencoded", xml.getBytes(UTF_8)).body();
  }
}
