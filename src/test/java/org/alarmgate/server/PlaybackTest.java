package org.alarmgate.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.regex.Matcher;
import org.alarmgate.cli.Cli;
import org.alarmgate.hl7.Times;
import org.alarmgate.server.playback.MessageTimes;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.WebPeer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Capturing a feed, playing it again, and running it through a configuration. */
class PlaybackTest extends GatewayTestBase {
  private static final String FHIR_ALARM =
      "{'resourceType':'DeviceAlert','status':'in-progress','code':{'coding':[{'system':'urn:iso:std:iso:11073:10101','code':'199684'}]},'subject':{'reference':'Patient/p'},'occurrenceDateTime':'2026-03-01T08:00:00Z'}"
          .replace('\'', '"');

  @Test
  void nothingIsCapturedUnlessAskedFor() throws Exception {
    start();
    monitor.send(BED.waves(0, 1));

    assertThat(gateway.data.resolve("capture")).doesNotExist();
  }

  @Test
  void captureOfHl7AndFhirGivesTheSameVerdictsInADryRunAndInAReplay() throws Exception {
    start("capture.megabytes=10");
    monitor.send(BED.waves(-20, 0));
    monitor.send(BED.alarm(Hl7.VT, "A", "start", 0));
    gateway.send("POST", "/fhir/DeviceAlert", "application/fhir+json", Hl7.bytes(FHIR_ALARM));
    String live =
        nurseCall.awaitMessages(2).stream()
            .filter(message -> message.contains("V_TACHY"))
            .findFirst()
            .orElseThrow();
    start("capture.megabytes=0", "data-dir=" + folder.resolve("second"));
    Path capture = gateway.data.resolve("capture");

    Cli dry = Cli.run("dry-run", capture);
    Cli replay =
        Cli.run(
            "replay",
            capture,
            "--speed=max",
            "--to=mllp://127.0.0.1:" + gateway.mllpPort,
            "--to=" + gateway.url("/fhir"));

    assertThat(dry.out())
        .contains(live.replace("\r", "\n      ").strip())
        .contains("Messages: 3. Alarms: 2.");
    assertThat(replay.out()).contains("3 messages accepted, 0 refused");
    assertThat(nurseCall.awaitMessages(4).subList(2, 4))
        .extracting(message -> Hl7.value(message, "ALG_VERDICT"))
        .containsExactlyInAnyOrder("likely-false", "unscored");
    assertThat(Cli.run("replay", capture, "--to=mllp://127.0.0.1:" + gateway.mllpPort).err())
        .contains("message 3: is FHIR; add --to http");
  }

