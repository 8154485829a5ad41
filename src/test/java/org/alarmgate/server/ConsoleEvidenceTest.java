package org.alarmgate.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.alarmgate.server.TestGateway.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.alarmgate.cli.Cli;
import org.alarmgate.console.Role;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Receiver;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * The answers by which a hospital decides whether to hold alarms, and finds out why a nurse was not
 * paged.
 */
class ConsoleEvidenceTest extends GatewayTestBase {
  private static final String POLICY =
      "version: 1\nrules: [{name: wait, kind: ventricular-tachycardia, verdict: likely-false, hold: 60s}]\n";

  @BeforeEach
  void holdForLong() throws Exception {
    Files.writeString(gateway.routes.resolve("policy.yaml"), POLICY);
    ConsoleClient.addUsers(gateway);
  }

  @Test
  void trueAlarmThatWasHeldCountsWithItsFirstVerdictAndAnUnscoredOneApart() throws Exception {
    start("mode=delay", "scoring.deadline=10s");
    String held = hold(BED);
    monitor.send(BED.withPatient("ANOTHER").waves(0, 1));
    monitor.send(Hl7.bed("2").alarm(Hl7.VT, "A", "start", 0));
    assertThat(nurseCall.awaitMessages(2))
        .allMatch(page -> Hl7.value(page, "ALG_VERDICT").equals("unscored"));
    ConsoleClient reviewer = ConsoleClient.of(gateway, Role.REVIEWER);

    assertThat(gateway.json("/api/alarms?verdict=likely-false").findValuesAsText("alarmId"))
        .containsExactly(held);
    assertThat(gateway.json("/api/alarms/" + held).toString())
        .contains("\"verdict\":\"unscored\"", "\"firstVerdict\":\"likely-false\"");
    assertThat(mark(reviewer, held, "true").get("verdict").asText()).isEqualTo("likely-false");
    mark(reviewer, id("bed=2"), "true");
    JsonNode reviews = gateway.json("/api/reviews");
    assertThat(reviews.at("/accuracy/rows/0").toString())
        .startsWith("[\"ventricular-tachycardia\",1,0,0,0,");
    assertThat(reviews.at("/apart/rows").toString())
        .isEqualTo("[[\"ventricular-tachycardia\",1,1,0,0]]");
    assertThat(gateway.json("/api/reports").at("/tables/8/rows/0/3").asInt())
        .as("likely false, in the drift")
        .isEqualTo(50);
    assertThat(post("/api/what-if", "{}").at("/tables/4/rows").toString()).isEqualTo("[[1,1,1]]");
  }

  @Test
  void crashInAHoldKeepsItsStripAndItsRule() throws Exception {
    start("mode=delay", "scoring.deadline=10s");
    String held = hold(BED);
    eventually(() -> assertThat(gateway.json("/api/alarms/" + held).get("strips")).hasSize(2));
    assertThat(gateway.json("/api/reviews/next")).isEmpty();
    ConsoleClient before = ConsoleClient.of(gateway, Role.VIEWER);
    assertThat(
            Cli.run("backup", "--set=data-dir=" + gateway.data, folder.resolve("copy.db")).exit())
        .isZero();
    start();
    assertThat(before.get("/api/board").statusCode())
        .as("a session after a restart")
        .isEqualTo(200);

    Path restored = folder.resolve("restored");
    assertThat(Cli.run("restore", "--set=data-dir=" + restored, folder.resolve("copy.db")).exit())
        .isZero();
    start("data-dir=" + restored);

    assertThat(before.get("/api/board").statusCode()).isEqualTo(401);
    ConsoleClient viewer = ConsoleClient.of(gateway, Role.VIEWER);
    eventually(
        () ->
            assertThat(viewer.json("/api/board").at("/alarms/0").toString())
                .contains(
                    "\"rule\":\"wait\"", "\"action\":\"delayed\"", "\"delivery\":\"delivered\""));
    assertThat(viewer.json("/api/alarms/" + held).get("strips")).hasSize(2);
  }

