package org.alarmgate.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.alarmgate.server.TestGateway.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.alarmgate.cli.Cli;
import org.alarmgate.console.Role;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Receiver;
import org.alarmgate.testing.Slow;
import org.alarmgate.testing.WebPeer;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.Test;

/** Two nodes as one gateway. */
@Slow
class ClusterTest extends ClusterTestBase {
  @Test
  void s4_s6_s10_alarmsAreJudgedHeldAndReleasedWhicheverNodeHearsOfThem() throws Exception {
    start(2, "mode=delay");
    for (TestGateway node : nodes) {
      Path policy = node.routes.resolve("policy.yaml");
      Files.writeString(policy, Files.readString(policy).replaceAll("hold: \\d+s", "hold: 60s"));
    }
    eventually(() -> assertThat(nodes.get(0).get("/api/changes")).contains("hold: 60s"));
    Hl7 muted = Hl7.bed("99").withSender("MUTED");
    send(nodes.get(0), muted.alarm(Hl7.KEEP_ALIVE, "K", "start", "PN", 0));
    for (Hl7 bed : Stream.concat(BEDS.stream(), Stream.of(muted)).toList()) {
      send(nodes.get(0), bed.waves(-20, 0));
    }
    awaitBeds(BEDS.size() + 1);
    for (Hl7 bed : Stream.concat(BEDS.stream(), Stream.of(muted)).toList()) {
      send(nodes.get(1), bed.alarm(Hl7.VT, "A", "start", 0));
    }

    assertThat(Hl7.value(pages(muted, 1).get(0), "ALG_ACTION")).isEqualTo("forwarded");
    for (TestGateway node : nodes) {
      eventually(
          () -> assertThat(node.json("/api/board").findValues("holdLeftMs")).hasSize(BEDS.size()));
      assertThat(node.json("/api/nodes").findValuesAsText("name")).containsExactly("n1", "n2");
      assertThat(node.json("/api/feeds").findValuesAsText("name")).contains("MONITOR at 127.0.0.1");
    }
    Hl7 ended = BEDS.get(0);
    send(nodes.get(0), ended.waves(0, 1), ended.alarm(Hl7.VT, "A", "end", 1));
    eventually(() -> assertThat(nodes.get(1).json("/api/alarms?action=suppressed")).hasSize(1));
    eventually(
        () ->
            assertThat(nodes.get(1).json("/api/board").findValues("holdLeftMs"))
                .hasSize(BEDS.size() - 1));
    // A user of one node only, whose session the other takes.
    ConsoleClient.addUsers(nodes.get(0));
    ConsoleClient reviewer = ConsoleClient.of(nodes.get(0), Role.REVIEWER);
    for (JsonNode held : nodes.get(1).json("/api/board").findParents("holdLeftMs")) {
      assertThat(
              reviewer
                  .send(
                      "POST",
                      nodes
                          .get(1)
                          .url("/api/alarms/" + held.get("alarmId").asText() + "/release")
                          .toString(),
                      "")
                  .statusCode())
          .isEqualTo(200);
    }
    assertThat(Cli.run("user", "remove", "reviewer", "--set=data-dir=" + nodes.get(0).data).exit())
        .isZero();
    eventually(
        () ->
            assertThat(reviewer.get(nodes.get(1).url("/api/board").toString()).statusCode())
                .isEqualTo(401));

    for (Hl7 bed : BEDS.subList(1, BEDS.size())) {
      assertThat(pages(bed, 1))
          .singleElement()
          .satisfies(
              page -> {
                assertThat(Hl7.value(page, "ALG_VERDICT")).isEqualTo("likely-false");
                assertThat(Long.parseLong(Hl7.value(page, "ALG_HELD_MS"))).isLessThan(60_000);
              });
    }
    assertThat(pages(ended, 0)).isEmpty();
    for (TestGateway node : nodes) {
      eventually(
          () ->
              assertThat(node.json("/api/board").findValuesAsText("delivery"))
                  .hasSize(BEDS.size())
                  .containsOnly("delivered"));
      eventually(() -> assertThat(node.json("/api/beds")).hasSize(BEDS.size() + 1));
    }
    assertThat(nodes.get(0).json("/api/alarms?patient=mrn-2")).hasSize(1);
    String id = nodes.get(0).json("/api/alarms").at("/0/alarmId").asText();
    assertThat(
            nodes
                .get(1)
                .send(
                    "PUT",
                    "/api/alarms/" + id + "/review",
                    "application/json",
                    "{\"mark\":\"false\"}".getBytes(UTF_8))
                .statusCode())
        .isEqualTo(200);
    assertThat(
            nodes
                .get(0)
                .send("POST", "/api/what-if", "application/json", "{}".getBytes(UTF_8))
                .statusCode())
        .isEqualTo(200);
    for (String path :
        List.of(
            "alarms/" + id,
            "reports",
            "reviews",
            "reviews/next",
            "reviews/records.zip",
            "destinations",
            "unscored",
            "unmapped",
            "parked",
            "queues",
            "unlinked",
            "changes/refused",
            "reviews/next?queue=second",
            "reviews/next?queue=requested",
            "audit.csv?who=reviewer&text=release&patient=MRN-2",
            "audit?subject=" + id,
            "audit")) {
      assertThat(nodes.get(0).send("GET", "/api/" + path, "text/plain", new byte[0]).statusCode())
          .as(path)
          .isEqualTo(200);
    }
  }

