package org.alarmgate.server;

import static org.alarmgate.server.TestGateway.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.ConnectException;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.alarmgate.testing.Hl7;
import org.junit.jupiter.api.Test;

/** {@code POST /score}, as another engine uses it. */
class ScoreHttpTest extends GatewayTestBase {
  @Test
  void replyIsTheMessageWithItsVerdictAndNobodyIsPaged() throws Exception {
    start("scoring.deadline=10s", "mode=delay");
    String waves = BED.waves(-20, 0);

    HttpResponse<String> signal = post("/score", waves);
    HttpResponse<String> alarm =
        post("/score", BED.alarm(Hl7.VT, "A", "start", 0).replace("Alarm text", "VT 100% ü"));
    monitor.send(Hl7.bed("2").alarm(Hl7.ASYSTOLE, "B", "start", 0));

    assertThat(signal.body()).isEqualTo(waves);
    assertThat(signal.headers().map()).doesNotContainKey("alarmgate-verdict");
    assertThat(Hl7.value(alarm.body(), "ALG_VERDICT"))
        .isEqualTo(header(alarm, "Verdict"))
        .isEqualTo("likely-false");
    assertThat(header(alarm, "Text")).isEqualTo("VT 100%25 %C3%BC");
    assertThat(Long.parseLong(header(alarm, "Hold-Ms"))).isBetween(1L, 10_000L);
    assertThat(nurseCall.awaitMessages(1)).singleElement().asString().contains("ASYSTOLE");
    eventually(
        () ->
            assertThat(gateway.get("/api/alarms/" + header(alarm, "Alarm-Id")))
                .contains("likely-false", "forwarded"));
  }

  @Test
  void s6_waitEndsWithTheHoldAndSaysThatTheAlarmEndedInIt() throws Exception {
    start("scoring.deadline=10s", "mode=delay");
    monitor.send(BED.waves(-20, 0));
    FutureTask<HttpResponse<String>> start =
        new FutureTask<>(() -> post("/score?wait=true", BED.alarm(Hl7.VT, "A", "start", 0)));
    new Thread(start).start();
    eventually(() -> assertThat(gateway.get("/metrics")).contains("alarmgate_held 1.0"));

    post("/score?wait=true", BED.waves(0, 2));
    HttpResponse<String> end = post("/score?wait=true", BED.alarm(Hl7.VT, "A", "end", 2));

    assertThat(List.of(start.get(), end))
        .allSatisfy(
            reply -> {
              assertThat(header(reply, "Action"))
                  .isEqualTo(Hl7.value(reply.body(), "ALG_ACTION"))
                  .isEqualTo("suppressed");
              assertThat(reply.body()).doesNotContain("ALG_HOLD_KEY");
            });
  }

  @Test
  void s12_gatewayWithNoNurseCallIsReadyToScoreAndTakesNoAlarmThatItWouldHaveToPage()
      throws Exception {
    gateway.start("nurse-call.url=");

    assertThat(gateway.get("/health/ready")).contains("UP");
    assertThat(header(post("/score", BED.alarm(Hl7.VT, "A", "start", 0)), "Verdict"))
        .isEqualTo("unscored");
    assertThat(gateway.json("/api/destinations")).isEmpty();
    assertThat(post("/fhir", "{}").statusCode()).isEqualTo(404);
    assertThatThrownBy(gateway::monitor).isInstanceOf(ConnectException.class);
  }

  @Test
  void itIsGuardedLikeFhir() throws Exception {
    start("fhir.token=a-secret-for-monitors");

    assertThat(post("/score", BED.waves(0, 1)))
        .returns(401, HttpResponse::statusCode)
        .extracting(HttpResponse::body)
        .asString()
        .contains("fhir.token");
  }

  @Test
  void wrongRequestsAreToldWhatWasExpected() throws Exception {
    start();

    assertThat(gateway.get("/score")).contains("expected POST");
    assertThat(post("/score", "").statusCode()).isEqualTo(400);
    assertThat(post("/score?wiat=true", BED.waves(0, 1)).body()).contains("wait=true");
    assertThat(header(post("/score", "<script>"), "Fault")).contains("not well-formed");
  }

  private HttpResponse<String> post(String path, String body) throws Exception {
    return gateway.send("POST", path, "text/plain", Hl7.bytes(body));
  }

  private static String header(HttpResponse<String> reply, String name) {
    return reply.headers().firstValue("Alarmgate-" + name).orElse("");
  }
}
