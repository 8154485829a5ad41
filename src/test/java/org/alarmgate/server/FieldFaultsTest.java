package org.alarmgate.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.alarmgate.server.TestGateway.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.alarmgate.alarm.TextFiles;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Receiver;
import org.alarmgate.testing.WebPeer;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Faults that users of other HL7 software have met, numbered as in docs/hl7.md. Each test has a
 * monitor, a nurse call system or both misbehave around one running gateway.
 */
class FieldFaultsTest {
  private static final Receiver NURSE_CALL = new Receiver();
  private static final WebPeer EHR = new WebPeer();
  private static final AtomicInteger BEDS = new AtomicInteger();
  private static TestGateway gateway;

  private final Hl7 bed = Hl7.bed("F" + BEDS.incrementAndGet() + "F");
  private final String alarm = bed.alarm(Hl7.VT, "A", "start", 0);
  private Wire monitor;

  @BeforeAll
  static void start(@TempDir Path folder) throws IOException {
    EHR.behaviour =
        body ->
            new WebPeer.Answer(
                200, "{\"resourceType\":\"Bundle\",\"type\":\"transaction-response\"}");
    gateway = new TestGateway(folder);
    Files.writeString(
        gateway.routes.resolve("dialects/far.yaml"),
        "version: 1\nmatch: {sender: FAR}\ntime-zone: Asia/Shanghai\ncharset: GB18030\n");
    gateway.start(
        "nurse-call.url=" + NURSE_CALL.url(),
        "nurse-call.timeout=2s",
        "ehr.url=" + EHR.url(),
        "webhook.url=http://127.0.0.1:" + Wire.freePort(),
        "watch.destination=0",
        "watch.backlog=0",
        "watch.feed=0");
  }

  @AfterAll
  static void stop() throws IOException {
    gateway.close();
    NURSE_CALL.close();
    EHR.close();
  }

  @BeforeEach
  void connect() throws IOException {
    NURSE_CALL.behave(Receiver.ACCEPT);
    monitor = gateway.monitor();
  }

