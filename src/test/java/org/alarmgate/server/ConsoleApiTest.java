package org.alarmgate.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.alarmgate.server.TestGateway.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.alarmgate.cli.Cli;
import org.alarmgate.console.Role;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Slow;
import org.alarmgate.testing.TextbookPatient;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.Test;

/** What the console's API says of alarms that came over MLLP. */
class ConsoleApiTest extends GatewayTestBase {
  /** A hold that outlasts any test, so that each ends only when the test says so. */
  static final String POLICY =
      """
      version: 1
      rules:
        - {name: never hold asystole, kind: asystole, hold: never}
        - {name: wait for limits, kind: limit-low, hold: 60s}
      """;

  @Test
  void whatIfWithTheLivePolicyReproducesWhatHappenedAndNamesTheTrueAlarmsHeld() throws Exception {
    Files.writeString(gateway.routes.resolve("policy.yaml"), POLICY);
    start("mode=delay", "scoring.deadline=10s");
    monitor.send(Hl7.bed("1").limit(Hl7.SPO2, 88, "90-100", "start", "PM", 0));
    String released = awaitHeld();
    assertThat(post("/api/alarms/" + released + "/release", "").statusCode()).isEqualTo(200);
    assertThat(post("/api/alarms/" + released + "/release", "").statusCode()).isEqualTo(409);
    monitor.send(Hl7.bed("2").limit(Hl7.SPO2, 88, "90-100", "start", "PM", 0));
    String ended = awaitHeld();
    monitor.send(Hl7.bed("2").limit(Hl7.SPO2, 93, "90-100", "end", "PM", 2));
    monitor.send(Hl7.bed("2").numeric(Hl7.SPO2, 93, 2));
    monitor.send(Hl7.bed("3").waves(-20, 0));
    monitor.send(Hl7.bed("3").alarm(Hl7.ASYSTOLE, "A", "start", 0));
    eventually(
        () ->
            assertThat(gateway.json("/api/alarms").findValuesAsText("action"))
                .containsExactly("forwarded", "suppressed", "delayed"));
    mark(ended, "true");

    JsonNode tables = ConsoleClient.json(post("/api/what-if", "{}")).get("tables");
    for (int column : List.of(1, 2, 3, 7)) {
      assertThat(tables.at("/0/rows/1/" + column)).isEqualTo(tables.at("/0/rows/0/" + column));
    }
    assertThat(tables.at("/0/rows/1").toString()).startsWith("[\"proposed\",3,1,1,");
    assertThat(tables.at("/1/rows/0").toString()).isEqualTo("[0,2,1]");
    assertThat(tables.at("/3/rows").toString())
        .contains(ended, "suppressed", "wait for limits")
        .doesNotContain(released);
    assertThat(gateway.json("/api/reports").at("/tables/0/rows/0").toString())
        .isEqualTo("[3,3,1,1,33.33,1,0]");
    assertThat(gateway.json("/api/alarms/" + ended).findValuesAsText("event"))
        .containsSubsequence("received", "judged", "received", "suppressed");
    assertThat(
            gateway
                .json(
                    "/api/alarms/"
                        + gateway.json("/api/alarms?kind=asystole").at("/0/alarmId").asText())
                .get("rule")
                .asText())
        .contains("never hold asystole");
    assertThat(gateway.json("/api/audit?subject=" + released).findValuesAsText("action"))
        .containsOnly("search", "release")
        .containsOnlyOnce("release");

    Path none =
        Files.writeString(
            folder.resolve("none.yaml"), "version: 1\nrules: [{name: none, hold: never}]\n");
    Cli run =
        Cli.run(
            "what-if",
            "--set",
            "data-dir=" + gateway.data,
            "--policy",
            none,
            "--model",
            "models/default");
    assertThat(run.out())
        .as(run.err())
        .containsPattern("what happened +3 +1 +1 ")
        .containsPattern("proposed +3 +0 +0 +0 +0 +0 +0");
    assertThat(Cli.run("what-if", "--set", "data-dir=" + gateway.data, "--from", "yesterday").err())
        .contains("--from");
    assertThat(post("/api/what-if", "{\"model\": \"default\"}").statusCode()).isEqualTo(200);
    assertThat(post("/api/what-if", "{\"model\": \"../routes\"}").body())
        .contains("expected one of");
    assertThat(
            post("/api/what-if", "{\"policy\": \"version: 1\\nrules: [{name: x, hold: 61s}]\"}")
                .body())
        .contains("policy:2", "60s");
  }