  @Test
  void s1_s7_nodesRestartInTurnAndTheNextOwnerRebuildsEachHistory() throws Exception {
    start(2);
    for (Hl7 bed : BEDS) {
      send(nodes.get(0), bed.waves(-20, 0));
    }
    awaitBeds(BEDS.size());
    nurseCall.behave((message, wire) -> wire.write(Wire.framed(Receiver.ack("CE", message))));

    for (int turn = 0; turn < 2; turn++) {
      for (Hl7 bed : BEDS) {
        send(nodes.get(turn), bed.alarm(Hl7.LEAD_OFF, "L", turn == 0 ? "start" : "end", turn));
      }
      nodes.get(turn).close();
      awaitCluster(List.of(nodes.get(1 - turn)));
      nodes.get(turn).start();
      awaitCluster(nodes);
    }
    Queue<String> accepted = new ConcurrentLinkedQueue<>();
    nurseCall.behave(
        (message, wire) -> {
          accepted.add(message);
          Receiver.ACCEPT.on(message, wire);
        });
    eventually(() -> assertThat(accepted).hasSize(2 * BEDS.size()));
    awaitBeds(BEDS.size());
    for (Hl7 bed : BEDS) {
      send(nodes.get(0), bed.alarm(Hl7.VT, "A", "start", 0));
    }

    eventually(() -> assertThat(accepted).hasSize(3 * BEDS.size()));
    for (Hl7 bed : BEDS) {
      assertThat(
              accepted.stream()
                  .filter(page -> Hl7.field(page, "PV1", 3).equals(bed.bed()))
                  .map(page -> phase(page) + " " + Hl7.value(page, "ALG_VERDICT")))
          .containsExactly("start unscored", "end unscored", "start likely-false");
    }
    for (TestGateway node : nodes) {
      eventually(() -> assertThat(node.get("/metrics")).contains("alarmgate_cluster_spooled 0.0"));
    }
  }