  @AfterEach
  void disconnect() throws IOException {
    monitor.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "\n", "\0\0\0"})
  void f1_f2_f3_framesOfEqualLengthInOneWriteWithPadding(String padding) throws Exception {
    NURSE_CALL.behave(
        (message, wire) ->
            wire.write(
                padding
                    + Wire.framed(Receiver.ack("CA", alarm.replace("|C", "|X")))
                    + padding
                    + Wire.framed(Receiver.ack("CA", message))
                    + padding));

    monitor.write(
        Wire.framed(alarm)
            + padding
            + Wire.framed(alarm.replace("OBR|1||A", "OBR|1||B"))
            + padding);

    assertThat(List.of(monitor.read(), monitor.read())).allMatch(ack -> ack.contains("MSA|CA"));
    assertThat(delivered()).extracting(page -> Hl7.field(page, "OBR", 3)).containsExactly("A", "B");
  }

  @Test
  void f4_framesThatComeAByteAtATime() throws Exception {
    NURSE_CALL.behave((message, wire) -> trickle(wire, Receiver.ack("CA", message)));

    trickle(monitor, alarm);

    assertThat(monitor.read()).contains("MSA|CA");
    assertThat(delivered()).hasSize(1);
  }

  @Test
  void f5_frameWithNoEndIsNeitherAnAlarmNorAnAck() throws Exception {
    firstTry(
        (message, wire) -> {
          wire.write("\u000b" + Receiver.ack("CA", message));
          wire.close();
        });
    try (Wire cut = gateway.monitor()) {
      cut.write("\u000b" + bed.alarm(Hl7.ASYSTOLE, "CUT", "start", 0));
      cut.closeOutput();
      assertThatThrownBy(cut::read).isInstanceOf(EOFException.class);
    }

    monitor.send(alarm);

    assertThat(delivered()).hasSize(2).noneMatch(page -> page.contains("CUT"));
    eventually(
        () ->
            assertThat(gateway.data.resolve("rejected"))
                .isDirectoryContaining(file -> TextFiles.read(file, 1 << 21).contains("|CUT|")));
  }

  @ParameterizedTest
  @CsvSource({
    "MONITOR,UNICODE UTF-8,UTF-8,Zürich 心",
    "MONITOR,8859/1,ISO-8859-1,Zürich",
    "FAR,'',GB18030,心室"
  })
  void f6_characterSetIsHonouredAndTheBytesGoOnUnchanged(
      String sender, String declared, String charset, String text) throws Exception {
    String written = new String(text.getBytes(charset), ISO_8859_1);
    NURSE_CALL.behave(
        (message, wire) ->
            wire.write(Wire.framed(Receiver.ack("CA", message).replace("NURSECALL", written))));

    monitor.send(
        alarm
            .replace("MONITOR", sender)
            .replace("|AL|NE", "|AL|NE||" + declared)
            .replace("Alarm text", written));

    assertThat(delivered()).singleElement().asString().contains("|" + written + "|");
    assertThat(charted()).contains(text);
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n", "\r"})
  void f7_anyLineEndButALineFeedInsideAFieldIsText(String end) throws Exception {
    NURSE_CALL.behave(
        (message, wire) -> wire.write(Wire.framed(Receiver.ack("CA", message).replace("\r", end))));
    String text = end.equals("\r") ? "first\nsecond" : "first second";

    monitor.send(alarm.replace("\r", end).replace("Alarm text", text));

    assertThat(delivered()).singleElement().asString().contains("|" + text + "|", "ALG_VERDICT");
    assertThat(stored().get("priority").asText()).isEqualTo("high");
  }

  @Test
  void f8_f9_unknownStructureAndSegmentsLoseNoRow() throws Exception {
    NURSE_CALL.behave(
        (message, wire) ->
            wire.write(
                Wire.framed(
                    Receiver.ack("CA", message)
                        .replace("ACK^R40", "ACK^R40^ACK_R40")
                        .replace("\rMSA", "\rZZZ|1\rMSA"))));
    String odd =
        alarm
            .replace("\rOBR", "\rZAB|1\rOBR")
            .replace("\rOBX|2", "\rZCD|2\rPID|||" + bed.patient() + "\rOBX|2");

    monitor.send(odd);

    assertThat(delivered().get(0).lines()).containsSubsequence(odd.lines().toList());
    assertThat(stored().get("priority").asText()).isEqualTo("high");
  }

  @Test
  void f10_f11_hugeFieldsAndManyRowsPassBothWays() throws Exception {
    NURSE_CALL.behave(
        (message, wire) ->
            wire.write(
                Wire.framed(Receiver.ack("CA", message) + "ERR||||I||||" + "x".repeat(500_000))));
    String large =
        alarm
            + "OBR|2\r"
            + "OBX|1|NM|147842^HR^MDC|1.1.1.1|70\r".repeat(200)
            + "OBX|2|ED|1^Report||"
            + "A".repeat(1_600_000)
            + "\r"
            + Hl7.waveGroup(-300, 0);

    assertThat(monitor.send(large)).contains("MSA|CA");

    assertThat(delivered().get(0).lines().toList()).containsAll(large.lines().toList());
  }

  @ParameterizedTest
  @CsvSource({"MONITOR,-0330,-03:30", "FAR,'',+08:00"})
  void f12_f18_offsetIsKeptOrComesFromTheSendersZoneAndFhirAlwaysHasOne(
      String sender, String written, String offset) throws Exception {
    monitor.send(alarm.replace("MONITOR", sender).replace("+0000", written));

    assertThat(delivered().get(0)).contains("20260301080000.000" + written);
    assertThat(charted())
        .containsPattern("\"start\": ?\"2026-03-01T08:00:00(\\.000)?" + Pattern.quote(offset));
  }

  @Test
  void f13_peerThatClosesWithoutAnAckIsSentTheSameBytesAgain() throws Exception {
    firstTry((message, wire) -> wire.closeOutput());

    monitor.write(Wire.framed(alarm));
    monitor.closeOutput();

    assertThat(monitor.read()).contains("MSA|CA");
    assertThat(delivered()).hasSize(2).containsOnly(pages().get(0));
  }

  @Test
  void f14_ackForAnotherMessageDoesNotCountAndCostsTheConnection() throws Exception {
    List<Wire> used = new CopyOnWriteArrayList<>();
    NURSE_CALL.behave(
        (message, wire) -> {
          used.add(wire);
          wire.write(Wire.framed(Receiver.ack("CA", used.size() == 1 ? bed.waves(0, 1) : message)));
        });

    assertThat(Hl7.field(monitor.send(alarm), "MSA", 2)).isEqualTo(Hl7.field(alarm, "MSH", 10));

    assertThat(delivered()).hasSize(2);
    assertThat(used).doesNotHaveDuplicates();
  }

  @Test
  void f15_sameControlIdIsAResendOnlyWithTheSameContent() throws Exception {
    // Two ACKs for each: the spare one must not pass for that of the next message with this id.
    NURSE_CALL.behave(
        (message, wire) ->
            wire.write(
                message.contains("OTHER") && pages().size() == 2
                    ? Wire.framed(Receiver.ack("AE", message))
                    : Wire.framed(Receiver.ack("CA", message)).repeat(2)));

    monitor.send(alarm);
    monitor.send(alarm);
    monitor.send(alarm.replace(bed.patient(), "OTHER"));

    assertThat(delivered())
        .extracting(page -> page.contains("OTHER"))
        .containsExactly(false, true, true);
  }

  @Test
  void f16_deadDestinationKeepsEveryMessageAndStopsNoOther() throws Exception {
    int before = waiting("webhook");
    monitor.write(
        IntStream.range(0, 1100)
            .mapToObj(
                i -> Wire.framed(bed.alarm(Hl7.LEAD_OFF, "A", i == 0 ? "start" : "update", i)))
            .collect(Collectors.joining()));
    for (int i = 0; i < 1100; i++) {
      assertThat(monitor.read()).contains("MSA|CA");
    }

    assertThat(delivered()).hasSize(1100);
    assertThat(waiting("webhook")).isEqualTo(before + 1100);
    assertThat(gateway.get("/metrics"))
        .contains(
            "alarmgate_destination_up{destination=\"webhook\"} 0.0",
            "alarmgate_outbox_oldest_seconds{destination=\"webhook\"}");
  }

  @Test
  void f17_endOfStreamClosesTheConnectionOnBothSides() throws Exception {
    NURSE_CALL.behave(
        (message, wire) -> {
          Receiver.ACCEPT.on(message, wire);
          wire.closeOutput();
        });
    monitor.send(alarm);
    delivered();
    int connections = NURSE_CALL.connectionCount();
    monitor.send(bed.alarm(Hl7.VT, "A", "end", 1));
    monitor.closeOutput();

    assertThatThrownBy(monitor::read).isInstanceOf(EOFException.class);
    assertThat(delivered()).hasSize(2);
    eventually(() -> assertThat(NURSE_CALL.connectionCount()).isGreaterThan(connections));
  }

  private void firstTry(Receiver.Behaviour behaviour) {
    NURSE_CALL.behave(
        (message, wire) -> (pages().size() == 1 ? behaviour : Receiver.ACCEPT).on(message, wire));
  }

  private static void trickle(Wire wire, String message) throws IOException {
    for (String character : Wire.framed(message).split("", -1)) {
      wire.write(character);
    }
  }

  private List<String> pages() {
    return NURSE_CALL.received().stream().filter(page -> page.contains(bed.bed())).toList();
  }

  /** Every try for this test's bed, once the gateway owes nurse call nothing more. */
  private List<String> delivered() {
    eventually(
        () -> {
          assertThat(pages()).isNotEmpty();
          assertThat(waiting("nurse-call")).isZero();
        });
    return pages();
  }

  private String charted() {
    return EHR.awaitBodies(bed.patient(), 1).get(0);
  }

  private JsonNode stored() throws Exception {
    return gateway.json("/api/alarms?limit=1").get(0);
  }

  private static int waiting(String destination) throws Exception {
    return gateway
        .json("/api/destinations")
        .valueStream()
        .filter(line -> line.get("name").asText().equals(destination))
        .findFirst()
        .orElseThrow()
        .get("waiting")
        .asInt();
  }
}
