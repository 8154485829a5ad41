package org.alarmgate.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.alarmgate.server.TestGateway.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.alarm.TextFiles;
import org.alarmgate.conformance.Good;
import org.alarmgate.conformance.Kit;
import org.alarmgate.conformance.Readiness;
import org.alarmgate.conformance.Report;
import org.alarmgate.hl7.encode.MotionWriter;
import org.alarmgate.server.GatewayTestBase;
import org.alarmgate.signal.MotionLevels;
import org.alarmgate.simulator.Monitor;
import org.alarmgate.simulator.Pace;
import org.alarmgate.simulator.Scenario;
import org.alarmgate.simulator.StandInEhr;
import org.alarmgate.simulator.Stay;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Shared;
import org.alarmgate.testing.Slow;
import org.alarmgate.testing.WebPeer;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.Test;

/** Alarmgate under its own kit. */
class ConformanceOfAlarmgateTest extends GatewayTestBase {

  /** Each text has one character for each byte, as {@link Wire} reads them. */
  private Report assertConformant(List<String> messages) throws IOException {
    Path file =
        Files.write(folder.resolve("capture"), String.join("", messages).getBytes(ISO_8859_1));
    Report report = Kit.check(List.of(file));
    assertThat(Kit.errors(report)).isEmpty();
    assertThat(report.messageCount()).isEqualTo(messages.size());
    return report;
  }

  @Test
  @Slow
  void passesEveryRuleForAGatewayInDelayMode() throws IOException {
    int port = Wire.freePort();
    gateway.start(
        "mode=delay",
        "nurse-call.url=mllp://127.0.0.1:" + port,
        "watch.feed=2s",
        "scoring.deadline=5s");

    ConformanceRun run =
        ConformanceRun.of(
            "gateway",
            "--to",
            "mllp://127.0.0.1:" + gateway.mllpPort,
            "--port",
            port,
            "--timeout",
            "9s",
            "--silence",
            "2s",
            "--max-hold",
            "10s");

    assertThat(run.errors()).isEmpty();
    assertThat(run.rules("passed"))
        .containsAll(Kit.ruleIds("gateway"))
        .contains("annotation.value");
    assertThat(run.exit()).isZero();
  }

  @Test
  void itsAcksAlarmsAndBundlesHaveNoError() throws Exception {
    List<String> bundles = new CopyOnWriteArrayList<>();
    try (StandInEhr ehr = new StandInEhr(bundle -> bundles.add(bundle.toString()))) {
      start("ehr.url=" + ehr.url());
      List<String> acks = new ArrayList<>();
      for (String message :
          List.of(
              Good.wave(10),
              Good.wave(11),
              Good.START,
              Good.UPDATE,
              Good.END,
              Good.wave(12).replace("|100|", "|fast|"),
              "Hello")) {
        acks.add(monitor.send(message));
      }
      String alert =
          Good.DEVICE_ALERT.replace(
              "\"status\"", "\"id\": \"vt\", \"label\": \"Tachykardie ≥ 150 | 室速\", \"status\"");
      for (String body :
          List.of(
              alert,
              alert,
              alert.replace("in-progress", "completed"),
              alert.replace("199832", "not-a-number").replace("\"vt\"", "\"odd\""),
              "{\"resourceType\": \"DeviceAlert\"")) {
        gateway.send("POST", "/fhir", "application/fhir+json", body.getBytes(UTF_8));
      }
      eventually(
          () ->
              assertThat(nurseCall.received())
                  .anyMatch(m -> m.contains("not-a-number"))
                  .hasSizeGreaterThanOrEqualTo(7));
      eventually(() -> assertThat(bundles).hasSameSizeAs(nurseCall.received()));

      assertConformant(acks);
      assertConformant(nurseCall.received());
      assertThat(Kit.errors(Kit.check(folder, String.join("\n", bundles)))).isEmpty();
    }
  }

