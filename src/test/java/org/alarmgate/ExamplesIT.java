package org.alarmgate;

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
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.alarmgate.alarm.TextFiles;
import org.alarmgate.server.TestGateway;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Receiver;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The examples as a user builds and runs them, against the packaged library jar. */
class ExamplesIT {
  private static final Hl7 BED = Hl7.bed("1");
  private static final String TOKEN = "a-token-for-tests-only";

  @TempDir Path folder;
  @AutoClose private final Receiver nurseCall = new Receiver();

  private Process process;

  private final int port = Wire.freePort();

  @AfterEach
  void kill() {
    if (process != null) {
      process.destroyForcibly();
    }
  }

  @BeforeAll
  static void install(@TempDir Path logs) throws Exception {
    maven(
        logs,
        "org.apache.maven.plugins:maven-install-plugin:3.1.4:install-file",
        "-Dfile=" + System.getProperty("build.name") + ".jar",
        "-DpomFile=" + Path.of("pom.xml").toAbsolutePath());
  }

  @ParameterizedTest
  @ValueSource(strings = {"4.18.0", "4.22.3"})
  void camelMainNeedsNoLibraryThatTheStepsDoNotUse(String camel) throws Exception {
    start("camel-main", camel);

    alarmsTakeTheirWays();

    assertThat(log()).contains("Apache Camel " + camel);
    assertThat(folder.resolve("example/target/lib").toFile().list())
        .noneMatch(jar -> jar.matches("(boofcv|sqlite|hapi-fhir|spring|kafka).*"));
    stopReleasesTheHold();
  }

  @Test
  void springBootHasPropertiesHealthMetricsAndTheConsole() throws Exception {
    int http = Wire.freePort();
    start("spring-boot", "4.18.0", "-Dserver.port=" + http, "-Dalarmgate.api.token=" + TOKEN);

    alarmsTakeTheirWays();

    TestGateway.eventually(
        () ->
            assertThat(log())
                .contains(
                    "Recorded ventricular-tachycardia: suppressed",
                    "Recorded asystole: forwarded"));
    assertThat(get(http, "/actuator/health", "").body())
        .contains("\"alarmgate\":{\"status\":\"UP\"}");
    assertThat(get(http, "/actuator/metrics/alarmgate.alarms", "").body()).contains("suppressed");
    assertThat(get(http, "/alarmgate", "").body()).contains("console/app.js");
    assertThat(get(http, "/alarmgate/console/app.js", "").statusCode()).isEqualTo(200);
    assertThat(get(http, "/alarmgate/api/alarms", "").statusCode()).isEqualTo(401);
    assertThat(get(http, "/alarmgate/api/alarms", TOKEN).body()).contains("ICU^^1", "ICU^^2");
    stopReleasesTheHold();
  }

  /** One ends in its hold, one is held, and one goes at once. */
  private void alarmsTakeTheirWays() throws Exception {
    Hl7 held = Hl7.bed("3");
    try (Wire monitor = new Wire(port)) {
      for (String message :
          List.of(
              BED.waves(-20, 0),
              BED.alarm(Hl7.VT, "A", "start", 0),
              BED.waves(0, 2),
              BED.alarm(Hl7.VT, "A", "end", 2),
              held.waves(-20, 0),
              held.alarm(Hl7.VT, "A", "start", 0),
              Hl7.bed("2").alarm(Hl7.ASYSTOLE, "A", "start", 0))) {
        assertThat(monitor.send(message)).contains("MSA|AA");
      }
    }
    assertThat(nurseCall.awaitMessages(1))
        .singleElement()
        .asString()
        .contains("ASYSTOLE", "ALG_VERDICT");
  }

  private void stopReleasesTheHold() throws Exception {
    process.destroy();
    assertThat(process.waitFor(1, TimeUnit.MINUTES)).isTrue();
    assertThat(nurseCall.received())
        .hasSize(2)
        .last()
        .asString()
        .contains("ICU^^3", "likely-false", "|delayed|");
  }

  private void start(String example, String camel, String... options) throws Exception {
    Path copy = folder.resolve("example");
    TestGateway.copy(Path.of("examples", example), copy);
    maven(copy, "package", "-Dcamel.version=" + camel);
    Files.writeString(
        folder.resolve("policy.yaml"),
        Files.readString(Path.of("routes/policy.yaml")).replace("hold: 10s", "hold: 60s"));
    List<String> command =
        new ArrayList<>(
            List.of(
                ProcessHandle.current().info().command().orElseThrow(),
                "-XX:TieredStopAtLevel=1",
                "-Dmonitors=127.0.0.1:" + port,
                "-Dnurse-call=127.0.0.1:" + nurseCall.port(),
                "-Dcamel.component.alarmgate.config-dir=" + folder,
                "-Dcamel.component.alarmgate.scoring-deadline=9.5s"));
    command.addAll(List.of(options));
    command.addAll(List.of("-jar", "example/target/example.jar"));
    process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
    await()
        .atMost(Duration.ofMinutes(2))
        .until(() -> !process.isAlive() || log().contains(") started in"));
    assertThat(process.isAlive()).as(log()).isTrue();
  }

  private String log() throws IOException {
    return Files.readString(folder.resolve("log"));
  }

  private static HttpResponse<String> get(int port, String path, String token) throws Exception {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path));
    return HttpClient.newBuilder()
        .followRedirects(HttpClient.Redirect.NORMAL)
        .build()
        .send(
            (token.isEmpty() ? request : request.header("Authorization", "Bearer " + token))
                .build(),
            HttpResponse.BodyHandlers.ofString());
  }

  private static void maven(Path directory, String... arguments) throws Exception {
    Path log = directory.resolve("maven.log");
    Process maven =
        new ProcessBuilder(
                Stream.concat(Stream.of("mvn", "-B", "-q"), Stream.of(arguments)).toList())
            .directory(directory.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    assertThat(maven.waitFor()).as(() -> TextFiles.read(log, 1 << 20)).isZero();
  }
}
