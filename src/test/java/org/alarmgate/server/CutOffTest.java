package org.alarmgate.server;

import static org.alarmgate.server.TestGateway.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Servers;
import org.alarmgate.testing.Slow;
import org.alarmgate.testing.WebPeer;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A node without its broker or its database. */
@Slow
class CutOffTest extends ClusterTestBase {
  private static final Hl7 HELD = BEDS.get(0);
  private static final Hl7 LATER = BEDS.get(1);

  private boolean kafkaDown;
  private boolean postgresDown;

  @AfterEach
  void restore() throws Exception {
    if (kafkaDown) {
      Servers.kafka().process().signal("CONT");
    }
    if (postgresDown) {
      Servers.postgres().start();
    }
    kafkaDown = false;
    postgresDown = false;
  }

  @ParameterizedTest
  @ValueSource(strings = {"Kafka", "PostgreSQL"})
  void s1_s2_s9_forwardsFromItsOwnDiskSaysSoAndReconciles(String server) throws Exception {
    try (WebPeer ehr = new WebPeer()) {
      ehr.behaviour = body -> new WebPeer.Answer(204, "");
      TestGateway node = add("mode=delay", "webhook.url=" + ehr.url());
      Path policy = node.routes.resolve("policy.yaml");
      Files.writeString(policy, Files.readString(policy).replaceAll("hold: \\d+s", "hold: 60s"));
      awaitCluster(nodes);
      eventually(() -> assertThat(node.get("/api/changes")).contains("hold: 60s"));
      send(node, HELD.waves(-20, 0), HELD.alarm(Hl7.VT, "A", "start", 0));
      eventually(() -> assertThat(node.get("/metrics")).contains("alarmgate_held 1.0"));

      stop(server);
      send(node, LATER.waves(-20, 0), LATER.alarm(Hl7.VT, "A", "start", 0));

      for (Hl7 bed : List.of(HELD, LATER)) {
        assertThat(Hl7.value(pages(bed, 1).get(0), "ALG_REASON"))
            .isEqualTo("the cluster could not be reached");
      }
      eventually(() -> assertThat(own()).containsExactly("start"));
      assertThat(nurseCall.received())
          .anyMatch(
              page ->
                  page.contains(
                      "node n1 forwards alarms unscored; " + server + " does not answer"));
      assertThat(node.get("/health/ready")).contains("UP");
      assertThat(node.get("/api/board")).contains("forwards alarms unscored");
      Hl7 unheard = BEDS.get(2);
      send(node, unheard.alarm(Hl7.ASYSTOLE, "A", "start", 0));
      pages(unheard, 1);
      eventually(
          () -> assertThat(node.json("/api/destinations").at("/0/waiting").asInt()).isZero());
      node.start();
      send(node, unheard.alarm(Hl7.ASYSTOLE, "A", "end", 1));
      pages(unheard, 2);
      eventually(
          () -> assertThat(node.json("/api/destinations").at("/0/waiting").asInt()).isZero());

      restore();
      awaitCluster(nodes);
      eventually(() -> assertThat(node.get("/metrics")).contains("alarmgate_cluster_spooled 0.0"));
      eventually(() -> assertThat(own()).startsWith("start", "end"));
      eventually(
          () ->
              assertThat(node.json("/api/alarms").findValuesAsText("bed"))
                  .contains(HELD.bed(), LATER.bed(), unheard.bed()));
      eventually(
          () ->
              assertThat(
                      ehr.bodies().stream()
                          .filter(body -> body.contains('"' + unheard.bed() + '"')))
                  .hasSize(2));
      assertThat(pages(unheard, 2))
          .as("not paged again")
          .extracting(ClusterTestBase::phase)
          .containsExactly("start", "end");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void s4_holdEndsWithinItsLimitWhenTheDatabaseCrashesOrHangs(boolean hangs) throws Exception {
    TestGateway node = add("mode=delay");
    Path policy = node.routes.resolve("policy.yaml");
    Files.writeString(policy, Files.readString(policy).replaceAll("hold: \\d+s", "hold: 3s"));
    awaitCluster(nodes);
    eventually(() -> assertThat(node.get("/api/changes")).contains("hold: 3s"));
    send(node, HELD.waves(-20, 0), HELD.alarm(Hl7.VT, "A", "start", 0));
    eventually(() -> assertThat(node.get("/metrics")).contains("alarmgate_held 1.0"));

    try (Connection lock = hangs ? Servers.lockLedger(login) : null) {
      if (lock == null) {
        stop("PostgreSQL");
      }
      long began = System.nanoTime();
      String page = pages(HELD, 1).get(0);
      Duration waited = Duration.ofNanos(System.nanoTime() - began);
      System.out.println("hangs: " + hangs + "; paged after " + waited);

      assertThat(page).contains("the cluster could not be reached");
      assertThat(waited).isLessThan(Duration.ofSeconds(3));
    }
  }

  @Test
  void pagingThatItBeganByItselfEndsWithTheAlarm() throws Exception {
    try (WebPeer paging = new WebPeer()) {
      start(2, "nurse-call.url=wctp+" + paging.url() + "/wctp", "paging.timeout=30m");
      stop("PostgreSQL");
      eventually(
          () -> assertThat(nodes.get(0).get("/metrics")).contains("alarmgate_cluster_linked 0.0"));
      send(nodes.get(0), HELD.alarm(Hl7.ASYSTOLE, "A", "start", 0));
      String page = paging.awaitBodies("ICU 1", 1).get(0);
      try (Wire adt = nodes.get(0).monitor()) {
        assertThat(adt.send(HELD.header("ADT^A01^ADT_A01", 0))).contains("MSA|CE");
      }

      restore();
      awaitCluster(nodes);
      eventually(
          () -> assertThat(nodes.get(1).reply(page, "Accept")).contains("successCode=\"200\""));
      eventually(() -> assertThat(nodes.get(1).json("/api/alarms?kind=asystole")).hasSize(1));
      send(nodes.get(1), HELD.alarm(Hl7.ASYSTOLE, "A", "end", 9));

      assertThat(paging.awaitBodies("ICU 1", 2)).hasSize(2).last().asString().contains("Cancelled");
    }
  }

  /** The broker hangs, and the database crashes. */
  private void stop(String server) throws Exception {
    kafkaDown = server.equals("Kafka");
    postgresDown = !kafkaDown;
    if (kafkaDown) {
      Servers.kafka().process().signal("STOP");
    } else {
      Servers.postgres().crash();
    }
  }

  private Stream<String> own() {
    return nurseCall.received().stream()
        .filter(page -> page.contains("node n1"))
        .map(ClusterTestBase::phase);
  }
}
