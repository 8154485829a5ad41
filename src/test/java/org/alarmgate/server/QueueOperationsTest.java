package org.alarmgate.server;

import static org.alarmgate.server.TestGateway.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.alarmgate.cli.Main;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Receiver;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Receivers that misbehave, and what an operator can do about their queues. */
class QueueOperationsTest extends GatewayTestBase {
  @Test
  void s7_s9_s10_messageThatIsAlwaysRejectedIsParkedRaisedAndPassedToTheFallback()
      throws Exception {
    nurseCall.behave(
        (message, wire) ->
            wire.write(
                Wire.framed(
                    message.contains("ICU^^1")
                        ? Receiver.ack("AR", message) + "ERR||||E||||unknown bed\r"
                        : Receiver.ack("CA", message))));
    try (Receiver fallback = new Receiver()) {
      start("fallback.url=" + fallback.url());
      monitor.send(BED.alarm(Hl7.ASYSTOLE, "A", "start", 0));

      assertThat(fallback.awaitMessages(1).get(0)).contains("ICU^^1");
      eventually(
          () ->
              assertThat(gateway.json("/api/parked").findValuesAsText("answer"))
                  .singleElement()
                  .asString()
                  .contains("MSA|AR", "unknown bed"));
      assertThat(nurseCall.received())
          .anyMatch(page -> page.contains("nurse-call rejects an alarm"));
      assertThat(monitor.send(Hl7.bed("2").alarm(Hl7.KEEP_ALIVE, "K", "start", "PN", 0)))
          .contains("MSA|CA");

      assertThat(queue("discard", gateway.json("/api/parked").get(0).get("message").asText()))
          .contains("Discarded: 1");
      eventually(() -> assertThat(gateway.json("/api/board").get("troubles")).isEmpty());
    }
  }

  @Test
  void pauseOutlastsARestartAndEachActionIsAudited() throws Exception {
    start();
    queue("pause", "nurse-call");
    for (String bed : List.of("1", "2", "3")) {
      monitor.send(Hl7.bed(bed).alarm(Hl7.ASYSTOLE, "A", "start", 0));
    }
    start();
    assertThat(queue("list")).containsPattern("nurse-call +paused +3 waiting");
    assertThat(queue("list", "nurse-call")).contains("the destination is paused", "3 waiting");
    assertThat(monitor.send(BED.alarm(Hl7.KEEP_ALIVE, "K", "start", "PN", 0))).contains("MSA|CE");
    List<String> ids = gateway.json("/api/queues/nurse-call").findValuesAsText("message");

    queue("discard", ids.get(0));
    assertThat(queue("purge", "nurse-call")).contains("Discarded: 2");
    queue("resend", ids.get(1));
    queue("resume", "nurse-call");

    nurseCall.awaitMessages(1);
    eventually(() -> assertThat(gateway.json("/api/queues/nurse-call")).isEmpty());
    assertThat(nurseCall.received())
        .map(page -> Hl7.field(page, "PV1", 3))
        .containsExactly("ICU^^2");
    assertThat(gateway.json("/api/audit").findValuesAsText("action"))
        .contains("pause", "view-queue", "discard", "purge", "resend", "resume");
    assertThat(queue("pause", "nurse"))
        .contains("no such destination; expected one of [nurse-call]");
  }

  @Test
  void s13_whatIsShownAsSentIsWhatTheRouteMadeOfIt() throws Exception {
    Path file = gateway.routes.resolve("alarms.camel.yaml");
    Files.writeString(
        file,
        Files.readString(file)
            .replaceFirst(
                "( +)(- to: .*settings=nurse-call)",
                "$1- setBody: {simple: \"\\${bodyAs(String)}ZXX|added\"}\n$1$2"));
    start();
    monitor.send(BED.alarm(Hl7.ASYSTOLE, "A", "start", 0));
    String page = nurseCall.awaitMessages(1).get(0);

    eventually(
        () ->
            assertThat(gateway.json(alarm()).findValuesAsText("detail"))
                .anyMatch(detail -> detail.contains("its answer: MSA|CA")));
    assertThat(
            gateway
                .json(alarm() + "/sent/" + gateway.json(alarm()).findValuesAsText("sent").get(0))
                .get("message")
                .asText())
        .isEqualTo(page.replace('\r', '\n'))
        .endsWith("ZXX|added");
  }

  @Test
  void s7_noAckIsAwaitedForAMessageThatAsksForNone() throws Exception {
    nurseCall.behave(
        (message, wire) -> {
          if (!message.contains("|NE|NE")) {
            Receiver.ACCEPT.on(message, wire);
          }
        });
    start("nurse-call.timeout=60s");

    monitor.write(
        Wire.framed(
            Files.readString(Path.of("src/test/resources/cases/no-ack-wanted.hl7"))
                .replace('\n', '\r')));
    nurseCall.awaitMessages(1);
    monitor.send(BED.alarm(Hl7.ASYSTOLE, "A", "start", 0));

    nurseCall.awaitMessages(2);
    eventually(() -> assertThat(gateway.json("/api/queues/nurse-call")).isEmpty());
    assertThat(nurseCall.received()).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void statusReportOfNurseCallIsAcknowledgedRecordedAndRelayed(boolean onOurConnection)
      throws Exception {
    String report =
        "MSH|^~\\&|NURSECALL||||20260301080000||ORA^R41^ORA_R41|R1|P|2.6|||AL|NE\rPV1||I|ICU^^1\rOBR|1||R1|196616^MDC_EVT_ALARM^MDC"
            + "|".repeat(25)
            + "^A\rPRT|P7|AD|Accepted|RO|2001\r";
    nurseCall.behave(
        (message, wire) -> {
          if (message.contains("ORU^R40")) {
            wire.write(
                Wire.framed(Receiver.ack("CA", message))
                    + (onOurConnection ? Wire.framed(report) : ""));
          }
        });
    start();

    monitor.send(BED.alarm(Hl7.ASYSTOLE, "A", "start", 0).replace("|AL|NE", "|AL|AL"));
    nurseCall.awaitMessages(1);
    try (Wire own = gateway.monitor()) {
      assertThat(onOurConnection ? nurseCall.awaitMessages(2).get(1) : own.send(report))
          .contains("MSA|CA|R1");
    }

    assertThat(monitor.read()).contains("ORA^R41", "Accepted", "2001");
    assertThat(gateway.json(alarm()).findValuesAsText("detail")).contains("2001: accepted");
  }

  private String alarm() throws Exception {
    return "/api/alarms/" + gateway.json("/api/alarms").get(0).get("alarmId").asText();
  }

  private String queue(String... arguments) {
    StringWriter out = new StringWriter();
    Main.run(
        new PrintWriter(out),
        new PrintWriter(out),
        Stream.of(
                Stream.of(
                    "queue",
                    "--set",
                    "api.token=" + TestGateway.TOKEN,
                    "--set",
                    "http.port=" + gateway.httpPort),
                Stream.of(arguments))
            .flatMap(part -> part)
            .toArray(String[]::new));
    return out.toString();
  }
}
