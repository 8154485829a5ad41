package org.alarmgate.campaign;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The checker must be able to fail. */
class CheckerTest {
  private static final long SECOND = 1_000_000_000L;

  private final Checker checker =
      new Checker(Duration.ofSeconds(1), Duration.ofSeconds(2), Checker.WITNESS, Checker.RECORD);

  @Test
  void repeatsAndAnAlarmThatEndedInItsHoldAreFine() {
    acknowledge("S1", "E1", "S2", "E2");
    arrive(Checker.WITNESS, "forwarded", 0, "S1", "S1", "E1");
    arrive(Checker.RECORD, "forwarded", 0, "S1", "E1");
    arrive(Checker.RECORD, "suppressed", 0, "S2", "E2");

    assertThat(checker.findings()).isEmpty();
  }

  @Test
  void lossDisorderLatenessAndAFalseExcuseAreEachFound() {
    acknowledge("S1", "S2", "E2", "S3", "S4");
    arrive(Checker.WITNESS, "forwarded", 0, "E2", "S2");
    arrive(Checker.WITNESS, "delayed", 3, "S3");
    arrive(Checker.RECORD, "forwarded", 0, "S1", "S2", "E2", "S3");
    arrive(Checker.RECORD, "suppressed", 0, "S4");

    assertThat(checker.findings())
        .map(finding -> finding.split(":", -1)[0])
        .containsExactlyInAnyOrder(
            "S1 never reached witness",
            "E2 overtook its start at witness",
            "S3 was kept too long",
            "S4 never reached witness");
  }

  @Test
  void holdPastItsLimitIsFoundThoughTheMessageCameInTime() {
    acknowledge("S1");
    arrive(Checker.RECORD, "delayed", 0, "S1");
    checker.accepted(Checker.WITNESS, "MSH|^~\\&||||||||S1\rOBX|2|NM|ALG_HELD_MS^||1001\r", SECOND);

    assertThat(checker.findings()).singleElement().asString().startsWith("S1 was kept too long");
  }

  @Test
  void falseRecordAndSlowUrgentAlarmAreFound() {
    Checker patient =
        new Checker(Duration.ofSeconds(1), Duration.ofSeconds(9), Checker.WITNESS, Checker.RECORD);
    String urgent =
        "MSH|^~\\&||||||||S1\rOBX|1|ST|ALG_ACTION^||forwarded\rOBX|2|NM|ALG_HELD_MS^||0\rOBX|3|ST|68484^||PH\r";
    patient.acknowledged(Checker.Id.of("S1"), 0);
    patient.accepted(Checker.RECORD, urgent, 0);
    patient.accepted(Checker.WITNESS, urgent, 2 * SECOND + 1_000_000);
    patient.recordedAsDelivered(Checker.WITNESS, Checker.Id.of("S1"));
    patient.recordedAsDelivered(Checker.WITNESS, Checker.Id.of("S2"));

    assertThat(patient.findings())
        .containsExactly(
            "S2 is falsely recorded as delivered to witness", "S1 was slow to witness: 2001 ms");
  }

  private void acknowledge(String... ids) {
    Stream.of(ids)
        .forEach(
            id ->
                checker.acknowledged(
                    new Checker.Id(Integer.parseInt(id.substring(1)), id.startsWith("E")), 0));
  }

  private void arrive(String destination, String action, int second, String... ids) {
    Stream.of(ids)
        .forEach(
            id ->
                checker.accepted(
                    destination,
                    "MSH|^~\\&||||||||"
                        + id
                        + "\rOBX|1|ST|ALG_ACTION^||"
                        + action
                        + "\rOBX|2|NM|ALG_HELD_MS^||0\r",
                    second * SECOND));
  }
}