  @Test
  void refusalIsOnTheBoardInTheSearchOnTheAlarmAndAtItsDestination() throws Exception {
    nurseCall.behave(
        (message, wire) ->
            wire.write(
                Wire.framed(Receiver.ack("CE", message).strip() + "|no such bed for MRN-1\r")));
    start();
    monitor.send(BED.alarm(Hl7.LEAD_OFF, "A", "start", "PL", 0));
    monitor.send(BED.alarm(Hl7.LEAD_OFF, "A", "escalate", "PH", 1));
    monitor.send(BED.alarm(Hl7.LEAD_OFF, "A", "deescalate", "PM", 2));

    eventually(
        () -> assertThat(gateway.get("/api/board")).contains("\"refused\"").doesNotContain("MRN"));
    for (JsonNode alarm :
        List.of(
            gateway.json("/api/alarms?bed=1").get(0), gateway.json("/api/alarms/" + id("bed=1")))) {
      assertThat(alarm.get("delivery").asText() + " " + alarm.get("priority").asText())
          .isEqualTo("refused high");
    }
    assertThat(gateway.json("/api/alarms/" + id("bed=1")).at("/deliveries/0/answer").asText())
        .contains("no such bed");
    assertThat(gateway.json("/api/destinations").get(0).toString())
        .contains("refusing", "no such bed");
    assertThat(gateway.json("/api/queues").findValuesAsText("unit")).contains("ICU");
    assertThat(gateway.json("/api/queues/nurse-call?unit=CCU")).isEmpty();

    nurseCall.behave(Receiver.ACCEPT);
    eventually(
        () ->
            assertThat(gateway.json("/api/destinations").at("/0/state").asText()).isEqualTo("up"));
    eventually(
        () ->
            assertThat(gateway.json("/api/alarms?bed=1").at("/0/delivery").asText())
                .isIn("delivered", "late"));
    gateway.close();
    try (Ledger ledger = Ledger.open(gateway.data)) {
      ledger
          .database()
          .transaction(
              () -> ledger.database().update("UPDATE outbox SET tried_at = tried_at + 91000"));
    }
    start();
    JsonNode late = gateway.json("/api/alarms?bed=1").get(0);
    assertThat(late.get("delivery").asText()).isEqualTo("late");
    assertThat(late.at("/deliveries/0/waitedMs").asLong()).isGreaterThan(91_000);
  }

  @Test
  void alarmSaysWhoReleasedItOrWhatPreventedItsHold() throws Exception {
    start("mode=annotate", "scoring.deadline=10s");
    monitor.send(BED.waves(-20, 0));
    monitor.send(BED.alarm(Hl7.VT, "A", "start", 0));
    nurseCall.awaitMessages(1);
    start("mode=delay");
    ConsoleClient.of(gateway, Role.REVIEWER)
        .send("POST", "/api/alarms/" + hold(Hl7.bed("2")) + "/release", "");
    monitor.send(Hl7.bed("3").alarm(Hl7.KEEP_ALIVE, "K", "start", "PN", 0));
    monitor.send(Hl7.bed("3").waves(-20, 0));
    monitor.send(Hl7.bed("3").alarm(Hl7.VT, "A", "start", 0));
    nurseCall.awaitMessages(3);

    assertThat(gateway.json("/api/alarms/" + id("bed=1")).get("rule").asText())
        .contains("\"wait\"", "its mode was annotate");
    assertThat(gateway.json("/api/alarms/" + id("bed=2")).get("timeline").toString())
        .contains("\"event\":\"released\",\"detail\":\"by reviewer\"");
    assertThat(gateway.json("/api/alarms/" + id("bed=3")).get("rule").asText())
        .contains("not held, because its monitor sends keep-alives");
  }

  @Test
  void reportsCountMonitoredBedsAndLeaveOutTheGatewaysOwnAlarmsAndTraining() throws Exception {
    start(
        "watch.feed=1s",
        "time-zone=" + ZoneOffset.ofHours(12 - OffsetDateTime.now(ZoneOffset.UTC).getHour()));
    monitor.write(
        IntStream.range(0, 3)
            .mapToObj(second -> Wire.framed(Hl7.bed("9").waves(second, second + 1)))
            .collect(Collectors.joining()));
    assertThat(nurseCall.awaitMessages(1).get(0)).contains("no data from MONITOR");
    monitor.write(
        Wire.framed(Hl7.bed("9").alarm(Hl7.LEAD_OFF, "T", "start", 0).replace("|P|2.6", "|T|2.6")));
    for (int i = 0; i < 18; i++) {
      monitor.write(Wire.framed(BED.alarm(Hl7.LEAD_OFF, "A" + i, "tpoint", i)));
    }

    id("bed=9");
    eventually(
        () ->
            assertThat(gateway.json("/api/reports").at("/tables/0/rows/0").toString())
                .isEqualTo("[18,2,9,0,0,0,1]"));
    assertThat(gateway.json("/api/reports").at("/tables/6/rows/0/2").asInt()).isEqualTo(18);
  }

