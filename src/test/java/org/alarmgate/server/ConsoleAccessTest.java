package org.alarmgate.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URI;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.alarmgate.cli.Cli;
import org.alarmgate.cli.Main;
import org.alarmgate.console.Role;
import org.alarmgate.testing.Receiver;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Who may use the console's API, and how they prove it. */
class ConsoleAccessTest {
  private static final Set<String> FOR_VIEWERS =
      Set.of(
          "GET /api",
          "GET /api/board",
          "GET /api/alarms",
          "GET /api/alarms/{id}",
          "GET /api/alarms/{id}/sent/{message}",
          "GET /api/units",
          "GET /api/reports",
          "GET /api/reports/{name}.csv");
  private static final Set<String> FOR_REVIEWERS =
      Set.of(
          "POST /api/alarms/{id}/release",
          "PUT /api/alarms/{id}/review",
          "POST /api/alarms/{id}/skip",
          "POST /api/reviews/requests",
          "GET /api/reviews",
          "GET /api/reviews/next");

  @TempDir static Path folder;
  private static TestGateway gateway;
  private static Receiver nurseCall;

  private final ConsoleClient stranger = new ConsoleClient(gateway.url("/"));

  @BeforeAll
  static void start() throws Exception {
    nurseCall = new Receiver();
    gateway = new TestGateway(folder).start("nurse-call.url=" + nurseCall.url());
    ConsoleClient.addUsers(gateway);
  }

  @AfterAll
  static void stop() throws IOException {
    gateway.close();
    nurseCall.close();
  }

  @Test
  void everyResourceIsDocumentedAndTakesOnlyItsRoles() throws Exception {
    String manual = Files.readString(Path.of("docs/api.md"));
    ConsoleClient viewer = ConsoleClient.of(gateway, Role.VIEWER);
    ConsoleClient reviewer = ConsoleClient.of(gateway, Role.REVIEWER);
    ConsoleClient engineer = ConsoleClient.of(gateway, Role.ENGINEER);
    ConsoleClient auditor = ConsoleClient.of(gateway, Role.AUDITOR);
    ConsoleClient display = ConsoleClient.of(gateway, Role.DISPLAY);
    JsonNode resources = gateway.json("/api");
    assertThat(resources).hasSizeGreaterThan(FOR_VIEWERS.size() + FOR_REVIEWERS.size());
    for (JsonNode each : resources) {
      String resource = each.asText();
      String[] words = resource.replaceAll("\\{\\w+}", "x").split(" ", 2);
      assertThat(manual).contains("`" + resource + "`");
      assertThat(stranger.send(words[0], words[1], "[").statusCode()).as(resource).isEqualTo(401);
      assertThat(viewer.send(words[0], words[1], "[").statusCode() != 403)
          .as(resource)
          .isEqualTo(FOR_VIEWERS.contains(resource));
      assertThat(reviewer.send(words[0], words[1], "[").statusCode() != 403)
          .as(resource)
          .isEqualTo(FOR_VIEWERS.contains(resource) || FOR_REVIEWERS.contains(resource));
      assertThat(auditor.send(words[0], words[1], "[").statusCode() != 403)
          .as(resource)
          .isEqualTo(
              Set.of("GET /api/audit", "GET /api/audit.csv", "GET /api/changes")
                  .contains(resource));
      assertThat(display.send(words[0], words[1], "[").statusCode() != 403)
          .as(resource)
          .isEqualTo(resource.equals("GET /api/board"));
      assertThat(engineer.send(words[0], words[1], "[").statusCode())
          .as(resource)
          .isIn(200, 400, 404);
    }
    assertThat(gateway.json("/api/audit?who=viewer").findValuesAsText("action")).contains("denied");
  }

  @Test
  void changeNeedsTheSessionsOwnCsrfToken() throws Exception {
    ConsoleClient engineer = ConsoleClient.of(gateway, Role.ENGINEER);
    String own = engineer.csrf;
    for (String wrong : List.of("", ConsoleClient.of(gateway, Role.VIEWER).csrf)) {
      engineer.csrf = wrong;
      assertThat(engineer.send("POST", "/api/parked/retry?X-CSRF-Token=" + own, "").statusCode())
          .isEqualTo(403);
    }
    engineer.csrf = own;
    assertThat(engineer.send("POST", "/api/parked/retry", "").statusCode()).isEqualTo(200);
    stranger.csrf = "";
    assertThat(stranger.signIn("viewer", ConsoleClient.PASSWORD).statusCode()).isEqualTo(403);

    engineer.send("DELETE", "/api/session", "");
    assertThat(engineer.get("/api/board").statusCode()).isEqualTo(401);
  }

