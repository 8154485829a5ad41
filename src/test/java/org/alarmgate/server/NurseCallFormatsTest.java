package org.alarmgate.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.alarmgate.server.TestGateway.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import ca.uhn.hl7v2.DefaultHapiContext;
import ca.uhn.hl7v2.parser.CanonicalModelClassFactory;
import ca.uhn.hl7v2.util.Terser;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.alarmgate.cli.Cli;
import org.alarmgate.config.BedNamesFile;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Receiver;
import org.alarmgate.testing.SerialTerminal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Nurse call systems that take no PCD-04, or that have other names for the beds. */
class NurseCallFormatsTest extends GatewayTestBase {
  private static final String BEDS =
      "Monitor;ADT;Nurse call\nICU^^1;3W^301^A;West^301\nCCU;4E;East\n";

  @ParameterizedTest
  @ValueSource(strings = {"tap", "espa"})
  void serialSystemPagesTheBedsNurseAndThenSaysThatItIsOver(String scheme) throws Exception {
    Files.writeString(
        gateway.routes.resolve("assignments.csv"),
        "unit,bed,tier,recipient\nICU,1,1,999\nICU,1,2,2001\n");
    Files.writeString(gateway.routes.resolve("beds.csv"), BEDS);
    try (SerialTerminal terminal = new SerialTerminal(scheme)) {
      terminal.reply =
          call ->
              !call.recipient().equals("999")
                  ? SerialTerminal.ACK
                  : scheme.equals("tap") ? "511 No such pager\r\u001e" : "3" + SerialTerminal.NAK;
      start(
          "nurse-call.url=" + terminal.url(),
          "nurse-call.template={place} {alarm} ({priority})",
          "nurse-call.max-length=32");

      monitor.send(BED.alarm(Hl7.ASYSTOLE, "A", "start", 0));
      terminal.awaitCalls(2);
      monitor.send(BED.alarm(Hl7.ASYSTOLE, "A", "end", 5));

      assertThat(terminal.awaitCalls(3))
          .extracting(call -> call.recipient() + ": " + call.text())
          .containsExactly(
              "999: West 301 Alarm text (HIGH)",
              "2001: West 301 Alarm text (HIGH)",
              "2001: Ended West 301 Alarm text");
    }
  }