  @Test
  void patientAndControlIdAreSearchedAndEveryLookIsFoundFromTheAlarm() throws Exception {
    start();
    String message =
        BED.alarm(Hl7.VT, "A", "start", 0)
            .replace("MRN-1^^^TEST^PI", "MRN-1^^^TEST^PI~Other7^^^TEST^AN");
    monitor.send(message);
    monitor.send(
        Hl7.bed("2").alarm(Hl7.VT, "A", "start", 0)
            + Hl7.waveGroup(-1, 0).replace("|250|", "|fast|"));
    String paged =
        nurseCall.awaitMessages(2).stream()
            .filter(page -> page.contains("MRN-1"))
            .findFirst()
            .orElseThrow();
    String first = id("bed=1");
    String broken = id("bed=2");

    for (String query :
        List.of(
            "patient=mrn-1",
            "patient=Other7",
            "controlId=" + Hl7.field(message, "MSH", 10),
            "controlId=" + Hl7.field(paged, "MSH", 10))) {
      eventually(
          () ->
              assertThat(gateway.json("/api/alarms?" + query).findValuesAsText("alarmId"))
                  .as(query)
                  .containsExactly(first));
    }
    assertThat(gateway.json("/api/alarms?patient=MRN")).isEmpty();
    ConsoleClient viewer = ConsoleClient.of(gateway, Role.VIEWER);
    assertThat(viewer.get("/api/alarms?pateint=X&bed=1").headers().allValues("Warning"))
        .singleElement()
        .asString()
        .contains("'pateint'")
        .doesNotContain("bed");
    assertThat(viewer.get("/api/alarms?bed=1&limit=5").headers().allValues("Warning")).isEmpty();
    ConsoleClient.of(gateway, Role.ENGINEER)
        .get("/api/rejected/" + gateway.json("/api/rejected").at("/0/name").asText());

    ConsoleClient auditor = ConsoleClient.of(gateway, Role.AUDITOR);
    assertThat(
            auditor
                .json("/api/audit?subject=alarm+" + first.substring(0, 8))
                .findValuesAsText("who"))
        .contains("viewer")
        .doesNotContain("engineer");
    assertThat(auditor.json("/api/audit?who=Engineer&subject=" + broken).findValuesAsText("action"))
        .containsExactly("view-rejected");
    assertThat(auditor.json("/api/audit?patient=MRN-2").findValuesAsText("who"))
        .contains("engineer")
        .doesNotContain("viewer");
    assertThat(auditor.json("/api/audit?text=View+rejected")).hasSize(1);
    assertThat(auditor.json("/api/audit?to=2001-01-01")).isEmpty();
    assertThat(auditor.get("/api/audit.csv?who=viewer&from=2001-01-01").body().lines()).hasSize(4);
    assertThat(auditor.json("/api/audit?who=auditor").findValuesAsText("action"))
        .contains("export-audit");
  }

  @Test
  void marksAreKeptSideBySideAndSkipsAndRequestsLast() throws Exception {
    start("scoring.deadline=10s");
    for (String number : List.of("1", "2")) {
      monitor.send(Hl7.bed(number).waves(-20, 0));
      monitor.send(Hl7.bed(number).alarm(Hl7.VT, "A", "start", 0));
    }
    nurseCall.awaitMessages(2);
    String marked = id("bed=1");
    String skipped = id("bed=2");
    ConsoleClient reviewer = ConsoleClient.of(gateway, Role.REVIEWER);
    ConsoleClient second = ConsoleClient.of(gateway, Role.ENGINEER);

    reviewer.send("POST", "/api/alarms/" + skipped + "/skip", "");
    mark(reviewer, marked, "unsure");
    mark(reviewer, marked, "false");
    assertThat(reviewer.json("/api/reviews/next")).isEmpty();
    assertThat(reviewer.json("/api/reviews/next?queue=skipped").get("alarmId").asText())
        .isEqualTo(skipped);
    assertThat(second.json("/api/reviews/next?queue=second").get("alarmId").asText())
        .isEqualTo(marked);
    JsonNode review = mark(second, marked, "true").get("review");

    assertThat(
            review
                .get("marks")
                .valueStream()
                .map(
                    each ->
                        each.get("by").asText()
                            + " "
                            + each.get("mark").asText()
                            + " "
                            + each.get("blind")
                            + " "
                            + each.get("stands")))
        .containsExactly(
            "reviewer unsure true false", "reviewer false false true", "engineer true true true");
    assertThat(second.json("/api/reviews").toString())
        .contains("reviewer: false, engineer: true", "\"records\":0");
    JsonNode whatIf = post("/api/what-if", "{}");
    assertThat(whatIf.at("/tables/3/rows/0/0").asText()).isEqualTo(marked);
    assertThat(
            post("/api/reviews/requests", "{\"alarms\": " + whatIf.get("toReview") + "}")
                .get("added")
                .asInt())
        .isOne();
    assertThat(second.json("/api/reviews/next?queue=requested").get("alarmId").asText())
        .isEqualTo(skipped);
    assertThat(post("/api/what-if", "{\"policy\": \"\"}").get("error").asText())
        .contains("is empty");
  }