  @Test
  void answersForbidInlineScriptAndCachingAndTheCookieIsHiddenFromScript() throws Exception {
    for (String path : List.of("/", "/console/app.js", "/api/session", "/api/alarms")) {
      HttpResponse<String> response = stranger.get(path);
      assertThat(response.headers().firstValue("Content-Security-Policy").orElseThrow())
          .contains("default-src 'none'", "script-src 'self';")
          .doesNotContain("unsafe");
      assertThat(response.headers().allValues("Cache-Control")).containsExactly("no-store");
    }
    assertThat(stranger.get("/console/index.class").statusCode()).isEqualTo(404);
    assertThat(stranger.send("POST", "/api/session", "{\"token\": \"wrong\"}").statusCode())
        .isEqualTo(401);
    assertThat(
            stranger
                .signIn("Viewer", ConsoleClient.PASSWORD)
                .headers()
                .firstValue("Set-Cookie")
                .orElseThrow())
        .contains("HttpOnly", "SameSite=Lax");
  }

  @Test
  void wrongPasswordsAreSlowedAndAudited() throws Exception {
    Files.writeString(
        gateway.data.resolve("users"),
        "guessed viewer pbkdf2-sha256 10 salt hash\n",
        StandardOpenOption.APPEND);
    List<Integer> statuses = new ArrayList<>();
    for (int i = 0; i < 6; i++) {
      statuses.add(stranger.signIn("guessed", "guess " + i).statusCode());
    }
    assertThat(statuses).containsExactly(401, 401, 401, 401, 401, 429);
    assertThat(gateway.json("/api/audit?who=guessed").findValuesAsText("action"))
        .hasSize(6)
        .startsWith("locked-out")
        .containsOnly("sign-in-failed", "locked-out");
  }

  @Test
  void commandAddsAUserToARunningGatewayAndRemovalEndsTheSession() throws Exception {
    String where = "--set=data-dir=" + gateway.data;
    assertThat(typing("short", "user", "add", "night", "--role=reviewer", where).err())
        .contains("12 to");
    assertThat(
            typing("long enough at last", "user", "add", "night", "--role=reviewer", where).exit())
        .isZero();

    assertThat(Files.readString(gateway.data.resolve("users")))
        .contains("night reviewer pbkdf2-sha256 600000")
        .doesNotContain("long enough");
    assertThat(Cli.run("user", "list", where).out()).contains("night reviewer");
    assertThat(stranger.signIn("night", "long enough at last").body()).contains("reviewer");
    assertThat(gateway.json("/api/audit?subject=users").at("/0/detail").asText())
        .contains("night (reviewer)");
    assertThat(Cli.run("user", "remove", "night", where).exit()).isZero();
    assertThat(stranger.get("/api/board").statusCode()).isEqualTo(401);
    assertThat(Cli.run("user", "remove", "night", where).exit()).isEqualTo(2);
    assertThat(typing("long enough at last", "user", "add", "brief", "--role=viewer", where).exit())
        .isZero();
    assertThat(
            typing("long enough once more", "user", "add", "brief", "--role=viewer", where).exit())
        .isZero();
    assertThat(Cli.run("user", "remove", "brief", where).exit()).isZero();
    assertThat(gateway.json("/api/audit?subject=brief").findValuesAsText("action"))
        .containsExactly("remove-user", "reset-password", "add-user");
  }

  @Test
  void linkThatTheDemoPrintsOpensItsConsole() throws Exception {
    StringWriter out = new StringWriter();
    CompletableFuture<Integer> demo =
        CompletableFuture.supplyAsync(
            () ->
                Main.run(
                    new PrintWriter(out),
                    new PrintWriter(new StringWriter()),
                    "demo",
                    "--duration",
                    "5s"),
            task -> new Thread(task).start());
    MatchResult link =
        await()
            .atMost(Duration.ofSeconds(60))
            .until(
                () ->
                    Pattern.compile("Console: (\\S+)#token=(\\S+)\\R")
                        .matcher(out.toString())
                        .results()
                        .findFirst(),
                Optional::isPresent)
            .orElseThrow();

    ConsoleClient visitor = new ConsoleClient(URI.create(link.group(1)));
    assertThat(
            visitor.send("POST", "/api/session", "{\"token\": \"" + link.group(2) + "\"}").body())
        .contains("engineer", "delay");
    assertThat(visitor.get("/api/board").statusCode()).isEqualTo(200);
    assertThat(demo.join()).isZero();
  }

  private static Cli typing(String line, Object... args) {
    InputStream before = System.in;
    System.setIn(new ByteArrayInputStream((line + "\n").getBytes(UTF_8)));
    try {
      return Cli.run(args);
    } finally {
      System.setIn(before);
    }
  }
}