  @Test
  void s7_pageThatASerialSystemKeepsRefusingGoesToTheFallbackAndIsParked() throws Exception {
    try (SerialTerminal terminal = new SerialTerminal("tap")) {
      terminal.reply = call -> call.text().contains("ICU 1:") ? "\u001e" : SerialTerminal.ACK;
      start("nurse-call.url=" + terminal.url(), "fallback.url=" + nurseCall.url());

      monitor.send(BED.alarm(Hl7.ASYSTOLE, "A", "start", 0));
      terminal.awaitCalls(1);
      monitor.send(Hl7.bed("2").alarm(Hl7.ASYSTOLE, "A", "start", 0));

      assertThat(nurseCall.awaitMessages(1).get(0)).contains("ICU^^1");
      eventually(() -> assertThat(gateway.json("/api/parked")).hasSize(1));
      assertThat(terminal.calls).anyMatch(call -> call.text().contains("ICU 2:"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"tap", "espa"})
  void driveAndCheckSpeakIt(String scheme) throws Exception {
    try (SerialTerminal terminal = new SerialTerminal(scheme)) {
      assertThat(Cli.run("check", "--connect", "--set", "nurse-call.url=" + terminal.url()).out())
          .contains("ok, " + terminal.url());
      assertThat(terminal.calls).isEmpty();
      assertThat(Cli.run("conformance", "drive", "--to", terminal.url()).exit()).isZero();
      assertThat(terminal.calls)
          .hasSizeGreaterThan(40)
          .allMatch(call -> call.text().contains("TEST"));

      terminal.reply =
          call -> call.text().contains("Likely") ? SerialTerminal.NAK : SerialTerminal.ACK;
      Cli bad = Cli.run("conformance", "drive", "--to", terminal.url());

      assertThat(bad.exit()).isOne();
      assertThat(bad.out()).contains("drive.annotation");
    }
  }

  @Test
  void shortResultIsValidAndLeavesOutRepeats() throws Exception {
    Files.writeString(gateway.routes.resolve("beds.csv"), BEDS);
    start("nurse-call.format=short-oru");

    for (String phase : List.of("start", "continue", "end")) {
      monitor.send(BED.alarm(Hl7.ASYSTOLE, "A", phase, 0).replace("Alarm text", "A\\F\\B"));
    }

    List<String> texts = new ArrayList<>();
    for (String message : nurseCall.awaitMessages(2)) {
      Terser read =
          new Terser(
              new DefaultHapiContext(new CanonicalModelClassFactory("2.6"))
                  .getPipeParser()
                  .parse(message));
      texts.add(
          read.get("/MSH-9-2")
              + " "
              + read.get("/.PV1-3-2")
              + " "
              + read.get("/.OBSERVATION(0)/OBX-5"));
    }
    assertThat(texts)
        .containsExactly(
            "R01 301 HIGH West 301: A|B", "R01 301 Cancelled, alarm ended: West 301: A|B");
  }

  @Test
  void tableJoinsAdtToTheMonitorAndNamesWhatItLacks() throws Exception {
    Files.writeString(gateway.routes.resolve("beds.csv"), BEDS);
    Files.writeString(
        gateway.routes.resolve("assignments.csv"), "unit,bed,recipient\nICU,1-4,1\nNICU,,2\n");
    start();

    monitor.send(
        "MSH|^~\\&|ADT||||20260301080000||ADT^A01|M1|P|2.6\rPID|||T7^^^H^MR\rPV1||I|3W^301^A^MAIN\r");
    monitor.send(BED.withPatient("").alarm(Hl7.VT, "A", "start", 0));
    monitor.send(new Hl7("MONITOR", "", "CCU^^4").alarm(Hl7.VT, "B", "start", 0));
    monitor.send(Hl7.bed("9").alarm(Hl7.VT, "C", "start", 0));

    assertThat(nurseCall.awaitMessages(3))
        .extracting(
            message -> Hl7.field(message, "PV1", 3), message -> Hl7.value(message, "ALG_BED"))
        .containsExactlyInAnyOrder(
            tuple("ICU^^1", "West\\S\\301"),
            tuple("CCU^^4", "East\\S\\\\S\\4"),
            tuple("ICU^^9", ""));
    assertThat(gateway.json("/api/alarms?bed=1").findValuesAsText("patient")).containsExactly("T7");
    assertThat(gateway.json("/api/unmapped").findValuesAsText("code"))
        .containsExactlyInAnyOrder(
            "the unit CCU matches no row of assignments.csv",
            "the bed ICU^^9 matches no row of beds.csv",
            "the bed ICU^^9 matches no row of assignments.csv");
    assertThat(
            Cli.run("check", "--config", gateway.routes, "--set", "data-dir=" + gateway.data).out())
        .contains(
            "the row for 'NICU' matches no bed in beds.csv",
            "the bed ICU^^9 matches no row of beds.csv");
  }

  @Test
  void s8_tableThatWouldMergeTwoBedsIsRefused() {
    assertThatThrownBy(
            () -> BedNamesFile.read("beds.csv", (BEDS + "ICU^^2;3w^301^a;\n").getBytes(UTF_8)))
        .hasMessageContaining("beds.csv:4: adt")
        .hasMessageContaining("beds.csv:2");
  }

  @Test
  void trainingAlarmIsMarkedOnItsPageAndKeptOutOfReportsAndTheEhr() throws Exception {
    try (Receiver ehr = new Receiver()) {
      start("ehr.url=" + ehr.url(), "ehr.format=oru");

      monitor.send(
          Files.readString(Path.of("src/test/resources/cases/training-message.hl7"))
              .replaceAll("[\r\n]+", "\r"));
      nurseCall.awaitMessages(1);
      monitor.send(BED.alarm(Hl7.ASYSTOLE, "B", "start", 0));

      assertThat(nurseCall.awaitMessages(2))
          .extracting(message -> Hl7.field(message, "NTE", 3).startsWith("TEST "))
          .containsExactly(true, false);
      assertThat(ehr.awaitMessages(1)).singleElement().asString().contains("ASYSTOLE");
      assertThat(gateway.json("/api/alarms")).hasSize(2);
      assertThat(gateway.get("/api/reports"))
          .contains("asystole")
          .doesNotContain("ventricular-tachycardia");
    }
  }
}