  @Test
  void mappedCodeLeavesTheListAndARefusedEditIsShownUntilItIsMended() throws Exception {
    start();
    monitor.send(BED.alarm("77^ACME_RUN^99ACME", "A", "start", 0));
    monitor.send(BED.alarm("78^ACME_OTHER^99ACME", "B", "start", 0));
    assertThat(gateway.get("/api/unmapped")).contains("ACME_RUN", "ACME_OTHER");
    Path dialect = gateway.routes.resolve("dialects/acme.yaml");

    Files.writeString(dialect, "version: 7\n");
    eventually(() -> assertThat(gateway.get("/api/changes/refused")).contains("acme.yaml"));
    Files.writeString(
        dialect,
        "version: 1\nmatch: {sender: MONITOR}\nevents: {ACME_RUN: ventricular-tachycardia}\n");

    eventually(() -> assertThat(gateway.json("/api/changes/refused")).isEmpty());
    assertThat(gateway.get("/api/unmapped")).contains("ACME_OTHER").doesNotContain("ACME_RUN");
  }

  @Test
  void pastedTextIsReadAsTextAndBytesAsTheirHeaderSays() throws Exception {
    start();
    String message =
        new Hl7("MONITOR", "1", "Réa^^1")
            .alarm(Hl7.VT, "A", "start", 0)
            .replace("|AL|NE", "|AL|NE||8859/1");

    assertThat(
            gateway
                .send("POST", "/api/inspect", "text/plain;charset=UTF-8", message.getBytes(UTF_8))
                .body())
        .contains("Réa^^1");
    assertThat(
            gateway
                .send(
                    "POST",
                    "/api/inspect",
                    "application/octet-stream",
                    message.getBytes(ISO_8859_1))
                .body())
        .contains("Réa^^1");
  }

  @Test
  void damagedLineInTheUsersIsNamedAndLocksOutNobodyElse() throws Exception {
    Files.writeString(gateway.data.resolve("users"), "not a user\n", StandardOpenOption.APPEND);
    start();

    assertThat(new ConsoleClient(gateway.url("/")).json("/api/session").get("problem").asText())
        .contains("line 6 is damaged");
    assertThat(ConsoleClient.of(gateway, Role.VIEWER).json("/api/board").get("warnings").toString())
        .contains("line 6");
  }

  private String hold(Hl7 bed) throws Exception {
    monitor.send(bed.waves(-20, 0));
    monitor.send(bed.alarm(Hl7.VT, "A", "start", 0));
    eventually(() -> assertThat(gateway.json("/api/board").findParents("holdLeftMs")).hasSize(1));
    return gateway.json("/api/board").findParent("holdLeftMs").get("alarmId").asText();
  }

  private String id(String query) throws Exception {
    eventually(() -> assertThat(gateway.json("/api/alarms?" + query)).hasSize(1));
    return gateway.json("/api/alarms?" + query).at("/0/alarmId").asText();
  }

  private JsonNode post(String path, String body) throws Exception {
    return ConsoleClient.json(gateway.send("POST", path, "application/json", body.getBytes(UTF_8)));
  }

  private static JsonNode mark(ConsoleClient reviewer, String id, String mark) throws Exception {
    return ConsoleClient.json(
        reviewer.send("PUT", "/api/alarms/" + id + "/review", "{\"mark\": \"" + mark + "\"}"));
  }
}
