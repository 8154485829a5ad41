package org.alarmgate.conformance;

import static org.alarmgate.conformance.Good.ACK;
import static org.alarmgate.conformance.Good.END;
import static org.alarmgate.conformance.Good.NUMERICS;
import static org.alarmgate.conformance.Good.PAGE;
import static org.alarmgate.conformance.Good.START;
import static org.alarmgate.conformance.Good.alarm;
import static org.alarmgate.conformance.Good.wave;
import static org.alarmgate.conformance.Good.waves;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.alarmgate.conformance.report.ReportFormat;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.TextbookPatient;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ReadinessTest {
  @TempDir Path folder;

  static Stream<Arguments> feeds() {
    String second = alarm("M9", "start", "active", 40, "A2^MON", "");
    return Stream.of(
        Arguments.of("ready", "ECG alone", waves(0, 12) + START + START + END),
        Arguments.of("ready", "ECG alone", waves(0, 11) + START + wave(11)),
        Arguments.of(
            "partly ready",
            "1 alarm came after the waveform had stopped",
            waves(0, 12) + START + second),
        Arguments.of("not ready", "had no ECG, pleth or arterial waveform", START),
        Arguments.of(
            "not ready",
            "had no ECG, pleth or arterial waveform",
            waves(0, 12) + START.replace("12^A", "12^B")),
        Arguments.of("not ready", "named no bed", waves(0, 12) + START.replace("ICU^12^A", "")),
        Arguments.of(
            "not ready", "another patient", waves(0, 12) + START.replace("MRN4711", "MRN4712")),
        Arguments.of("not ready", "had stopped", waves(0, 10) + START),
        Arguments.of("not ready", "one clock", waves(0, 30) + START),
        Arguments.of("not ready", "less than 10 s", waves(0, 7) + waves(8, 12) + START),
        Arguments.of("not ready", "waveform could be read", NUMERICS),
        Arguments.of("unproven", "raise one", waves(0, 12)),
        Arguments.of(
            "unproven",
            "map them in a dialect",
            waves(0, 12)
                + START
                    .replace("199832^MDC_EVT_ECG_V_TACHY^MDC", "7^X_EVT_Y^99X")
                    .replace("V-Tach", "Odd")));
  }

  @ParameterizedTest(name = "{0}: {1}")
  @MethodSource("feeds")
  void saysWhetherAlarmsCanBeScoredAndWhatIsMissing(String verdict, String missing, String feed)
      throws IOException {
    Readiness readiness = Kit.check(folder, feed).readiness().orElseThrow();

    assertThat(readiness.verdict()).hasToString(verdict);
    assertThat(readiness.missing()).anyMatch(line -> line.contains(missing));
  }

  @Test
  void repliesAreNoFeed() throws IOException {
    assertThat(Kit.check(folder, ACK, PAGE).readiness()).isEmpty();
  }

  @Test
  void givesEachBedsLags() throws IOException {
    Hl7 bed = Hl7.bed("7");
    String feed =
        bed.waves(TextbookPatient.withVaryingRate().waveformsWithPulsesBehind(2), 5, 50)
            + bed.alarm(Hl7.VT, "A", "start", 50.6);

    Report report = Kit.check(folder, feed);

    assertThat(report.readiness().orElseThrow().verdict()).isEqualTo(Readiness.Verdict.READY);
    assertThat(ReportFormat.TEXT.write(report))
        .containsPattern(
            "7: 1 of 1 alarm could be scored; signal ends 0.6 s before an alarm; the pulse runs 2.[1-5] s behind the ECG");
  }
}
