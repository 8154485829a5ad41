package org.alarmgate.cli.gateway;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Words;
import org.alarmgate.cli.common.Configuration;
import org.alarmgate.cli.common.Exit;
import org.alarmgate.config.Exposure;
import org.alarmgate.config.Setting;
import org.alarmgate.config.Settings;
import org.alarmgate.config.Tls;
import org.alarmgate.input.Value;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/**
 * {@code alarmgate queue}. It goes through the API, so that it is audited and works on a cluster.
 */
@Command(
    name = "queue",
    description = "Shows and changes the queues of a running gateway. Needs the setting api.token.")
public final class QueuesCommand implements Callable<Integer> {
  private static final Duration TIMEOUT = Duration.ofSeconds(30);
  private static final int MAX_LISTED = 1000;

  private enum Action {
    LIST,
    PAUSE,
    RESUME,
    PURGE,
    RESEND,
    DISCARD
  }

  @Spec private CommandSpec spec;
  @Mixin private Configuration configuration;

  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "ACTION",
      description = "list (the default), pause, resume, purge, resend or discard.")
  private String action = "list";

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "WHAT",
      description = "A destination; for resend and discard, a message's number.")
  private String subject = "";

  @Option(
      names = "--url",
      paramLabel = "URL",
      description = "The gateway (default: from bind and http.port).")
  private String url = "";

  @Override
  public Integer call() throws InterruptedException {
    PrintWriter out = spec.commandLine().getOut();
    Action chosen = new Value("ACTION", action).word(Action.class);
    if (chosen == Action.LIST && subject.isEmpty()) {
      ask("GET", "destinations")
          .forEach(
              each ->
                  out.printf(
                      "%-20s %-8s %6d waiting  %s%n",
                      each.path("name").asText(),
                      each.path("state").asText(),
                      each.path("waiting").asInt(),
                      each.path("problem").asText()));
      return Exit.OK;
    }
    boolean isMessage = chosen == Action.RESEND || chosen == Action.DISCARD;
    Value what = new Value(action, subject);
    String path =
        isMessage
            ? "messages/" + what.matching("\\d+", "a message's number")
            : "queues/" + what.matching("[\\w.-]+", "a destination's name");
    if (chosen == Action.LIST) {
      JsonNode all = ask("GET", path + "?limit=" + MAX_LISTED);
      all.forEach(
          each ->
              out.printf(
                  "%8d  %s  alarm %s  %s%n",
                  each.path("message").asLong(),
                  each.path("receivedAt").asText(),
                  each.path("alarmId").asText(),
                  each.path("reason").asText()));
      out.println(
          all.size() == MAX_LISTED
              ? "These are the oldest " + MAX_LISTED + "."
              : all.size() + " waiting or parked.");
      return Exit.OK;
    }
    JsonNode answer = ask("POST", path + "/" + Words.of(chosen));
    out.println(
        switch (chosen) {
          case PAUSE -> "Paused " + subject + ". Its messages wait.";
          case RESUME -> "Resumed " + subject + ".";
          case RESEND -> "Message " + subject + " is queued again.";
          default -> "Discarded: " + answer.path("discarded").asInt() + ".";
        });
    return Exit.OK;
  }

  private JsonNode ask(String method, String path) throws InterruptedException {
    Settings settings = configuration.settings();
    if (!settings.has(Setting.API_TOKEN)) {
      throw new BadInputException("api.token: set it for the gateway and for this command");
    }
    String base =
        url.isEmpty()
            ? Exposure.ownUrl(settings)
            : new Value("--url", url)
                .url("http://127.0.0.1:8080", "http", "https")
                .toString()
                .replaceFirst("/$", "");
    HttpClient.Builder client =
        HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIMEOUT);
    if (settings.has(Setting.TLS_KEYSTORE) || settings.has(Setting.TLS_TRUST)) {
      client.sslContext(Tls.read(settings).context());
    }
    try {
      HttpResponse<String> response =
          client
              .build()
              .send(
                  HttpRequest.newBuilder(URI.create(base + "/api/" + path))
                      .timeout(TIMEOUT)
                      .header("Authorization", "Bearer " + settings.get(Setting.API_TOKEN).text())
                      .method(method, HttpRequest.BodyPublishers.noBody())
                      .build(),
                  HttpResponse.BodyHandlers.ofString());
      JsonNode answer = new ObjectMapper().readTree(response.body());
      if (response.statusCode() != 200) {
        throw new BadInputException(answer.path("error").asText("HTTP " + response.statusCode()));
      }
      return answer;
    } catch (IOException e) {
      throw new BadInputException(
          "no gateway answers at " + base + " (" + e.getClass().getSimpleName() + ")", e);
    }
  }
}
