package org.alarmgate.gateway;

import static org.alarmgate.testing.Hl7.VT;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.alarmgate.alarm.Phase;
import org.alarmgate.feed.Fault;
import org.alarmgate.policy.Mode;
import org.alarmgate.testing.Hl7;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LifeCycleTest extends RigTestBase {
  /** An EHR that takes no ids of ours tells an alarm's Provenances apart by their times. */
  @Test
  void changesThatLeaveAHoldTogetherAreDecidedInDifferentMilliseconds() {
    rig.raise(BED, VT, "A");
    rig.send(BED.alarm(VT, "A", "escalate", 0));
    rig.send(BED.alarm(VT, "A", "end", 0));

    assertThat(rig.records)
        .extracting(record -> record.outcome().decidedAt().toEpochMilli())
        .hasSize(3)
        .doesNotHaveDuplicates()
        .isSorted();
  }

  @Test
  void s7_wholeLifeIsOneAlarmAndStaysInOrder() {
    rig.model = evidence -> Rig.TRUE;
    rig.raise(BED, VT, "A");
    for (String phase :
        List.of("continue", "escalate", "de-escalate", "acknowledged", "update", "end", "reset")) {
      rig.send(BED.alarm(VT, "A", phase, 1));
    }
    assertThat(rig.pagedPhases())
        .containsExactly(
            Phase.START,
            Phase.CONTINUE,
            Phase.ESCALATE,
            Phase.DEESCALATE,
            Phase.ACKNOWLEDGED,
            Phase.UPDATE,
            Phase.END,
            Phase.RESET);
    assertThat(rig.pages)
        .extracting(page -> page.outcome().alarmId())
        .containsOnly(rig.pages.get(0).outcome().alarmId());
    assertThat(rig.pages).extracting(page -> page.outcome().assessment()).containsOnly(Rig.TRUE);
    assertThat(rig.records).as("every change, which a bare continue is not").hasSize(7);
  }

  @Test
  void endAfterARestartStillBelongsToItsAlarm() {
    rig.model = evidence -> Rig.TRUE;
    rig.raise(BED, VT, "A");
    rig.crashAndRestart();
    rig.send(BED.alarm(VT, "A", "end", 5));
    assertThat(rig.records).extracting(sent -> sent.outcome().sequence()).containsExactly(1, 2);
    assertThat(rig.records.get(1).outcome().assessment()).isEqualTo(Rig.TRUE);
    assertThat(rig.records.get(1).outbound().strip()).hasSize(2);
  }

  @Test
  void endWithNoReferenceIsMatchedByItsCondition() {
    rig.send(BED.alarm(VT, "1", "start", 0));
    rig.send(BED.alarm(VT, "2", "end", 1).replace("|^2\r", "|\r"));
    assertThat(rig.pages).extracting(page -> page.outcome().sequence()).containsExactly(1, 2);
  }

  @Test
  void twoAlarmsUnderOneIdStayApart() {
    rig.send(BED.alarm("196648^MDC_EVT_HI^MDC", "1", "start", 0));
    rig.send(BED.alarm("196650^MDC_EVT_HI_GT_LIM^MDC", "1", "start", 0));
    rig.send(BED.alarm("196648^MDC_EVT_HI^MDC", "1", "end", 1));
    assertThat(rig.pages.get(2).outcome().alarmId())
        .isEqualTo(rig.pages.get(0).outcome().alarmId());
  }

  @Test
  void identicalResendPagesOnceEvenAcrossARestart() {
    String start = BED.alarm(VT, "A", "start", 0);
    rig.send(start);
    assertThat(rig.send(start)).isEmpty();
    rig.crashAndRestart();
    assertThat(rig.send(start)).isEmpty();
    assertThat(rig.pages).hasSize(1);
  }

  @Test
  void sameControlIdOnAnotherMessageIsNoDuplicate() {
    rig.send(BED.alarm(VT, "A", "start", 0).replaceFirst("\\|C\\d+\\|", "|1|"));
    rig.send(BED.alarm(VT, "A", "start", 1).replaceFirst("\\|C\\d+\\|", "|1|"));
    assertThat(rig.pages).hasSize(2);
  }

  @Test
  void lastingAlarmIsJudgedAgainBeforeItIsCalledFalseAgain() {
    rig.raise(BED, VT, "A");
    rig.stream(BED, 30);
    rig.model = evidence -> Rig.TRUE;
    rig.send(BED.alarm(VT, "A", "continue", 30));
    assertThat(rig.pages)
        .extracting(page -> page.outcome().assessment())
        .containsExactly(Rig.FALSE, Rig.TRUE);
    assertThat(rig.records).hasSize(2);
  }

  @Test
  void recordOfAnArrhythmiaGetsTheMonitorsHeartRate() {
    rig.send(
        BED.header("ORU^R01", 0)
            + "OBR|1||N|182777000|||"
            + Hl7.time(-1)
            + "\rOBX|1|NM|147842^MDC_ECG_HEART_RATE^MDC|1.7.4.1|171\r");
    rig.send(BED.alarm(VT, "A", "start", 0));
    assertThat(rig.records.get(0).outcome().alarm().source().value()).hasValue(171);
  }

  @Test
  void s1_alarmThatCannotBeStoredIsRefused() {
    rig.ledger.close();
    assertThat(rig.send(BED.alarm(VT, "A", "start", 0)))
        .map(Fault::type)
        .contains(Fault.Type.INTERNAL);
  }

  @Test
  void annotateModeNeverHolds(@TempDir Path other) {
    try (Rig annotating = new Rig(other, Mode.ANNOTATE)) {
      annotating.raise(BED, VT, "A");
      assertThat(Hl7.value(annotating.pages.get(0).text(), "ALG_VERDICT"))
          .isEqualTo("likely-false");
    }
  }

  @Test
  void shadowModePagesTheOriginalBeforeAnyVerdictAndRecordsTheVerdict(@TempDir Path other) {
    try (Rig shadow = new Rig(other, Mode.SHADOW)) {
      String alarm = BED.alarm(VT, "A", "start", 0).replace("\r", "\r\n");
      shadow.send(BED.waves(-20, -1.5));
      shadow.send(alarm);
      assertThat(shadow.pages).extracting(Rig.Sent::text).containsExactly(alarm);
      assertThat(shadow.records).isEmpty();
      shadow.send(BED.waves(-1.5, 0));
      shadow.pass(0.02);
      assertThat(shadow.records.get(0).outcome().assessment()).isEqualTo(Rig.FALSE);
      assertThat(shadow.pages).hasSize(1);
    }
  }

  @Test
  void manyShortAlarmsNeverEvictOneThatStillStands() {
    rig.send(BED.alarm(Hl7.VT, "STANDING", "start", 0));
    for (int i = 0; i < 400; i++) {
      rig.send(BED.alarm(Hl7.LEAD_OFF, "A" + i, "start", 0));
      rig.send(BED.alarm(Hl7.LEAD_OFF, "A" + i, "end", 0));
    }

    rig.send(BED.alarm(Hl7.VT, "STANDING", "end", 0));

    assertThat(rig.pages)
        .filteredOn(page -> page.text().contains("V_TACHY"))
        .map(page -> page.outcome().alarmId())
        .hasSize(2)
        .containsOnly(rig.pages.get(0).outcome().alarmId());
  }
}