  @Test
  void reviewIsBlindAndItsExportIsAnonymousAndTakenByTrainAndEvaluate() throws Exception {
    start("scoring.deadline=10s");
    ConsoleClient.addUsers(gateway);
    for (int i = 1; i <= 21; i++) {
      Hl7 bed = Hl7.bed("BED" + i);
      monitor.send(bed.waves(i - 20, i + 3));
      monitor.send(bed.alarm(Hl7.VT, "A", "start", i));
      nurseCall.awaitMessages(i);
    }
    Set<String> seen = new HashSet<>();
    for (int i = 0; i < 21; i++) {
      JsonNode next = gateway.json("/api/reviews/next");
      assertThat(next.toString())
          .contains("samples")
          .doesNotContain("verdict", "likely", "probability", "action", "beats", "MRN", "BED");
      assertThat(next.at("/strips/0/samples").size()).as("16 s, up to the alarm").isEqualTo(4000);
      assertThat(seen.add(next.get("alarmId").asText())).isTrue();
      assertThat(
              mark(
                  next.get("alarmId").asText(), i == 20 ? "unsure" : i % 2 == 0 ? "true" : "false"))
          .contains("likely-false");
    }
    assertThat(gateway.json("/api/reviews/next")).isEmpty();
    assertThat(gateway.json("/api/reviews").at("/accuracy/rows/0").toString())
        .isEqualTo("[\"ventricular-tachycardia\",10,10,1,0,\"0.0 to 27.8\",100,\"72.2 to 100.0\"]");

    Path zip =
        ConsoleClient.of(gateway, Role.ENGINEER)
            .download("/api/reviews/records.zip", folder.resolve("reviewed.zip"));
    try (ZipFile records = new ZipFile(zip.toFile())) {
      assertThat(records.size()).isEqualTo(40);
      for (ZipEntry entry : Collections.list(records.entries())) {
        assertThat(entry.getTimeLocal().getYear()).isEqualTo(2000);
        assertThat(entry.getName()).matches("r[0-9a-f]{16}\\.(hea|dat)");
        if (entry.getName().endsWith(".hea")) {
          assertThat(new String(records.getInputStream(entry).readAllBytes(), UTF_8))
              .matches(
                  "r\\w+ 2 250 75000\n(r\\w+\\.dat 16 [\\d.]+/(mV|NU) 16 0 -32768 -?\\d+ 0 (II|PLETH)\n){2}#ventricular-tachycardia\n#(True|False) alarm\n");
        }
      }
    }
    assertThat(Cli.run("score", zip).out().lines().skip(1))
        .hasSize(20)
        .allMatch(line -> line.contains("likely-false"));
    Cli train = Cli.run("train", "--data", zip, "--out", folder.resolve("site"));
    assertThat(train.out()).as(train.err()).contains("Wrote site/");
    Cli evaluate = Cli.run("evaluate", "--data", zip, "--model", folder.resolve("site"));
    assertThat(evaluate.exit()).as(evaluate.err()).isZero();
    assertThat(gateway.json("/api/audit?who=engineer").findValuesAsText("action"))
        .contains("export");
  }

  @Test
  void searchFiltersAndPagesAndEachLookIsAudited() throws Exception {
    start();
    monitor.send(Hl7.bed("3").alarm(Hl7.VT, "A", "start", 0));
    monitor.send(Hl7.bed("13").alarm(Hl7.ASYSTOLE, "A", "start", 0));
    monitor.send(new Hl7("MONITOR", "X", "=1+1^^3").alarm(Hl7.LEAD_OFF, "A", "start", 0));
    List<String> paged = nurseCall.awaitMessages(3);

    assertThat(beds("bed=3")).containsExactlyInAnyOrder("ICU^^3", "=1+1^^3");
    assertThat(beds("unit=icu&kind=asystole&verdict=unscored")).containsExactly("ICU^^13");
    assertThat(beds("verdict=likely-true")).isEmpty();
    assertThat(beds("to=2001-01-01")).isEmpty();
    assertThat(beds("from=2001-01-01T00:00")).hasSize(3);
    assertThat(beds("before=" + gateway.json("/api/alarms").at("/0/alarmId").asText()))
        .isEqualTo(beds("").subList(1, 3));
    assertThat(gateway.get("/api/alarms?kind=asystoly")).contains("did you mean 'asystole'");
    assertThat(gateway.get("/api/alarms?from=2001-02-30")).contains("from: expected a date");
    assertThat(gateway.get("/api/reports/units.csv")).contains("\r\n\"'=1+1\",1,1,1,0\r\n");
    assertThat(gateway.json("/api/unscored").findValuesAsText("reason"))
        .containsExactly("no waveform for this bed", "no waveform for this bed");
    assertThat(gateway.get("/api/board")).contains("ICU^^13").doesNotContain("MRN");

    String alarm = "/api/alarms/" + gateway.json("/api/alarms?bed=13").at("/0/alarmId").asText();
    eventually(
        () ->
            assertThat(gateway.json(alarm).get("timeline").findValuesAsText("event"))
                .containsExactly("received", "forwarded", "delivered"));
    assertThat(
            gateway
                .json(alarm + "/sent/" + gateway.json(alarm).findValue("sent"))
                .get("message")
                .asText()
                .replace('\n', '\r'))
        .isIn(paged);
    assertThat(gateway.json("/api/audit").findValuesAsText("action"))
        .contains("search", "view-board", "view-alarm", "view-message");
  }

