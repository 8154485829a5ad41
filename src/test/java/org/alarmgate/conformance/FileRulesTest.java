package org.alarmgate.conformance;

import static org.alarmgate.conformance.Good.ACK;
import static org.alarmgate.conformance.Good.ANNOTATED;
import static org.alarmgate.conformance.Good.DEVICE_ALERT;
import static org.alarmgate.conformance.Good.END;
import static org.alarmgate.conformance.Good.NUMERICS;
import static org.alarmgate.conformance.Good.OBSERVATION;
import static org.alarmgate.conformance.Good.PAGE;
import static org.alarmgate.conformance.Good.START;
import static org.alarmgate.conformance.Good.STATUS;
import static org.alarmgate.conformance.Good.UPDATE;
import static org.alarmgate.conformance.Good.alarm;
import static org.alarmgate.conformance.Good.wave;
import static org.alarmgate.conformance.Good.waves;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each rule for files has a message that trips it at the right place, and one that does not. */
class FileRulesTest {
  @TempDir Path folder;

  /** The finding is {@code rule field}. The error, if it is one, must be the only kind of error. */
  record Fault(String finding, String text) {
    String rule() {
      return finding.split(" ", 2)[0];
    }

    @Override
    public String toString() {
      return finding;
    }
  }

  private static Fault change(String finding, String text, String from, String to) {
    assertThat(text).contains(from);
    return new Fault(finding, text.replaceFirst(Pattern.quote(from), Matcher.quoteReplacement(to)));
  }

  private static Fault without(String finding, String text, String segment) {
    return new Fault(finding, text.replaceAll("(?m)^" + segment + ".*\r", ""));
  }

