package org.alarmgate.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import ca.uhn.hl7v2.DefaultHapiContext;
import ca.uhn.hl7v2.HapiContext;
import ca.uhn.hl7v2.model.Message;
import ca.uhn.hl7v2.util.Terser;
import java.io.IOException;
import java.util.Base64;
import java.util.List;
import org.alarmgate.cli.Cli;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Receiver;
import org.alarmgate.testing.Wire;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An EHR that takes HL7 v2, and a record that takes only some verdicts. */
class Hl7ChartTest extends GatewayTestBase {
  private final Receiver ehr = new Receiver();

  @AfterEach
  void closeEhr() throws IOException {
    ehr.close();
  }

  @ParameterizedTest
  @CsvSource({"oru, ORU_R01", "mdm, MDM_T02"})
  void eachAlarmOfAPatientGivesOneValidMessageWithItsPdf(String format, String structure)
      throws Exception {
    start("ehr.url=" + ehr.url(), "ehr.format=" + format, "ehr.strip=pdf");
    for (String message :
        List.of(
            BED.waves(-20, 0),
            BED.alarm(Hl7.VT, "A", "start", 0),
            BED.alarm(Hl7.VT, "A", "end", 1),
            Hl7.bed("2").withPatient("").alarm(Hl7.VT, "B", "start", 0))) {
      monitor.send(
          message
              .replace("MRN-1^^^TEST^PI", "900^^^H^AN~4711^^^H&1.2.3.4&ISO^MR")
              .replace("SIMULATED^PATIENT", "O\\T\\Hara\\E\\.br\\E\\^Zo")
              .replace("ICU^^1\r", "ICU^^1" + "|".repeat(16) + "V7\r"));
    }
    nurseCall.awaitMessages(3);
    monitor.send(Hl7.bed("3").alarm(Hl7.ASYSTOLE, "C", "start", 0));

    List<String> received = ehr.awaitMessages(2);

    assertThat(received)
        .extracting(message -> Hl7.field(message, "PV1", 3))
        .containsExactly("ICU^^1", "ICU^^3");
    try (HapiContext validating = new DefaultHapiContext()) {
      Message parsed = validating.getPipeParser().parse(received.get(0));
      assertThat(parsed.getName()).isEqualTo(structure);
      assertThat(new Terser(parsed).get("/.PID-5-1")).isEqualTo("O&Hara\\.br\\");
    }
    assertThat(Hl7.field(received.get(0), "PID", 3))
        .isEqualTo("4711^^^H&1.2.3.4&ISO^MR~900^^^H^AN");
    assertThat(Hl7.field(received.get(0), "PV1", 19)).isEqualTo("V7");
    assertThat(received.get(0)).containsPattern("[Ll]ikely.false");
    try (PDDocument pdf =
        Loader.loadPDF(
            Base64.getDecoder()
                .decode(
                    Hl7.value(received.get(0), "ALG_STRIP")
                        .replace("ALARMGATE^AP^PDF^Base64^", "")))) {
      assertThat(new PDFTextStripper().getText(pdf))
          .contains("O&Hara\\.br\\, Zo", "ID 4711", "PLETH");
    }
  }

  @Test
  void recordTakesOnlyTheChosenVerdictsAndFromALateOneOn() throws Exception {
    start("ehr.url=" + ehr.url(), "ehr.format=oru", "ehr.verdict=likely-false, uncertain");
    monitor.send(Hl7.bed("2").alarm(Hl7.VT, "B", "start", 0));
    monitor.send(BED.waves(-25, -5));
    monitor.send(BED.alarm(Hl7.VT, "A", "start", 0));
    assertThat(nurseCall.awaitMessages(2))
        .extracting(page -> Hl7.value(page, "ALG_VERDICT"))
        .containsOnly("unscored");

    monitor.send(BED.waves(-5, 0));

    assertThat(ehr.awaitMessages(1))
        .extracting(
            message -> Hl7.field(message, "PV1", 3), message -> Hl7.value(message, "ALG_VERDICT"))
        .containsExactly(tuple("ICU^^1", "likely-false"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "ehr.format=fhir | ehr.format: expected oru or mdm",
        "ehr.verdict=true | expected one of",
        "ehr.identifier-systems=HOSP | ehr.identifier-systems: expected AUTHORITY=SYSTEM",
        "ehr.resources=Device | expected Observation or DocumentReference"
      })
  void wrongSettingIsRefusedByName(String setting, String error) {
    assertThatThrownBy(() -> start("ehr.url=" + ehr.url(), "ehr.format=oru", setting))
        .hasMessageContaining(error);
  }

  @Test
  void checkNamesADestinationThatIsDown() {
    Cli run =
        Cli.run(
            "check",
            "--connect",
            "--set",
            "nurse-call.url=mllp://127.0.0.1:" + Wire.freePort(),
            "--set",
            "ehr.url=" + ehr.url(),
            "--set",
            "ehr.format=mdm");

    assertThat(run.exit()).isOne();
    assertThat(run.out()).contains("ok, " + ehr.url(), "FAILED, mllp://");
    assertThat(ehr.received()).isEmpty();
  }
}