  @Test
  void anyNodeTakesAssignmentsAndRepliesAndTheReporterHearsOfThem() throws Exception {
    try (WebPeer paging = new WebPeer()) {
      start(
          2,
          "nurse-call.url=wctp+" + paging.url() + "/wctp",
          "paging.timeout=30m",
          "time-zone=America/Los_Angeles");
      nodes
          .get(0)
          .send(
              "PUT",
              "/api/assignments",
              "text/csv",
              "unit,tier,recipient\nICU,1,2001\nICU,2,2002\n".getBytes(UTF_8));
      eventually(() -> assertThat(nodes.get(1).get("/api/assignments")).contains("2002"));

      try (Wire monitor = nodes.get(0).monitor()) {
        for (Hl7 bed : BEDS) {
          monitor.write(
              Wire.framed(bed.alarm(Hl7.LEAD_OFF, "A", "start", 0).replace("|AL|NE", "|AL|AL")));
        }
        for (String page : paging.awaitBodies("recipientID=\"2001\"", BEDS.size())) {
          assertThat(nodes.get(1).reply(page, "Reject")).contains("successCode=\"200\"");
        }
        for (String page : paging.awaitBodies("recipientID=\"2002\"", BEDS.size())) {
          assertThat(nodes.get(0).reply(page, "Accept")).contains("successCode=\"200\"");
        }

        Set<String> accepted = new HashSet<>();
        while (accepted.size() < BEDS.size()) {
          String report = monitor.read();
          if (report.contains("^Accepted^")) {
            accepted.add(Hl7.field(report, "MSA", 2));
          }
        }
      }
      assertThat(nodes.get(0).reply(" messageID=\"unknown\"", "Accept"))
          .contains("errorCode=\"302\"");
      assertThat(paging.awaitBodies("wctp-MCR", 0)).hasSize(2 * BEDS.size());
      String today = nodes.get(0).json("/api/reports").get("to").asText();
      for (TestGateway node : nodes) {
        JsonNode week =
            node.json("/api/reports?from=" + LocalDate.parse(today).minusDays(6)).get("tables");
        assertThat(week.at("/0/rows/0/0").asInt()).isEqualTo(BEDS.size());
        assertThat(week.at("/4/rows/0").toString())
            .as("response times")
            .startsWith("[\"high\"," + BEDS.size() + ",");
        assertThat(node.json("/api/board").findValuesAsText("page"))
            .hasSize(BEDS.size())
            .containsOnly("accepted");
      }
    }
  }

  @Test
  void s8_s9_admissionsScreensAndFeedsAreTheClustersNotANodes() throws Exception {
    start(2, "watch.feed=3s");
    Hl7 unnamed = BEDS.get(0).withPatient("");
    send(nodes.get(0), unnamed.waves(-20, -10), unnamed.waves(-10, -5), unnamed.waves(-5, 0));
    awaitBeds(1);
    send(nodes.get(1), unnamed.withPatient("NEW").withSender("ADT").header("ADT^A01^ADT_A01", 0));
    send(nodes.get(0), unnamed.alarm(Hl7.VT, "A", "start", 0));
    assertThat(Hl7.value(pages(unnamed, 1).get(0), "ALG_REASON"))
        .isEqualTo("no waveform for this bed");
    assertThat(
            nodes
                .get(0)
                .get(
                    "/api/alarms/"
                        + nodes
                            .get(0)
                            .json("/api/alarms?kind=ventricular-tachycardia")
                            .at("/0/alarmId")
                            .asText()))
        .contains("NEW");

    Hl7 shown = new Hl7("", "", "ICU^^Bed1");
    String screen =
        "MSH|^~\\&|||||||ORU^R01|HP1|P|2.3||||||8859/1\rPID|||\"\"\rPV1||I|ICU^^Bed1&0&0\rOBR|||||||20260301080000\r";
    send(nodes.get(0), screen + "OBX||TX|1^RedAlarm^MDIL-ALERT||***xTachy 160>140 ||||||F\r");
    pages(shown, 1);
    send(nodes.get(1), screen);
    assertThat(pages(shown, 2)).extracting(ClusterTestBase::phase).containsExactly("start", "end");

    eventually(() -> assertThat(silence()).containsExactly("start"));
    send(nodes.get(1), unnamed.waves(0, 1));
    eventually(() -> assertThat(silence()).containsExactly("start", "end"));
  }

  private Stream<String> silence() {
    return nurseCall.received().stream()
        .filter(page -> page.contains("no data from MONITOR"))
        .map(ClusterTestBase::phase);
  }

  private void awaitBeds(int count) {
    eventually(
        () ->
            assertThat(
                    nodes.get(0).json("/api/nodes").findValues("beds").stream()
                        .mapToInt(JsonNode::asInt)
                        .sum())
                .isEqualTo(count));
  }
}
