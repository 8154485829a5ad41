package org.alarmgate.hl7.encode;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import ca.uhn.hl7v2.DefaultHapiContext;
import ca.uhn.hl7v2.HapiContext;
import ca.uhn.hl7v2.model.v26.message.ORU_R01;
import ca.uhn.hl7v2.util.Terser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.UUID;
import java.util.stream.Stream;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Lateness;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.hl7.decode.Hl7ReaderTest;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Shared;
import org.junit.jupiter.api.Test;

public class AnnotatorTest {
  private static final String ALARM = Hl7.bed("1").alarm(Hl7.VT, "A", "start", 0);

  public static Outcome outcome(Alarm alarm, String reason) {
    Assessment assessment =
        new Assessment(Verdict.LIKELY_FALSE, OptionalDouble.of(0.03), reason, "default/1");
    return new Outcome(
        new UUID(0, 1),
        1,
        alarm,
        Hl7.T0.atOffset(ZoneOffset.UTC),
        Optional.empty(),
        assessment,
        Action.DELAYED,
        Duration.ofSeconds(10),
        Hl7.T0);
  }

  @Test
  void noteFollowsTheEventAndRowsEndTheAlertsGroup() {
    String original = ALARM + Hl7.waveGroup(-0.1, 0);
    List<String> expected = new ArrayList<>(original.lines().toList());
    expected.addAll(
        8,
        List.of(
            "OBX|5|ST|ALG_VERDICT^Verdict^99ALG|1.7.4.1.21|likely-false||||||R",
            "OBX|6|NM|ALG_PROBABILITY^Probability that the alarm is true^99ALG|1.7.4.1.22|0.0300||||||R",
            "OBX|7|ST|ALG_REASON^Evidence^99ALG|1.7.4.1.23|pleth shows a regular pulse at 78||||||R",
            "OBX|8|ST|ALG_ACTION^Action^99ALG|1.7.4.1.24|delayed||||||R",
            "OBX|9|NM|ALG_HELD_MS^Time held^99ALG|1.7.4.1.25|10000|264338^MDC_DIM_MILLI_SEC^MDC|||||R",
            "OBX|10|ST|ALG_MODEL^Model^99ALG|1.7.4.1.26|default/1||||||R"));
    expected.add(5, "NTE|1||Likely false (3%): pleth shows a regular pulse at 78");
    assertThat(annotate(original, "pleth shows a regular pulse at 78"))
        .isEqualTo(String.join("\r", expected) + "\r");
  }

  @Test
  void bytesOfAnyCharacterSetAreKept() {
    String latin =
        ALARM.replace("SIMULATED", "\u00c4\u00ff\u0081").replace("|AL|NE", "|AL|NE||UNICODE UTF-8");
    assertThat(annotate(latin, "why").lines()).containsSubsequence(latin.lines().toList());
  }

  @Test
  void hapiReadsTheResultAndItsTextStaysText() throws Exception {
    String reason = "a|b^c~d\\e&f";
    try (HapiContext hapi = new DefaultHapiContext()) {
      ORU_R01 parsed = new ORU_R01();
      hapi.getPipeParser().parse(parsed, annotate(ALARM, reason));
      Terser terser = new Terser(parsed);
      assertThat(terser.get("/PATIENT_RESULT/ORDER_OBSERVATION/OBSERVATION(0)/NTE-3"))
          .endsWith(reason);
      assertThat(terser.get("/PATIENT_RESULT/ORDER_OBSERVATION/OBSERVATION(6)/OBX-5"))
          .isEqualTo(reason);
    }
  }

  @Test
  void everyRealAlarmKeepsItsSegmentsAndReadsTheSameAfterwards() throws IOException {
    try (Stream<Path> files = Files.list(Shared.sample("pcd04"))) {
      List<Path> alarms =
          files.filter(file -> !file.toString().matches(".*(template|watchdog).*")).toList();
      assertThat(alarms).hasSize(11);
      for (Path file : alarms) {
        String original = Files.readString(file, ISO_8859_1);
        String annotated = annotate(original, "why");
        assertThat(
                annotated
                    .lines()
                    .filter(line -> !line.contains("^99ALG|") && !line.startsWith("NTE|1||Likely")))
            .as(file.toString())
            .containsExactlyElementsOf(original.lines().filter(line -> !line.isBlank()).toList());
        assertThat(Hl7.value(annotated, "ALG_VERDICT")).isEqualTo("likely-false");
        assertThat(Hl7ReaderTest.alarm(annotated)).isEqualTo(Hl7ReaderTest.alarm(original));
      }
    }
  }

  private static String annotate(String message, String reason) {
    return new String(
        Annotator.annotate(
            message.getBytes(ISO_8859_1),
            outcome(Hl7ReaderTest.alarm(message), reason),
            Lateness.NONE),
        ISO_8859_1);
  }
}
