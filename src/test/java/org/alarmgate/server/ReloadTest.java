package org.alarmgate.server;

import static org.alarmgate.server.TestGateway.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.alarmgate.testing.Hl7;
import org.junit.jupiter.api.Test;

/** Edits to a running gateway. One monitor connection lasts through each test. */
class ReloadTest extends GatewayTestBase {
  private static final String PRIVATE_EVENT = "77^ACME_RUN^99ACME";

  @Test
  void siteAddsADialectForACodeThatTheListShowsAndAWrongEditIsRefused() throws Exception {
    start();
    Path dialect = gateway.routes.resolve("dialects/acme.yaml");
    monitor.send(BED.alarm(PRIVATE_EVENT, "A", "start", 0));
    monitor.send(BED.header("SIU^S12", 0));
    assertThat(gateway.json("/api/unmapped").findValuesAsText("code"))
        .containsExactly(PRIVATE_EVENT, "SIU^S12");

    Files.writeString(
        dialect,
        "version: 1\nmatch: {sender: MONITOR}\nack: original\nevents: {77: ventricular-tachycardia}\n");
    eventually(() -> assertThat(lastChange().get("content").asText()).contains("# acme.yaml"));
    Files.writeString(dialect, "version: 1\nmatch: {sender: MONITOR}\nevents: {77: vtach}\n");
    eventually(
        () -> assertThat(lastChange().path("error").asText()).contains("acme.yaml:3", "vtach"));

    assertThat(monitor.send(Hl7.bed("2").alarm(PRIVATE_EVENT, "B", "start", 0))).contains("MSA|AA");
    nurseCall.awaitMessages(2);
    assertThat(gateway.json("/api/alarms").findValuesAsText("kind"))
        .containsExactlyInAnyOrder("other", "ventricular-tachycardia");
  }

  @Test
  void policyIsReloadedAndAHoldPastTheLimitIsRefused() throws Exception {
    start("mode=delay", "scoring.deadline=10s");
    Path policy = gateway.routes.resolve("policy.yaml");
    String shipped = Files.readString(policy);

    Files.writeString(policy, shipped.replace("hold: 10s", "hold: never"));
    eventually(() -> assertThat(lastChange().get("subject").asText()).isEqualTo("policy"));
    Files.writeString(policy, shipped.replace("hold: 10s", "hold: 61s"));
    eventually(
        () -> assertThat(lastChange().path("error").asText()).contains("policy.yaml", "60s"));
    monitor.send(BED.waves(0, 60));
    monitor.send(BED.alarm(Hl7.VT, "A", "start", 60));

    String page = nurseCall.awaitMessages(1).get(0);
    assertThat(List.of(Hl7.value(page, "ALG_VERDICT"), Hl7.value(page, "ALG_ACTION")))
        .containsExactly("likely-false", "forwarded");
  }

  @Test
  void modelIsSwappedABadOneIsRefusedAndTheShadowIsOnlyRecorded() throws Exception {
    Path live = model("live", "first");
    start("model=" + live, "model.shadow=" + model("shadow", "candidate"), "scoring.deadline=10s");

    Files.copy(
        model("next", "second").resolve("manifest.json"),
        live.resolve("manifest.json"),
        StandardCopyOption.REPLACE_EXISTING);
    eventually(() -> assertThat(lastChange().get("content").asText()).contains("\"second\""));
    Files.writeString(live.resolve("model.onnx"), "not a model");
    eventually(() -> assertThat(lastChange().get("accepted").asBoolean()).isFalse());
    monitor.send(BED.waves(0, 60));
    monitor.send(BED.alarm(Hl7.VT, "A", "start", 60));

    String page = nurseCall.awaitMessages(1).get(0);
    assertThat(page).doesNotContain("candidate");
    assertThat(Hl7.value(page, "ALG_MODEL")).startsWith("second/");
    assertThat(Hl7.value(page, "ALG_VERDICT")).isEqualTo("likely-false");
    eventually(
        () ->
            assertThat(gateway.json("/api/alarms").at("/0/shadow/model").asText())
                .startsWith("candidate/"));
    assertThat(gateway.json("/api/alarms").at("/0/shadow/verdict").asText())
        .isEqualTo("likely-false");
  }

  private Path model(String place, String name) throws IOException {
    Path copy = folder.resolve(place);
    TestGateway.copy(Path.of("models/default"), copy);
    Path manifest = copy.resolve("manifest.json");
    Files.writeString(
        manifest,
        Files.readString(manifest)
            .replaceFirst("\"name\": \"default\"", "\"name\": \"" + name + "\""));
    return copy;
  }

  private JsonNode lastChange() throws Exception {
    return gateway.json("/api/changes?limit=1").get(0);
  }
}
