package org.alarmgate.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.alarmgate.server.local.JavaCommand;
import org.alarmgate.testing.Wire;

/** {@code alarmgate run} as a process of its own, with the shipped routes. */
final class GatewayProcess implements AutoCloseable {
  final int mllpPort = Wire.freePort();
  final int httpPort = Wire.freePort();
  final Process process;
  private final Path log;

  GatewayProcess(Path folder, String... settings) throws IOException {
    this(folder, List.of(), settings);
  }

  GatewayProcess(Path folder, List<String> javaOptions, String... settings) throws IOException {
    log = Files.createTempFile(folder, "gateway", ".log");
    List<String> options = new ArrayList<>(javaOptions);
    options.add("-XX:TieredStopAtLevel=1");
    List<String> arguments = new ArrayList<>(List.of("run"));
    Stream.concat(
            Stream.of(
                "data-dir=" + folder.resolve("data"),
                "mllp.port=" + mllpPort,
                "http.port=" + httpPort,
                "scoring.deadline=5s"),
            Arrays.stream(settings))
        .forEach(
            setting ->
                arguments.addAll(
                    setting.startsWith("--") ? List.of(setting) : List.of("--set", setting)));
    process =
        new ProcessBuilder(JavaCommand.alarmgate(options, arguments))
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    await()
        .atMost(Duration.ofSeconds(90))
        .until(() -> !process.isAlive() || log().contains("Ready in"));
    assertThat(process.isAlive()).as(log()).isTrue();
  }

  static HttpResponse<String> get(int port, String path) throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path)).build();
    return HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString());
  }

  void awaitHeld(int count) {
    await()
        .atMost(Duration.ofSeconds(30))
        .until(() -> get(httpPort, "/metrics").body().contains("alarmgate_held " + count + ".0"));
  }

  String log() throws IOException {
    return Files.readString(log);
  }

  /** SIGKILL. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
