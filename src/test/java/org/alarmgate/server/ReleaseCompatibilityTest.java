package org.alarmgate.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import org.alarmgate.console.Role;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Receiver;
import org.alarmgate.testing.WebPeer;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * This build on the data folder, routes and model of an earlier release. Each fixture is what that
 * release left when it was killed in delay mode, with nurse call and the EHR down: it still owes
 * the start and end of an asystole, and a VT that it was holding. The patients are simulated.
 */
class ReleaseCompatibilityTest {
  @ParameterizedTest
  @ValueSource(strings = "839dbe5")
  void s1_deliversWhatTheReleaseStillOwedAndGoesOnWithItsFiles(String release, @TempDir Path folder)
      throws Exception {
    Path fixture = Path.of("src/test/resources/release-" + release);
    try (Receiver nurseCall = new Receiver();
        WebPeer ehr = new WebPeer();
        TestGateway gateway = new TestGateway(folder, fixture.resolve("routes"))) {
      TestGateway.copy(fixture.resolve("data"), gateway.data);
      ehr.behaviour =
          body ->
              new WebPeer.Answer(
                  200, "{\"resourceType\":\"Bundle\",\"type\":\"transaction-response\"}");

      gateway.start(
          "mode=delay",
          "scoring.deadline=10s",
          "model=" + fixture.resolve("models/default").toAbsolutePath(),
          "nurse-call.url=" + nurseCall.url(),
          "ehr.url=" + ehr.url());

      List<String> owed = nurseCall.awaitMessages(3);
      assertThat(owed)
          .filteredOn(message -> message.contains("ASYSTOLE"))
          .map(message -> Hl7.value(message, "68481"))
          .containsExactly("start", "end");
      assertThat(owed)
          .filteredOn(message -> message.contains("V_TACHY"))
          .singleElement()
          .satisfies(
              vt -> assertThat(Hl7.value(vt, "ALG_REASON")).isEqualTo("the gateway restarted"),
              vt -> assertThat(Hl7.value(vt, "ALG_ACTION")).isEqualTo("delayed"));
      assertThat(ehr.awaitBodies("transaction", 3)).hasSize(3);

      ConsoleClient engineer = ConsoleClient.of(gateway, Role.ENGINEER);
      assertThat(engineer.get("/api/alarms").body())
          .contains("asystole", "ventricular-tachycardia");
      assertThat(engineer.get("/api/assignments").body()).contains("simulated nurse");
      JsonNode rejected = engineer.json("/api/rejected");
      assertThat(rejected).hasSize(2);
      assertThat(
              engineer
                  .send(
                      "POST",
                      "/api/rejected/" + rejected.get(0).get("name").asText() + "/retry",
                      "")
                  .body())
          .contains("only the start of this message is here");

      try (Wire monitor = gateway.monitor()) {
        Hl7 bed = Hl7.bed("3");
        monitor.send(bed.waves(-60, 0));
        monitor.send(bed.alarm(Hl7.ASYSTOLE, "C", "start", 0));
      }
      String scored = nurseCall.awaitMessages(4).get(3);
      assertThat(Hl7.value(scored, "ALG_VERDICT")).isEqualTo("likely-false");
      assertThat(Hl7.value(scored, "ALG_MODEL")).startsWith("default/eb361086");
    }
  }
}
