package org.alarmgate.server.local;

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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.alarmgate.config.Setting;

/**
 * {@code alarmgate run} as one node, in a process of its own, with the same ports and data in each
 * run.
 */
public final class LocalNode {
  private static final Duration TIMEOUT = Duration.ofSeconds(2);
  private static final HttpClient HTTP =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .connectTimeout(TIMEOUT)
          .build();

  private final int mllpPort;
  private final int httpPort;
  private final Path libraries;
  private final ChildProcess child;

  LocalNode(
      int number, Path folder, LocalCluster.Options clusterOptions, Map<String, String> shared)
      throws IOException {
    mllpPort = TempResources.port();
    httpPort = TempResources.port();
    Path own = Files.createDirectories(folder.resolve("node-" + number));
    libraries = Files.createDirectories(own.resolve("tmp"));
    Map<String, String> settings = new HashMap<>(shared);
    settings.putAll(
        Map.of(
            "cluster.node",
            Integer.toString(number),
            "data-dir",
            own.resolve("data").toString(),
            "bind",
            "127.0.0.1",
            "mllp.port",
            Integer.toString(mllpPort),
            "http.port",
            Integer.toString(httpPort),
            "http.tls",
            "off"));
    List<String> options = new ArrayList<>(clusterOptions.javaOptions());
    options.addAll(
        List.of(
            "-XX:+ExitOnOutOfMemoryError",
            "-Djava.io.tmpdir=" + libraries,
            "-Dalarmgate.home=" + System.getProperty("alarmgate.home", "")));
    List<String> arguments =
        new ArrayList<>(List.of("run", "--config", clusterOptions.config().toString()));
    // In the environment where they can be, since anyone can read a command line.
    Map<String, String> environment = new HashMap<>();
    settings.forEach(
        (key, value) ->
            Arrays.stream(Setting.values())
                .filter(setting -> setting.key().equalsIgnoreCase(key))
                .findFirst()
                .ifPresentOrElse(
                    setting -> environment.put(setting.variable(), value),
                    () -> arguments.addAll(List.of("--set", key + "=" + value))));
    child =
        new ChildProcess(
            "node " + number,
            JavaCommand.alarmgate(options, arguments),
            environment,
            own.resolve("log"));
  }

  public void start() throws IOException {
    // A killed process cannot delete the native libraries that it has unpacked.
    TempResources.remove(libraries);
    Files.createDirectories(libraries);
    child.start();
  }

  /** Returns once it is in the cluster, and not merely forwarding alarms by itself. */
  void awaitReady() throws IOException, InterruptedException {
    child.await(() -> get("health/ready").isPresent() && gauge("cluster_linked") == 1);
  }

  /** The value of {@code alarmgate_NAME}; NaN if the node does not answer. */
  public double gauge(String name) {
    String start = "alarmgate_" + name + " ";
    return get("metrics").stream()
        .flatMap(String::lines)
        .filter(line -> line.startsWith(start))
        .mapToDouble(line -> Double.parseDouble(line.substring(start.length())))
        .findFirst()
        .orElse(Double.NaN);
  }

  public int mllpPort() {
    return mllpPort;
  }

  /** Of its console. */
  public URI url() {
    return URI.create("http://127.0.0.1:" + httpPort + "/");
  }

  public ChildProcess process() {
    return child;
  }

  private Optional<String> get(String path) {
    return HTTP.sendAsync(
            HttpRequest.newBuilder(url().resolve(path)).timeout(TIMEOUT).build(),
            HttpResponse.BodyHandlers.ofString())
        .handle(
            (response, failure) ->
                Optional.ofNullable(response)
                    .filter(answer -> answer.statusCode() == 200)
                    .map(HttpResponse::body))
        .join();
  }
}
