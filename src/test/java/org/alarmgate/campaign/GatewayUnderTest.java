package org.alarmgate.campaign;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import org.alarmgate.server.local.JavaCommand;
import org.alarmgate.server.local.TempResources;
import org.alarmgate.testing.Wire;

/** {@code alarmgate run} in delay mode, in a process that can be killed and started again. */
final class GatewayUnderTest implements Target, AutoCloseable {
  static final Duration HOLD = Duration.ofSeconds(1);

  final int port = Wire.freePort();
  private final List<String> command;
  private final Path routes;
  private final Path scratch;
  private final Queue<String> log = new ConcurrentLinkedQueue<>();
  private Process process;
  private CompletableFuture<Boolean> ready;
  private final UpClock clock = new UpClock();

  /** {@code filter} is a step of the route to the witness, or empty. */
  GatewayUnderTest(Path folder, Receivers receivers, String filter) throws IOException {
    routes = routes(folder, receivers, filter);
    Files.writeString(
        routes.resolve("settings.yaml"),
        "{mode: delay, data-dir: ../data, http.port: 0, mllp.port: %d, nurse-call.url: '%s', nurse-call.timeout: 200ms}"
            .formatted(port, receivers.url(Receivers.NURSE_CALL)));
    // A killed process cannot delete the native libraries that it has unpacked.
    scratch = folder.resolve("tmp");
    command =
        JavaCommand.alarmgate(
            List.of(
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-XX:-UsePerfData",
                "-Xms256m",
                "-Djava.io.tmpdir=" + scratch),
            List.of("run", "--config", routes.toString()));
  }

  /** The shipped alarm routes and four more destinations, with short holds. */
  static Path routes(Path folder, Receivers receivers, String filter) throws IOException {
    Path routes = Files.createDirectories(folder.resolve("routes"));
    Files.copy(Path.of("routes/alarms.camel.yaml"), routes.resolve("alarms.camel.yaml"));
    Files.writeString(
        routes.resolve("policy.yaml"),
        Files.readString(Path.of("routes/policy.yaml"))
            .replaceAll("hold: \\d+s", "hold: " + HOLD.toSeconds() + "s"));
    Files.writeString(
        routes.resolve("campaign.camel.yaml"),
        """
        - beans: [{name: faults, type: org.alarmgate.campaign.FaultInjector}]
        - route: {from: {uri: "alarmgate:outbox:witness", steps: [%s {to: "alarmgate:send?url=%s"}]}}
        - route: {from: {uri: "alarmgate:outbox:record?role=record", steps: [{to: "alarmgate:send?url=%s&timeout=200ms"}]}}
        - route: {from: {uri: "alarmgate:outbox:unit-0?unit=U0", steps: [{to: "alarmgate:send?url=%s"}]}}
        - route: {from: {uri: "alarmgate:outbox:rest?otherwise=true", steps: [{to: "alarmgate:send?url=%s"}]}}
        """
            .formatted(
                filter,
                receivers.url(Checker.WITNESS),
                receivers.url(Checker.RECORD),
                receivers.url(Checker.UNIT),
                receivers.url(Checker.REST)));
    return routes;
  }

  @Override
  public int port() {
    return port;
  }

  void start() throws IOException {
    if (Files.exists(scratch)) {
      TempResources.remove(scratch);
    }
    Files.createDirectories(scratch);
    Process started = new ProcessBuilder(command).redirectErrorStream(true).start();
    CompletableFuture<Boolean> listening = new CompletableFuture<>();
    Thread reader =
        new Thread(
            () -> {
              try {
                started
                    .inputReader(UTF_8)
                    .lines()
                    .forEach(
                        line -> {
                          log.add(line);
                          if (line.contains("Listening for monitors")) {
                            listening.complete(true);
                          }
                        });
              } catch (UncheckedIOException killed) {
                // Killing a process closes its streams.
              }
              listening.complete(false);
            });
    reader.setDaemon(true);
    reader.start();
    process = started;
    ready = listening;
  }

  void awaitReady() {
    assertThat(ready.orTimeout(3, TimeUnit.MINUTES).join())
        .as(() -> String.join("\n", log))
        .isTrue();
    clock.start();
  }

  @Override
  public long upNanos() {
    return clock.nanos();
  }

  /** For the {@link FaultInjector}. */
  void tell(Object order) throws IOException {
    process.getOutputStream().write((order + "\n").getBytes(UTF_8));
    process.getOutputStream().flush();
  }

  /** With a file size limit of nothing, every write to a file fails. */
  void setDiskFull(boolean full) throws IOException, InterruptedException {
    assertThat(
            new ProcessBuilder(
                    "prlimit",
                    "--pid",
                    Long.toString(process.pid()),
                    "--fsize=" + (full ? "0" : "unlimited") + ":")
                .inheritIO()
                .redirectInput(ProcessBuilder.Redirect.PIPE)
                .start()
                .waitFor())
        .isZero();
  }

  Connection ledger() throws SQLException {
    return DriverManager.getConnection(
        "jdbc:sqlite:" + routes.resolveSibling("data/ledger.db") + "?busy_timeout=30000");
  }

  /** Makes the gateway reload its listener's and nurse call's routes. */
  static void editRoutes(Path routes) throws IOException {
    Files.writeString(routes.resolve("alarms.camel.yaml"), "# edited\n", StandardOpenOption.APPEND);
  }

  Path routes() {
    return routes;
  }

  List<String> log() {
    return List.copyOf(log);
  }

  /** SIGKILL. */
  @Override
  public void close() {
    if (process != null) {
      process.destroyForcibly().onExit().join();
    }
    clock.stop();
  }
}
