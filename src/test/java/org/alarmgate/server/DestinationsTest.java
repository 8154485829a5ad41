package org.alarmgate.server;

import static org.alarmgate.server.TestGateway.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.rest.server.exceptions.InternalErrorException;
import ca.uhn.fhir.rest.server.exceptions.UnprocessableEntityException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.time.Clock;
import java.util.List;
import org.alarmgate.cli.Cli;
import org.alarmgate.fhir.ehr.HapiEhr;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Receiver;
import org.alarmgate.testing.WebPeer;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.Test;

/** Fallback, webhook and EHR, and what the gateway says when they fail. */
class DestinationsTest extends GatewayTestBase {
  @Test
  void fallbackGetsOnlyWhatNurseCallCannotTakeAndTheEndsOfThose() throws Exception {
    try (Receiver fallback = new Receiver()) {
      start("fallback.url=" + fallback.url());
      monitor.send(Hl7.bed("2").alarm(Hl7.VT, "B", "start", 0));
      eventually(
          () ->
              assertThat(gateway.json("/api/destinations").findValuesAsText("waiting"))
                  .containsOnly("0"));
      nurseCall.awaitMessages(1);

      nurseCall.behave((message, wire) -> wire.reset());
      monitor.send(BED.alarm(Hl7.VT, "A", "start", 0));
      fallback.awaitMessages(1);
      nurseCall.behave(Receiver.ACCEPT);
      eventually(
          () ->
              assertThat(gateway.json("/api/destinations").findValuesAsText("waiting"))
                  .containsOnly("0"));
      monitor.send(BED.alarm(Hl7.VT, "A", "end", 1));

      assertThat(fallback.awaitMessages(2))
          .extracting(page -> Hl7.field(page, "PV1", 3) + Hl7.value(page, "68481"))
          .containsExactly("ICU^^1start", "ICU^^1end");
      eventually(() -> assertThat(nurseCall.received()).anyMatch(page -> page.contains("|end|")));
    }
  }

  @Test
  void s9_s10_deadNurseCallRefusesKeepAlivesAndRaisesOneAlarmUntilItIsBack() throws Exception {
    int port = Wire.freePort();
    try (WebPeer webhook = new WebPeer()) {
      start(
          "nurse-call.url=mllp://127.0.0.1:" + port,
          "watch.destination=1s",
          "webhook.url=" + webhook.url());
      webhook.awaitBodies("nurse-call is unreachable", 1);
      assertThat(monitor.send(BED.alarm(Hl7.KEEP_ALIVE, "K", "start", "PN", 0)))
          .contains("MSA|CE", "nurse call is unreachable");
      assertThat(monitor.send(BED.alarm(Hl7.VT, "A", "start", 0))).contains("MSA|CA");

      try (Receiver back = new Receiver(port)) {
        assertThat(webhook.awaitBodies("nurse-call is unreachable", 2))
            .extracting(json -> new ObjectMapper().readTree(json).get("phase").asText())
            .containsExactly("start", "end");
        eventually(
            () ->
                assertThat(monitor.send(BED.alarm(Hl7.KEEP_ALIVE, "K", "start", "PN", 5)))
                    .contains("MSA|CA"));
        assertThat(back.awaitMessages(3))
            .hasSize(3)
            .noneMatch(page -> page.contains("MDC_EVT_ACTIVE"));
        assertThat(back.connectionCount()).isEqualTo(1);
      }
    }
  }

  @Test
  void webhookIsFilteredByItsRouteAndSentAgainUntilItSucceeds() throws Exception {
    Path route = gateway.routes.resolve("webhook.camel.yaml");
    Files.writeString(
        route,
        Files.readString(route)
            .replace(
                "${header.CamelAlarmgateAlarmId} != null",
                "${header.CamelAlarmgateUnit} == 'ICU'"));
    try (WebPeer webhook = new WebPeer()) {
      webhook.behaviour = body -> new WebPeer.Answer(webhook.bodies().isEmpty() ? 500 : 204, "");
      start("webhook.url=" + webhook.url() + "/hook?key=a%2Fb&v=1");

      monitor.send(new Hl7("MONITOR", "MRN-9", "CCU^^9").alarm(Hl7.VT, "B", "start", 0));
      monitor.send(BED.alarm(Hl7.VT, "A", "start", 0));

      List<String> posts = webhook.awaitBodies("", 2);
      assertThat(posts.get(0))
          .isEqualTo(posts.get(1))
          .contains("\"bed\":\"ICU^^1\"", "\"verdict\":\"unscored\"");
      assertThat(webhook.targets).containsOnly("/hook?key=a%2Fb&v=1");
    }
  }

  @Test
  void ehrIsSignedInToAndItsRefusalIsParkedUntilItIsRetried() throws Exception {
    KeyPair keys = HapiEhr.keys("RSA", 2048);
    Path key =
        Files.writeString(
            folder.resolve("key.pem"), HapiEhr.pem("PRIVATE KEY", keys.getPrivate().getEncoded()));
    HapiEhr ehr = new HapiEhr(keys.getPublic(), Clock.systemUTC());
    try {
      ehr.failOnce(new InternalErrorException("Busy"));
      ehr.failOnce(new UnprocessableEntityException("No such ward"));
      String[] settings = {
        "ehr.url=" + ehr.base(),
        "ehr.timeout=1m",
        "ehr.auth=smart",
        "ehr.client-id=" + HapiEhr.CLIENT_ID,
        "ehr.key-file=" + key,
        "ehr.key-id=" + HapiEhr.KEY_ID
      };
      start(settings);
      monitor.send(BED.alarm(Hl7.VT, "A", "start", 0));
      eventually(
          () ->
              assertThat(gateway.json("/api/parked").at("/0/answer").asText())
                  .contains("OperationOutcome", "No such ward"));

      start(settings);
      assertThat(gateway.get("/metrics")).contains("alarmgate_parked 1.0");
      assertThat(vtBundles(ehr)).isZero();
      assertThat(gateway.send("POST", "/api/parked/retry", "application/json", new byte[0]).body())
          .contains("\"retried\" : 1");

      eventually(() -> assertThat(vtBundles(ehr)).isOne());
      assertThat(gateway.json("/api/parked")).isEmpty();
    } finally {
      gateway.close();
      ehr.stop();
    }
  }

  @Test
  void checkNamesAMissingCredentialAndAMisspeltPrimary() throws Exception {
    Cli noToken =
        Cli.run("check", "--set", "ehr.url=http://127.0.0.1:1/fhir", "--set", "ehr.auth=bearer");
    Path routes = gateway.routes.resolve("alarms.camel.yaml");
    Files.writeString(
        routes,
        Files.readString(routes).replace("fallbackFor=nurse-call", "fallbackFor=nursecall"));
    Cli misspelt =
        Cli.run("check", "--config", gateway.routes, "--set", "fallback.url=mllp://127.0.0.1:1");

    assertThat(noToken.err()).contains("ehr.token: is needed when ehr.auth is bearer");
    assertThat(misspelt.err()).contains("fallbackFor", "nursecall", "[nurse-call]");
    assertThat(List.of(noToken.exit(), misspelt.exit())).containsOnly(1);
  }

  /** The EHR also gets the technical alarm about the parked one. */
  private static long vtBundles(HapiEhr ehr) {
    return ehr.bundles().stream()
        .filter(
            bundle ->
                FhirContext.forR4Cached()
                    .newJsonParser()
                    .encodeResourceToString(bundle)
                    .contains("199832"))
        .count();
  }
}