  static Stream<Fault> faults() {
    String at12 = "20260301080012+0100";
    String untimed = NUMERICS.replace("|||20260301080004+0100", "");
    return Stream.of(
        new Fault("input.empty", " \r\n"),
        new Fault("input.size", START + "NTE|1||" + "x".repeat(17 << 20) + "\r" + NUMERICS),
        new Fault("input.kind MSH-9", "MSH|^~\\&|HIS||||" + at12 + "||ADT^A01|1|P|2.5\r"),
        new Fault("mllp.frame", "\u000b" + START),
        new Fault("mllp.frame", START + "\u001c\r"),
        new Fault("mllp.frame", "\u000b" + START + "\u001c" + Wire.framed(END)),
        new Fault("mllp.stray", Wire.framed(START) + "\0\0" + Wire.framed(END)),
        new Fault("segment.terminator", START.replace('\r', '\n')),
        without("segment.header MSH", START, "MSH"),
        change("segment.header MSH-2", START, "^~\\&", "^~"),
        change("segment.name", START, "OBX|7", "second line\rOBX|7"),
        new Fault("segment.order PID", START + "PID|||1\r"),
        without("segment.request OBX", NUMERICS, "OBX"),
        change("text.escape NTE-3", NUMERICS, "\\T\\", "\\"),
        change("text.charset MSH-18", START, "Quill", "Müller"),
        new Fault("msh.delimiters MSH-2", START.replace('^', '$')),
        change("msh.sender MSH-3", START, "MON^0123456789ABCDEF^EUI-64", ""),
        change("msh.eui-64 MSH-3", START, "0123456789ABCDEF", "0123"),
        change("msh.time MSH-7", START, at12, ""),
        change("msh.type MSH-9", START, "ORU^R40^ORU_R40", "ORU^R01^ORU_R01"),
        change("msh.type MSH-9", START, "ORU^R40^ORU_R40", "ORA^R41^ORA_R41"),
        change("msh.type MSH-9", STATUS, "ORA^R41^ORA_R41", "ORU^R42^ORU_R01"),
        change("msh.control-id MSH-10", START, "|M1|", "||"),
        change("msh.processing MSH-11", START, "|P|", "|Q|"),
        change("msh.version MSH-12", START, "|2.6|", "|2.3|"),
        change("msh.reply-version MSH-12", ACK, "2.6", "2.7"),
        change("msh.alarm-ack MSH-15", START, "AL|NE", "NE|NE"),
        change("msh.accept-ack MSH-15", NUMERICS, "AL|NE", "NE|AL"),
        change("msh.application-ack MSH-16", START, "AL|NE", "AL|"),
        change("msh.charset MSH-18", START, "AL|NE||", "AL|NE||UTF8"),
        change("msh.profile MSH-21", START, "1.6.1.4.1", "1.6.4.4.1"),
        change("patient.id PID-3", START, "MRN4711", ""),
        change("patient.bed PV1-3", START, "ICU^12^A", "ICU"),
        change("time.format MSH-7", START, at12, "20260230080012+0100"),
        change("time.format MSH-7", START, at12, "20260301080012000+0100"),
        change("time.zone OBX-14", START, "F|||" + at12, "F|||20260301080012"),
        change("time.row-zone OBX-14", NUMERICS, "080004+0100", "080004"),
        change("time.interval OBR-8", wave(5), "05+0100|20260301080006", "05+0100|20260301080004"),
        change("time.future OBX-14", START, "F|||" + at12, "F|||20260301080012+0000"),
        change("time.known OBR-7", untimed, "SCT|||20260301080005+0100", "SCT"),
        change("obr.id OBR-3", NUMERICS, "N1^MON", ""),
        change("obx.set-id OBX-1", START, "OBX|2|", "OBX||"),
        change("obx.type OBX-2", START, "|NM|", "||"),
        change("obx.code OBX-3", NUMERICS, "150456^", "SPO2^"),
        change("obx.place OBX-4", START, "1.7.4.1.3", ""),
        change("obx.depth OBX-4", START, "1.7.4.1.3", "1.7.4.3"),
        change("obx.number OBX-5", START, "|172|", "|1,72|"),
        change("obx.range OBX-7", START, "50-120", "120-50"),
        change("obx.status OBX-11", START, "PH||||||F", "PH|||||F"),
        change("obx.status-value OBX-11", START, "PH||||||F", "PH||||||Z"),
        change("obx.no-result OBX-11", NUMERICS, "||||R", "||||X"),
        change("obx.validity OBX-11", NUMERICS, "INV|||X", "INV|||R"),
        change("code.system OBX-3", START, "ALARM_STATE^MDC", "ALARM_STATE"),
        change("code.number OBX-3", START, "199832", "199684"),
        change("code.name OBX-3", START, "HEART_RATE", "HART_RATE"),
        change("code.assigned OBX-3", START, "199832^MDC_EVT_ECG_V_TACHY", "0^MDCX_EVT_NEW"),
        change("unit.present OBX-6", NUMERICS, "262688^MDC_DIM_PERCENT^MDC", ""),
        change("unit.system OBX-6", NUMERICS, "262688^MDC_DIM_PERCENT^MDC", "percent"),
        change("unit.fits OBX-6", NUMERICS, "262688^MDC_DIM_PERCENT", "266016^MDC_DIM_MMHG"),
        change("unit.fits OBX-6", wave(0), "266418^MDC_DIM_MILLI_VOLT^MDC", "mm[Hg]^^UCUM"),
        new Fault("alert.single OBR-4", START + START.substring(START.indexOf("OBR"))),
        change("alert.id OBR-3", START, "A1^MON", ""),
        change("alert.service OBR-4", START, "196616^MDC_EVT_ALARM^MDC", "1^OTHER^L"),
        change("alert.time OBR-7", START, "MDC|||" + at12, "MDC|||"),
        without("alert.event OBX-3", START, "OBX\\|1"),
        change("alert.event OBX-5", START, "199832^MDC_EVT_ECG_V_TACHY", "196616^MDC_EVT_ALARM"),
        change("alert.event-code OBX-3", START, "199832^MDC_EVT_ECG_V_TACHY", "30010^MNDRY_EVT_VF"),
        change("alert.event-time OBX-14", START, "F|||" + at12, "F"),
        change("alert.facet-code OBX-3", START, "68481", "68165"),
        new Fault("alert.facet-once OBX-3", START + "OBX|8|ST|68484^^MDC|1.7.4.1.6|PL||||||F\r"),
        without("alert.facet-present OBX-3", START, "OBX\\|6"),
        without("alert.phase OBX-3", START, "OBX\\|3"),
        change("alert.phase OBX-5", START + END, "|start|", "|begin|"),
        change("alert.state OBX-5", START, "|active|", "|on|"),
        change("alert.inactivation OBX-5", START, "enabled", "audio-off~muted"),
        change("alert.priority OBX-5", START, "|PH|", "|HIGH|"),
        change("alert.priority OBX-8", START, "V-Tach|||", "V-Tach|||H~PX"),
        change("alert.type OBX-5", START, "|SP|", "|XX|"),
        change("alert.consistent OBX-8", START, "V-Tach|||", "V-Tach|||H~PL"),
        change("alert.spelling OBX-5", START + UPDATE, "update", "de-escalate"),
        new Fault(
            "alert.first-parent OBR-29", alarm("M1", "start", "active", 12, "A1^MON", "^A1&MON")),
        change("alert.parent OBR-29", START + END, "^A1&MON", ""),
        change("alert.parent OBR-29", START + END, "^A1&MON", "A1&MON"),
        change("annotation.value OBX-5", ANNOTATED, "0.25", "25"),
        change("sequence.control-id MSH-10", START + END, "|M3|", "|M1|"),
        new Fault("sequence.start OBR-29", END),
        new Fault("sequence.start OBR-29", END + START),
        new Fault("sequence.known OBR-29", UPDATE + END),
        change("sequence.id-stable OBR-29", START + END, "^A1&MON", "^A1&OTHER"),
        new Fault(
            "sequence.id-reused OBR-3",
            START + END + alarm("M4", "start", "active", 30, "A1^MON", "")),
        change("sequence.update-id OBR-3", START + END, "U3^MON", "A1^MON"),
        new Fault("sequence.over OBX-5", START + END + UPDATE),
        new Fault("sequence.time OBX-14", START + END.replace("080014", "080001")),
        change("wave.samples OBX-5", wave(0), "7^8", "7^NaN"),
        change("wave.encoding OBX-5", wave(0), "|0||", "|2||"),
        change("wave.timing OBX-5", wave(0), "|100|", "|0|"),
        without("wave.rate OBX-5", wave(0), "OBX\\|2"),
        change("wave.rate-unit OBX-6", wave(0), "264640^MDC_DIM_HZ", "264320^MDC_DIM_SEC"),
        change("wave.attribute-code OBX-3", wave(0), "68320^MDC_ATTR_SAMPLE", "0^MDC_ATTR_SAMP"),
        without("wave.scale OBX-6", wave(0), "OBX\\|3"),
        change("wave.count OBX-5", wave(0), "|100|", "|125|"),
        change("wave.count-exact OBX-5", wave(0), "3^-4^", ""),
        new Fault("wave.gap OBR-7", wave(0) + wave(2)),
        new Fault(
            "wave.overlap OBR-7",
            wave(0) + wave(0).replace("|W0|", "|W9|").replace("+0100", ".5+0100")),
        new Fault("wave.restart OBR-7", wave(0) + wave(200)),
        without("status.segments MSA", STATUS, "MSA"),
        change("status.alert OBR-29", STATUS, "^A1&MON", ""),
        change("status.opening MSA-2", START + STATUS, "AA|M1", "AA|M7"),
        change("status.value PRT-3", STATUS, "^Delivered", "^Arrived"),
        change("status.page PRT-2", STATUS, "|AD|", "||"),
        change("ack.code MSA-1", ACK, "|CE|", "|OK|"),
        change("ack.echo MSA-2", ACK, "|M1", "|"),
        without("ack.reason ERR", ACK, "ERR"),
        change("ack.type MSH-9", ACK, "ACK^R40^ACK", "ACK"),
        change("ack.time MSH-7", ACK, "+0100", ""),
        change("wctp.xml", PAGE, "\"gw\"", "“gw”"),
        change("wctp.children wctp-SubmitHeader", PAGE, "<wctp-Originator senderID=\"gw\"/>", ""),
        change("wctp.required wctp-Recipient/@recipientID", PAGE, "2001", ""),
        change("wctp.value wctp-SubmitHeader/@submitTimestamp", PAGE, "07:00:12", "07:00:12Z"),
        change("wctp.version wctp-Operation/@wctpVersion", PAGE, "v1r3\"", "v9\""),
        change("wctp.feature wctp-MCR", PAGE, "v1r3\"", "v1r1\""),
        change("wctp.id wctp-MessageControl/@messageID", PAGE, "P1", "P\n1"),
        change("wctp.text wctp-MessageText", PAGE, "V-Tach", " "),
        change("fhir.syntax", OBSERVATION, "}}", "}"),
        change("fhir.valid Observation", OBSERVATION, "\"status\": \"final\",", ""),
        change(
            "fhir.advice Observation.meta.profile[0]",
            OBSERVATION,
            "{",
            "{\"meta\": {\"profile\": [\"http://acme.test/p\"]},"),
        new Fault("fhir.release DeviceAlert", DEVICE_ALERT),
        change("fhir.mdc-code Observation.code.coding.code", OBSERVATION, "131330", "MDC_II"),
        change("fhir.samples Observation.valueSampledData.data", OBSERVATION, " E ", " X "),
        change("fhir.separator Observation.valueSampledData.data", OBSERVATION, " E ", "  E "),
        change("fhir.rate Observation.valueSampledData.period", OBSERVATION, ": 4,", ": 4000,"),
        change("fhir.alert DeviceAlert.status", DEVICE_ALERT, "in-progress", "ringing"),
        change("fhir.alert-code DeviceAlert.code", DEVICE_ALERT, "199832", "147842"));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void aFaultIsFoundWhereItIsAndCausesNoOtherError(Fault fault) throws IOException {
    Report report = Kit.check(folder, fault.text());

    assertThat(Kit.findings(report)).contains(fault.finding());
    assertThat(Kit.rules(report, Report.Status.FAILED)).isSubsetOf(fault.rule());
  }

  @Test
  void everyRuleHasSuchAFault() {
    assertThat(faults().map(Fault::rule).distinct())
        .containsExactlyInAnyOrderElementsOf(Kit.ruleIds("input", "hl7", "wctp", "fhir"));
  }

  @Test
  void goodMessagesPassEveryRule() throws IOException {
    Report report =
        Kit.check(
            folder,
            waves(0, 3) + NUMERICS + Wire.framed(ANNOTATED) + ACK + STATUS + UPDATE + END,
            PAGE + PAGE,
            OBSERVATION);

    assertThat(Kit.findings(report)).isEmpty();
    assertThat(Kit.rules(report, Report.Status.NOT_TESTED))
        .containsExactly("fhir.alert", "fhir.alert-code");
    assertThat(Kit.rules(Kit.check(folder, DEVICE_ALERT), Report.Status.PASSED))
        .contains("fhir.alert", "fhir.alert-code");
  }

  static Stream<String> otherGoodForms() {
    return Stream.of(
        START,
        START + START + END + END,
        START.replaceAll("(?m)^(PID|PV1).*\r", ""),
        START.replace("199832", "199833"),
        START.replace("199832^MDC_EVT_ECG_V_TACHY^MDC", "30010^MNDRY_EVT_VF^99MNDRY"),
        START.replace("V-Tach", "two\nlines").replace("OBX|7", "ZXY|1\rOBX|7"),
        START.replace("Quill", "Müller").replace("AL|NE||", "AL|NE||UNICODE UTF-8"),
        START.replace("|start|", "|present|") + END,
        START + END.replace("|inactive|", "|latched|") + UPDATE.replace("update", "reset"),
        START + wave(3).substring(wave(3).indexOf("OBR")),
        wave(0)
            .replace("68320^MDC_ATTR_SAMPLE_RATE", "67981^MDC_ATTR_TIME_PD_SAMP")
            .replace("100|264640^MDC_DIM_HZ", "10|264338^MDC_DIM_MILLI_SEC"),
        wave(0) + wave(5).replace("ICU^12^A", "ICU^12^B") + wave(1),
        (wave(0) + wave(5)).replace("69121^MDC_OBS_WAVE_CTS", "69122^MDC_OBS_WAVE_NONCTS"),
        "FHS|^~\\&\rBHS|^~\\&\r" + START + "BTS|1\rFTS|1\r",
        "[" + OBSERVATION + "," + OBSERVATION + "]");
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("otherGoodForms")
  void whatTheStandardsAllowIsNoError(String text) throws IOException {
    Report report = Kit.check(folder, text);

    assertThat(Kit.errors(report)).isEmpty();
    assertThat(report.passed()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"UTF-8, false", "UTF-8, true", "UTF-16LE, true", "UTF-16BE, false", "UTF-32LE, true"})
  void anyWayOfSavingAFileGivesTheSameMessages(String charset, boolean mark) throws IOException {
    for (String lineEnd : List.of("\r", "\n", "\r\n")) {
      for (String text : List.of(START + "\r" + END, Wire.framed(START) + Wire.framed(END))) {
        Path file =
            Files.write(
                folder.resolve("saved"),
                ((mark ? "\uFEFF" : "") + text.replace("\r", lineEnd)).getBytes(charset));

        Report report = Kit.check(List.of(file));

        assertThat(Kit.tripped(report)).isSubsetOf("segment.terminator");
        assertThat(report.messages()).isEqualTo(Map.of(MessageKind.PCD_04, 2L));
      }
    }
  }

  @Test
  void anEndMayBeInAFileThatIsListedBeforeItsStart() throws IOException {
    assertThat(Kit.findings(Kit.check(folder, END, START))).isEmpty();
    assertThat(Kit.findings(Kit.check(folder, END, START.replace("080012", "080050"))))
        .containsExactly("sequence.start OBR-29");
  }

  @Test
  void aRuleThatSawNoSuchTrafficIsNotTested() throws IOException {
    assertThat(Kit.rules(Kit.check(folder, START), Report.Status.NOT_TESTED))
        .contains(
            "sequence.start", "wave.count", "mllp.frame", "ack.code", "wctp.xml", "fhir.valid");
  }
}
