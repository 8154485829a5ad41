package org.alarmgate.server;

import static org.alarmgate.server.TestGateway.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Receiver;
import org.alarmgate.testing.WebPeer;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A receiver that refuses one message holds up no other (S7), and hides no other fault (S9). */
class RefusalsTest extends GatewayTestBase {
  @AutoClose private final WebPeer peer = new WebPeer();

  @Test
  void s9_outageRaisesItsOwnAlarmWhileAMessageIsParked() throws Exception {
    nurseCall.behave(
        (message, wire) ->
            wire.write(
                Wire.framed(Receiver.ack(message.contains("V_TACHY") ? "AR" : "CA", message))));
    start("watch.destination=1s", "webhook.url=" + peer.url());
    monitor.send(BED.alarm(Hl7.VT, "A", "start", 0));
    peer.awaitBodies("parked", 1);

    nurseCall.close();

    peer.awaitBodies("nurse-call is unreachable", 1);
    assertThat(gateway.get("/api/board")).contains("parked", "nurse-call is unreachable");
  }

  @Test
  void s7_bundleThatTheEhrAnswersWith404BlocksNoOther() throws Exception {
    String stored = "{\"resourceType\":\"Bundle\",\"type\":\"transaction-response\"}";
    peer.behaviour =
        body ->
            body.contains("MRN-0") ? new WebPeer.Answer(404, "") : new WebPeer.Answer(200, stored);
    start("ehr.url=" + peer.url());
    monitor.send(Hl7.bed("0").alarm(Hl7.VT, "A", "start", 0));
    peer.awaitBodies("MRN-0", 1);

    for (int bed = 10; bed < 20; bed++) {
      monitor.send(Hl7.bed("" + bed).alarm(Hl7.VT, "A", "start", 0));
    }

    assertThat(peer.awaitBodies("MRN-1", 10)).hasSize(10);
    eventually(
        () ->
            assertThat(gateway.json("/api/queues/ehr").findValuesAsText("error"))
                .singleElement()
                .asString()
                .contains("404"));
  }

  @ParameterizedTest
  @ValueSource(ints = {400, 500})
  void s7_recipientThatWctpRefusesIsPassedOverAndBlocksNoOther(int status) throws Exception {
    Files.writeString(
        gateway.routes.resolve("assignments.csv"),
        "unit,bed,tier,recipient\nICU,1,1,broken\nICU,1,2,second\nICU,2*,1,other\n");
    peer.behaviour =
        body ->
            body.contains("\"broken\"")
                ? new WebPeer.Answer(status, "")
                : new WebPeer.Answer(200, WebPeer.WCTP_SUCCESS);
    start("nurse-call.url=wctp+" + peer.url() + "/wctp", "paging.timeout=30m");
    monitor.send(BED.alarm(Hl7.ASYSTOLE, "A", "start", 0));
    peer.awaitBodies("\"broken\"", 1);

    for (int bed = 20; bed < 25; bed++) {
      monitor.send(Hl7.bed("" + bed).alarm(Hl7.ASYSTOLE, "A", "start", 0));
    }

    assertThat(peer.awaitBodies("\"other\"", 5)).hasSize(5);
    assertThat(peer.awaitBodies("\"second\"", 1).get(0)).contains("ICU 1");
  }
}