  @Test
  void replayMovesTheTimesOfAPlainFileToThePresentAndKeepsItsPace() throws Exception {
    Path file =
        Files.writeString(
            folder.resolve("feed.hl7"),
            (BED.alarm(Hl7.VT, "A", "start", 0) + BED.alarm(Hl7.VT, "A", "end", 40))
                .replace("\r", "\r\n"));
    Instant before = Instant.now();

    Cli run = Cli.run("replay", file, "--speed=100", "--to", nurseCall.url());

    List<Instant> times =
        nurseCall.received().stream()
            .map(
                message ->
                    Times.parse(Hl7.field(message, "OBX", 14), ZoneOffset.UTC)
                        .orElseThrow()
                        .toInstant())
            .toList();
    assertThat(run.exit()).isZero();
    assertThat(times.get(1))
        .isEqualTo(times.get(0).plusSeconds(40))
        .isBetween(before.minusSeconds(1), Instant.now());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "OBR|||||||202603290130;OBR|||||||20260329033000",
        "OBR|||||||20260329013000500+0800|0000000000000;OBR|||||||20260329023000500+0800|0000000000000",
        "PID|||||||195001010000;PID|||||||195001010000",
        "{\"a\":\"2026-03-01T23:30:00.5Z\",\"b\":\"1950-01-01\"};{\"a\":\"2026-03-02T00:30:00.5Z\",\"b\":\"1950-01-01\"}"
      })
  void onlyTimesMoveAndTheyKeepTheirForm(String before, String after) {
    assertThat(
            new String(
                MessageTimes.moved(Hl7.bytes(before), 3600, ZoneId.of("Europe/Berlin")), UTF_8))
        .isEqualTo(after);
  }

  @Test
  void dryRunHoldsOnVirtualTimeRunsTheRoutesStepsAndSendsNothing() throws Exception {
    try (WebPeer webhook = new WebPeer()) {
      Files.writeString(
          gateway.routes.resolve("own.camel.yaml"),
          """
        - route:
            from:
              uri: "alarmgate:outbox:log-file?role=record&format=text"
              steps:
                - setBody: {simple: "to ${header.CamelAlarmgateUnit}: ${bodyAs(String)}"}
                - to: "file:%s"
        """
              .formatted(folder.resolve("out")));
      Files.writeString(gateway.routes.resolve("assignments.csv"), "unit,recipient\nICU,2001\n");

      Cli run =
          Cli.run(
              "dry-run",
              feed(),
              "--config",
              gateway.routes,
              "--set",
              "mode=delay",
              "--set",
              "data-dir=" + gateway.data,
              "--set",
              "nurse-call.url=wctp+" + webhook.url(),
              "--set",
              "webhook.url=" + webhook.url(),
              "--set",
              "ehr.url=" + nurseCall.url(),
              "--set",
              "ehr.format=mdm",
              "--set",
              "fallback.url=" + nurseCall.url());

      assertThat(run.exit()).as(run.err() + run.out()).isZero();
      assertThat(run.out())
          .contains(
              "verdict: likely-false",
              "action:  delayed, held 10000 ms",
              "action:  suppressed",
              "to ICU: HIGH ICU 1: Alarm text. Likely false",
              "for 2001, then charge-nurse",
              "webhook, start, to http://webhook",
              "MDM^T02")
          .doesNotContain("fallback,");
      assertThat(run.out().lines().filter(line -> line.contains("nurse-call, start"))).hasSize(1);
      assertThat(nurseCall.connectionCount()).isZero();
      assertThat(webhook.bodies()).isEmpty();
      assertThat(List.of(folder.resolve("out"), gateway.data)).noneMatch(Files::exists);
    }
  }

  @Test
  void twoConfigurationsShowOnlyTheirDifferences() throws Exception {
    Path screen = Path.of("src/test/resources/cases/pds-gateway-asystole.hl7");
    Cli same =
        Cli.run(
            "dry-run",
            feed(),
            screen,
            "--config",
            "routes",
            "--config",
            gateway.routes,
            "--set",
            "ehr.url=http://127.0.0.1:1/fhir",
            "--set",
            "ehr.strip=both");
    Files.writeString(gateway.routes.resolve("beds.csv"), "monitor,nurse-call\nICU^^2,West^2\n");
    Cli other = Cli.run("dry-run", feed(), "--config", "routes", "--config", gateway.routes);

    assertThat(same.exit()).as(same.out()).isZero();
    assertThat(same.out()).hasLineCount(1).contains("0 of 3");
    assertThat(other.exit()).isOne();
    assertThat(other.out())
        .contains("ICU 2", "1 of 2")
        .containsPattern("\\+ +OBX.*ALG_BED")
        .doesNotContain("ICU 1", "MSH");
  }

  @Test
  void s12_dryRunFailsForAnAlarmThatARouteWouldDrop() throws Exception {
    Path routes = gateway.routes.resolve("alarms.camel.yaml");
    Files.writeString(
        routes,
        Files.readString(routes)
            .replaceFirst(
                "- to: (\"alarmgate:send.*)",
                Matcher.quoteReplacement(
                        "- filter: {simple: \"${header.CamelAlarmgateBed} == 'ICU^^1'\", steps: [to: ")
                    + "$1]}"));

    Cli run = Cli.run("dry-run", feed(), "--config", gateway.routes);

    assertThat(run.exit()).isOne();
    assertThat(run.out()).contains("its route drops it", "With no pager: 1.");
  }

  /** Two false alarms. That of bed 2 ends after three seconds. */
  private Path feed() throws IOException {
    Hl7 second = Hl7.bed("2");
    StringBuilder feed =
        new StringBuilder(
            BED.waves(-20, 0)
                + second.waves(-20, 0)
                + BED.alarm(Hl7.VT, "A", "start", 0)
                + second.alarm(Hl7.VT, "B", "start", 0));
    for (int i = 1; i <= 12; i++) {
      feed.append(BED.waves(i - 1, i))
          .append(second.waves(i - 1, i))
          .append(i == 3 ? second.alarm(Hl7.VT, "B", "end", 3) : "");
    }
    return Files.writeString(folder.resolve("feed.hl7"), feed);
  }
}