  @Test
  void rejectedMessageIsTakenOnceItCanBeRead() throws Exception {
    start();
    monitor.send(BED.waves(0, 1).replace("|250|", "|fast|"));
    monitor.write(BED.alarm(Hl7.LEAD_OFF, "UNFRAMED", "start", 0));
    monitor.write("\u000b" + BED.alarm(Hl7.VT, "CUT", "start", 0));
    monitor.send(BED.waves(1, 2));
    eventually(() -> assertThat(gateway.json("/api/rejected")).hasSize(3));

    Map<String, Integer> retries = new HashMap<>();
    for (JsonNode rejected : gateway.json("/api/rejected")) {
      retries.put(
          rejected.get("fault").asText().replaceAll(".*(OBX|start byte|end bytes).*", "$1"),
          post("/api/rejected/" + rejected.get("name").asText() + "/retry", "").statusCode());
    }
    assertThat(retries).isEqualTo(Map.of("OBX", 409, "end bytes", 409, "start byte", 200));
    assertThat(nurseCall.awaitMessages(1)).singleElement().asString().contains("UNFRAMED");
    assertThat(gateway.json("/api/rejected")).hasSize(2);
    assertThat(gateway.get("/api/rejected/ledger")).contains("no such rejected message");
  }

  @Test
  void bedsLagsAndShareScoredAreInTheApiAndTheMetrics() throws Exception {
    start();
    monitor.write(
        Wire.framed(
                BED.waves(TextbookPatient.withVaryingRate().waveformsWithPulsesBehind(2), 5, 50))
            + Wire.framed(BED.alarm(Hl7.VT, "A", "start", 50.6))
            + Wire.framed(BED.alarm(Hl7.ASYSTOLE, "B", "start", 0)));
    nurseCall.awaitMessages(2);

    JsonNode bed = gateway.json("/api/beds").get(0);

    assertThat(bed.toString()).contains("\"alarms\":2,\"scored\":1,\"signalLagMs\":600");
    assertThat(bed.get("pulseLagMs").asInt()).isBetween(2050, 2600);
    assertThat(gateway.get("/metrics"))
        .containsPattern("alarmgate_bed_scored_ratio.bed=.*} 0.5")
        .containsPattern("alarmgate_bed_signal_lag_seconds.bed=.*} 0.6")
        .containsPattern("alarmgate_bed_pulse_lag_seconds.bed=.*} 2\\.");
  }

  @Test
  void feedThatHasFallenSilentStaysListed() throws Exception {
    start("watch.feed=1s");
    monitor.write(
        IntStream.range(0, 3)
            .mapToObj(second -> Wire.framed(BED.waves(second, second + 1)))
            .collect(Collectors.joining()));

    eventually(
        () ->
            assertThat(gateway.json("/api/feeds").toString())
                .isEqualTo("[{\"name\":\"MONITOR at 127.0.0.1\",\"state\":\"silent\"}]"));
  }

  @Test
  @Slow
  void benchmarkReportsEachRequestAndDelivery() {
    Cli run = Cli.run("bench", "console", "--alarms", 200);

    assertThat(run.out())
        .as(run.err())
        .contains("200 simulated alarms")
        .containsPattern("the whole year +\\d+ +\\d+")
        .containsPattern("during [1-9]\\d* requests +\\d");
  }

  private List<String> beds(String query) throws Exception {
    return gateway.json("/api/alarms?" + query).findValuesAsText("bed");
  }

  private String awaitHeld() throws Exception {
    eventually(() -> assertThat(gateway.json("/api/board").findParents("holdLeftMs")).hasSize(1));
    return gateway.json("/api/board").findParent("holdLeftMs").get("alarmId").asText();
  }

  private String mark(String alarmId, String mark) throws Exception {
    return gateway
        .send(
            "PUT",
            "/api/alarms/" + alarmId + "/review",
            "application/json",
            ("{\"mark\": \"" + mark + "\"}").getBytes(UTF_8))
        .body();
  }

  private HttpResponse<String> post(String path, String body) throws Exception {
    return gateway.send("POST", path, "application/json", body.getBytes(UTF_8));
  }
}