  @Test
  void theAlarmsThatItMakesFromOtherSystemsMessagesHaveNoError() throws Exception {
    List<Path> files;
    try (Stream<Path> vendor = Files.list(Shared.sample("vendor"));
        Stream<Path> fhir = Files.list(Shared.sample("fhir"))) {
      // Screens go in the order of their times. The one DeviceAlert in XML has no start to pass on.
      files =
          Stream.concat(
                  vendor.sorted(Comparator.comparing(ConformanceOfAlarmgateTest::time)),
                  fhir.filter(file -> !file.endsWith("r6-devicealert-core-example-draft.xml"))
                      .sorted())
              .toList();
    }
    start();
    for (Path file : files) {
      if (file.toString().endsWith(".hl7")) {
        monitor.send(Files.readString(file, ISO_8859_1));
      } else if (!file.toString().endsWith(".mllp")) {
        gateway.send(
            "POST",
            "/fhir",
            file.toString().endsWith(".xml") ? "application/fhir+xml" : "application/fhir+json",
            Files.readAllBytes(file));
      }
    }
    monitor.send(Good.START);
    eventually(() -> assertThat(nurseCall.received()).anyMatch(m -> m.contains("A1^MON")));
    eventually(
        () ->
            assertThat(gateway.json("/api/destinations").findValuesAsText("waiting"))
                .containsOnly("0"));

    assertThat(assertConformant(nurseCall.received()).messageCount()).isGreaterThan(20);
    assertThat(nurseCall.received()).anyMatch(m -> m.contains("|86|262688^"));
  }

  private static String time(Path message) {
    return Hl7.field(TextFiles.read(message, 1 << 20), "OBR", 7);
  }

  @Test
  void itsPagesAndStatusesHaveNoError() throws Exception {
    try (WebPeer paging = new WebPeer()) {
      String offer =
          "<wctp-Operation wctpVersion='wctp-dtd-v1r3'><wctp-VersionResponse responder='x'><wctp-DTDSupport dtdName='wctp-dtd-ihepcd-pcd06-v1r2'/></wctp-VersionResponse></wctp-Operation>";
      paging.behaviour =
          body ->
              new WebPeer.Answer(200, body.contains("VersionQuery") ? offer : WebPeer.WCTP_SUCCESS);
      start("nurse-call.url=wctp+" + paging.url());
      String start = Good.START.replace("AL|NE", "AL|AL");
      monitor.send(start);
      String status = monitor.read();
      monitor.write(Wire.framed(Good.END));
      paging.awaitBodies("RequestUpdate", 1);
      String confirmation =
          gateway.send("POST", "/wctp", "text/xml", "<broken".getBytes(UTF_8)).body();

      assertThat(Kit.rules(assertConformant(List.of(start, status)), Report.Status.PASSED))
          .contains("status.value", "status.opening");
      assertThat(assertConformant(paging.bodies()).departures()).isEmpty();
      assertConformant(List.of(confirmation));
    }
  }

  @Test
  void whatItsSimulatorAndItsCameraSendHasNoError() throws Exception {
    Bed bed = new Bed("ICU", "", "1", "");
    for (Scenario scenario : List.of(Scenario.TAPPING, Scenario.LEAD_OFF)) {
      Stay stay =
          Stay.simulated(
              new Origin("SIM", "M1", bed, new Patient(scenario.name(), "")), scenario, 15, 1);
      new Monitor("127.0.0.1", nurseCall.port(), Duration.ofSeconds(60))
          .play(
              stay,
              Pace.fromStart(Clock.fixed(Hl7.T0, ZoneOffset.UTC), stay, Double.POSITIVE_INFINITY),
              share -> {});
    }
    List<String> messages = new ArrayList<>(nurseCall.received());
    messages.add(
        new String(MotionWriter.write(bed, Hl7.T0, new MotionLevels(0.5, 0, 1e-7)), ISO_8859_1));

    Report report = assertConformant(messages);

    assertThat(Kit.rules(report, Report.Status.PASSED))
        .contains("wave.count", "wave.gap", "sequence.start");
    assertThat(report.readiness().orElseThrow().verdict()).isEqualTo(Readiness.Verdict.READY);
  }
}
