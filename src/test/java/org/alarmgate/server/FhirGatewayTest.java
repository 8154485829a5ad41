package org.alarmgate.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.alarmgate.cli.Cli;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Shared;
import org.alarmgate.testing.WebPeer;
import org.junit.jupiter.api.Test;

/** FHIR in at {@code /fhir}, and out again as PCD-04 and as FHIR. */
class FhirGatewayTest extends GatewayTestBase {
  private static final String FHIR = "application/fhir+json";

  @Test
  void sameRecordingGetsTheSameVerdictAsFhirAndAsHl7() throws Exception {
    start("scoring.deadline=10s");
    Path records = Shared.data("challenge2015");
    List<String> names =
        Files.readAllLines(records.resolve("RECORDS")).stream()
            .filter(name -> name.endsWith("s"))
            .toList();
    Set<String> verdicts = new HashSet<>();
    int sent = 0;

    for (int i = 0; i < names.size(); i += 25) {
      Path header = records.resolve(names.get(i) + ".hea");
      assertThat(
              Cli.run(
                      "replay",
                      header,
                      "--to",
                      "mllp://127.0.0.1:" + gateway.mllpPort,
                      "--speed",
                      "max")
                  .exit())
          .isZero();
      String asHl7 = nurseCall.awaitMessages(++sent).get(sent - 1);
      assertThat(
              gateway
                  .send("POST", "/fhir", FHIR, Hl7.bytes(FhirRecording.bundle(header)))
                  .statusCode())
          .isEqualTo(200);
      String asFhir = nurseCall.awaitMessages(++sent).get(sent - 1);

      verdicts.add(Hl7.value(asHl7, "ALG_VERDICT"));
      assertThat(Hl7.value(asFhir, "ALG_VERDICT"))
          .as(names.get(i))
          .isEqualTo(Hl7.value(asHl7, "ALG_VERDICT"));
      assertThat(Hl7.value(asFhir, "ALG_REASON"))
          .as(names.get(i))
          .isEqualTo(Hl7.value(asHl7, "ALG_REASON"));
    }
    assertThat(verdicts).contains("likely-true", "likely-false");
  }

  @Test
  void alarmThatLeftAsFhirComesBackInAsTheSameAlarmOnce() throws Exception {
    try (WebPeer ehr = new WebPeer()) {
      ehr.behaviour =
          body ->
              new WebPeer.Answer(
                  200, "{\"resourceType\":\"Bundle\",\"type\":\"transaction-response\"}");
      start("ehr.url=" + ehr.url(), "scoring.deadline=10s");
      monitor.send(BED.waves(0, 20));
      monitor.send(BED.alarm(Hl7.VT, "A", "start", 20));
      byte[] bundle =
          Hl7.bytes(
              ehr.awaitBodies("Observation", 1)
                  .get(0)
                  .replace("MRN-1", "MRN-2")
                  .replace("ICU", "CCU"));

      // The type that curl gives a body unless told otherwise; then a resend.
      assertThat(
              gateway
                  .send("POST", "/fhir", "application/x-www-form-urlencoded", bundle)
                  .statusCode())
          .isEqualTo(200);
      assertThat(gateway.send("POST", "/fhir/", FHIR, bundle).statusCode()).isEqualTo(200);

      String page = nurseCall.awaitMessages(2).get(1);
      assertThat(page).contains("ORU^R40", "199832^", "MRN-2", "CCU^^1", "|PH|", "|start|");
      assertThat(Hl7.value(page, "ALG_VERDICT"))
          .isEqualTo(Hl7.value(nurseCall.received().get(0), "ALG_VERDICT"))
          .isNotEqualTo("unscored");
      assertThat(gateway.json("/api/alarms")).hasSize(2);
    }
  }

  @Test
  void s2_everySampleAlarmPagesAndSoDoesOneThatIsCutOff() throws Exception {
    start();
    List<Path> alarms;
    try (Stream<Path> files = Files.list(Shared.sample("fhir"))) {
      alarms =
          files
              .filter(file -> file.toString().matches(".*(devicealert|communication)[^/]*"))
              .sorted()
              .toList();
    }

    for (Path alarm : alarms) {
      assertThat(gateway.send("POST", "/fhir", FHIR, Files.readAllBytes(alarm)).statusCode())
          .as(alarm.toString())
          .isBetween(200, 202);
    }
    gateway.send("POST", "/fhir/DeviceAlert", FHIR, Hl7.bytes("{\"resourceType\":\"DeviceAl"));
    var noise = gateway.send("POST", "/fhir", FHIR, Hl7.bytes("{\"resourceType\":"));
    var huge = gateway.send("POST", "/fhir", FHIR, new byte[17 << 20]);

    assertThat(nurseCall.awaitMessages(alarms.size() + 1))
        .hasSize(7)
        .allMatch(page -> page.contains("ORU^R40") && page.contains("unscored"))
        .anyMatch(page -> page.contains("Unreadable alarm"));
    assertThat(noise.statusCode()).isEqualTo(400);
    assertThat(noise.body()).contains("OperationOutcome");
    assertThat(huge.statusCode()).isEqualTo(413);
    assertThat(gateway.json("/fhir/metadata").get("resourceType").asText())
        .isEqualTo("CapabilityStatement");
    assertThat(gateway.data.resolve("rejected")).isNotEmptyDirectory();
  }
}
