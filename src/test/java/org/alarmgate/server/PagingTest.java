package org.alarmgate.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.alarmgate.server.TestGateway.eventually;
import static org.alarmgate.testing.WebPeer.attribute;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Receiver;
import org.alarmgate.testing.WebPeer;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** From an alarm to a pager and back to the monitor, over real sockets. */
class PagingTest extends GatewayTestBase {
  @AutoClose private final WebPeer paging = new WebPeer();

  @Test
  void unansweredPageGoesToTheSecondNurseWhoseAcceptanceReachesTheMonitor() throws Exception {
    startPaging("paging.timeout=2s", "nurse-call.security-code=p{{w}}&<");
    String alarm = BED.alarm(Hl7.VT, "A7", "start", 0).replace("|AL|NE", "|AL|AL");

    assertThat(monitor.send(alarm)).contains("MSA|CA");
    List<String> pages = paging.awaitBodies("wctp-MCR", 2);
    assertThat(gateway.reply(pages.get(1), "Accept")).contains("successCode=\"200\"");

    assertThat(pages.subList(0, 2))
        .extracting(page -> attribute(page, "recipientID"))
        .containsExactly("2001", "2002");
    assertThat(pages.get(0))
        .contains(
            "HIGH ICU 1: Alarm text",
            ">Accept<",
            ">Reject<",
            "deliveryPriority=\"HIGH\"",
            "securityCode=\"p{{w}}&#38;&#60;\"")
        .doesNotContain("MRN", "PATIENT");
    List<String> reports = new ArrayList<>();
    while (reports.isEmpty() || !reports.get(reports.size() - 1).contains("^Accepted^")) {
      reports.add(monitor.read());
      monitor.write(Wire.framed(Receiver.ack("CA", reports.get(reports.size() - 1))));
    }
    assertThat(reports)
        .allSatisfy(
            report -> {
              assertThat(Hl7.field(report, "MSH", 9)).isEqualTo("ORA^R41^ORA_R41");
              assertThat(Hl7.field(report, "MSA", 2)).isEqualTo(Hl7.field(alarm, "MSH", 10));
              assertThat(Hl7.field(report, "OBR", 29)).isEqualTo("^A7");
            });
    assertThat(reports)
        .extracting(
            report ->
                Hl7.field(report, "PRT", 5) + " " + Hl7.field(report, "PRT", 3).split("\\^", -1)[1])
        .startsWith("2001^Day nurse Received")
        .endsWith("2002^Buddy Accepted");
    assertThat(gateway.json("/api/alarms").at("/0/pages").findValuesAsText("status"))
        .endsWith("accepted");
    assertThat(gateway.json("/api/unmapped")).isEmpty();
  }

  @Test
  void escalationSurvivesARestartAndTheEndCancelsEveryPage() throws Exception {
    startPaging("paging.timeout=30m");
    monitor.send(BED.alarm(Hl7.VT, "A", "start", 0));
    String first = paging.awaitBodies("wctp-MCR", 1).get(0);
    eventually(() -> assertThat(gateway.get("/api/destinations")).contains("\"waiting\" : 0"));

    startPaging("paging.timeout=30m");
    gateway.reply(first, "Reject");
    assertThat(attribute(paging.awaitBodies("wctp-MCR", 2).get(1), "recipientID"))
        .isEqualTo("2002");
    eventually(() -> assertThat(gateway.json("/api/alarms").at("/0/pages")).hasSize(3));
    startPaging("paging.timeout=1s");
    assertThat(attribute(paging.awaitBodies("wctp-MCR", 3).get(2), "recipientID"))
        .isEqualTo("charge-nurse");
    monitor.send(BED.alarm(Hl7.VT, "A", "end", 9));

    assertThat(paging.awaitBodies("Cancelled", 2))
        .extracting(page -> attribute(page, "recipientID"))
        .contains("2002", "charge-nurse")
        .doesNotContain("2001");
  }

  @Test
  void statusGoesToTheAddressThatTheDialectNames() throws Exception {
    Files.writeString(
        gateway.routes.resolve("dialects/ours.yaml"),
        "version: 1\nmatch: {sender: MONITOR}\nstatus-url: " + nurseCall.url());
    startPaging();

    monitor.send(BED.alarm(Hl7.VT, "A", "start", 0).replace("|AL|NE", "|AL|AL"));

    assertThat(nurseCall.awaitMessages(1).get(0)).contains("ORA^R41", "^Received^");
  }

  @Test
  void assignmentsChangeThroughTheApiAndAWrongSheetIsRefused() throws Exception {
    startPaging();

    var taken =
        gateway.send(
            "PUT",
            "/api/assignments",
            "application/json",
            "[{\"bed\":\"1\",\"recipient\":\"3001\",\"name\":\"=1+1\"}]".getBytes(UTF_8));
    var refused =
        gateway.send(
            "PUT",
            "/api/assignments",
            "text/csv",
            "bed,tier,recipient\n1,first,4001\n".getBytes(UTF_8));
    monitor.send(BED.alarm(Hl7.VT, "A", "start", 0));

    assertThat(taken.statusCode()).isEqualTo(200);
    assertThat(refused.statusCode()).isEqualTo(400);
    assertThat(refused.body()).contains("assignments:2: tier");
    assertThat(attribute(paging.awaitBodies("wctp-MCR", 1).get(0), "recipientID"))
        .isEqualTo("3001");
    assertThat(gateway.json("/api/assignments").at("/0/name").asText()).isEqualTo("=1+1");
    assertThat(gateway.routes.resolve("assignments.csv")).content().contains("'=1+1");
    assertThat(gateway.json("/api/changes?limit=2").findValuesAsText("accepted"))
        .containsExactly("false", "true");
    assertThat(gateway.send("POST", "/wctp", "text/xml", "<wctp".getBytes(UTF_8)).body())
        .contains("errorCode=\"301\"");
  }

  private void startPaging(String... more) throws IOException {
    Files.writeString(
        gateway.routes.resolve("assignments.csv"),
        "Unit;Bed;Tier;Pager;Nurse\r\nICU;1-4;1;2001;Day nurse\r\nICU;;2;2002;Buddy\r\n");
    start(
        Stream.concat(Stream.of("nurse-call.url=wctp+" + paging.url() + "/wctp"), Stream.of(more))
            .toArray(String[]::new));
  }
}
