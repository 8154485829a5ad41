package org.alarmgate.gateway;

import static org.alarmgate.testing.Hl7.VT;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.ZoneOffset;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Phase;
import org.alarmgate.testing.Hl7;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** S4, S5, S6 and S10, with the shipped policy. */
class HoldTest extends RigTestBase {
  @Test
  void s4_likelyFalseAlarmGoesOutAtItsLimit() {
    rig.raise(BED, VT, "A");
    rig.stream(BED, 9);
    rig.pass(0.999);
    assertThat(rig.pages).isEmpty();
    rig.pass(0.001);
    assertThat(rig.onlyPage().action()).isEqualTo(Action.DELAYED);
    assertThat(rig.onlyPage().held()).isEqualTo(Duration.ofSeconds(10));
    assertThat(rig.onlyPage().assessment()).isEqualTo(Rig.FALSE);
  }

  @Test
  void s4_limitCountsFromArrivalNotFromTheVerdictOrARepeat() {
    rig.send(BED.waves(-20, -1));
    rig.send(BED.alarm(VT, "A", "start", 0));
    rig.pass(0.5);
    rig.send(BED.waves(-1, 0));
    rig.pass(5);
    rig.send(BED.alarm(VT, "A", "continue", 5));
    rig.pass(4.5);
    assertThat(rig.pagedPhases()).containsExactly(Phase.START, Phase.CONTINUE);
  }

  @ParameterizedTest
  @ValueSource(ints = {-3600, 3600})
  void s4_wallClockJumpDoesNotMoveTheLimit(int seconds) {
    rig.raise(BED, VT, "A");
    rig.loop.wallClockError = Duration.ofSeconds(seconds);
    rig.pass(9.9);
    assertThat(rig.pages).isEmpty();
    rig.pass(0.1);
    assertThat(rig.onlyPage().held()).isEqualTo(Duration.ofSeconds(10));
  }

  @Test
  void s4_newEvidenceEndsTheHold() {
    rig.raise(BED, VT, "A");
    rig.stream(BED, 2);
    rig.pass(0.2);
    rig.model = evidence -> Rig.TRUE;
    rig.stream(BED, 1);
    rig.pass(0.2);
    assertThat(rig.onlyPage().assessment()).isEqualTo(Rig.TRUE);
    assertThat(rig.onlyPage().held()).isLessThan(Duration.ofSeconds(4));
  }

  @Test
  void s4_riseInPriorityEndsTheHold() {
    rig.send(BED.waves(-20, 0));
    rig.send(BED.alarm(VT, "A", "start", "PM", 0));
    rig.pass(2);
    rig.send(BED.alarm(VT, "A", "update", "PH", 2));
    assertThat(rig.pagedPhases()).containsExactly(Phase.START, Phase.UPDATE);
  }

  @Test
  void s4_secondKindOfAlarmOnTheBedEndsTheHold() {
    rig.raise(BED, VT, "A");
    rig.send(Hl7.bed("2").alarm(Hl7.LEAD_OFF, "X", "start", "PL", 0));
    assertThat(rig.pages).hasSize(1);
    rig.send(BED.alarm(Hl7.LEAD_OFF, "B", "start", "PL", 0));
    assertThat(rig.pages)
        .extracting(page -> page.outcome().alarm().kind())
        .containsExactly(Kind.TECHNICAL, Kind.VENTRICULAR_TACHYCARDIA, Kind.TECHNICAL);
  }

  @Test
  void s4_alarmThatJoinsAnotherKindIsNotHeld() {
    rig.raise(BED, VT, "A");
    rig.send(BED.alarm(Hl7.BRADYCARDIA, "B", "start", 0));
    assertThat(rig.pages).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {Hl7.ASYSTOLE, Hl7.FIBRILLATION, Hl7.LEAD_OFF})
  void s5_asystoleFibrillationAndTechnicalAlarmsAreNeverHeld(String event) {
    rig.raise(BED, event, "A");
    assertThat(rig.onlyPage().action()).isEqualTo(Action.FORWARDED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"start_only", "tpoint"})
  void s5_alarmsWithNoEndAreNeverHeld(String phase) {
    rig.send(BED.waves(-20, 0));
    rig.send(BED.alarm(VT, "A", phase, 0));
    assertThat(rig.onlyPage().assessment()).isEqualTo(Rig.FALSE);
  }

  @Test
  void s5_thirdOfAKindInFiveMinutesIsNeverHeldEvenAcrossARestart() {
    raiseAndEnd("A");
    raiseAndEnd("B");
    rig.crashAndRestart();
    assertThat(rig.pages).isEmpty();
    rig.raise(BED, VT, "C");
    assertThat(rig.onlyPage().action()).isEqualTo(Action.FORWARDED);
  }

  @Test
  void thirdOfAKindAfterFiveMinutesIsHeld() {
    raiseAndEnd("A");
    raiseAndEnd("B");
    rig.pass(298);
    rig.raise(BED, VT, "C");
    assertThat(rig.pages).isEmpty();
  }

  @Test
  void uncertainAlarmIsNotHeld() {
    rig.model = evidence -> Rig.UNCERTAIN;
    rig.raise(BED, VT, "A");
    assertThat(rig.onlyPage().held()).isZero();
  }

  @Test
  void s6_alarmThatEndsInItsHoldPagesNobodyAndIsRecorded() {
    raiseAndEnd("A");
    rig.send(BED.alarm(VT, "A", "reset", rig.now()));
    rig.pass(60);
    assertThat(rig.pages).isEmpty();
    assertThat(rig.records)
        .extracting(sent -> sent.outcome().action())
        .hasSize(3)
        .containsOnly(Action.SUPPRESSED);
    assertThat(rig.records.get(1).outcome().end())
        .contains(Hl7.T0.plusSeconds(3).atOffset(ZoneOffset.UTC));
  }

  @ParameterizedTest
  @CsvSource({"0, 0.1", "0, 3", "2, 4"})
  void s6_endFromAMonitorWhoseDataHasStoppedDoesNotCount(int streamed, double silent) {
    rig.raise(BED, VT, "A");
    rig.stream(BED, streamed);
    rig.pass(silent);
    rig.send(BED.alarm(VT, "A", "end", rig.now()));
    rig.pass(3);
    assertThat(rig.pagedPhases()).containsExactly(Phase.START, Phase.END);
  }

  @ParameterizedTest
  @ValueSource(strings = {"-32768", "0"})
  void s6_invalidOrFlatSamplesAreNotFlowingData(String sample) {
    rig.raise(BED, VT, "A");
    rig.pass(1);
    rig.send(
        BED.waves(0, 1)
            .replaceAll(
                "\\|(-?\\d+\\^){100,}+-?\\d+\\|", "|" + (sample + "^").repeat(124) + sample + "|"));
    rig.send(BED.alarm(VT, "A", "end", 1));
    rig.pass(3);
    assertThat(rig.pagedPhases()).containsExactly(Phase.START, Phase.END);
  }

  @Test
  void s6_signalBeforeAnEndIsJudgedBeforeTheEndIsBelieved() {
    rig.raise(BED, VT, "A");
    rig.model = evidence -> Rig.TRUE;
    rig.send(BED.waves(0, 2));
    rig.send(BED.alarm(VT, "A", "end", 2));
    assertThat(rig.pagedPhases()).containsExactly(Phase.START, Phase.END);
  }

  @Test
  void s6_latchedAlarmHasNotEnded() {
    rig.raise(BED, VT, "A");
    rig.stream(BED, 2);
    rig.send(BED.alarm(VT, "A", "end", 2).replace("|inactive|", "|latched|"));
    rig.stream(BED, 8);
    assertThat(rig.pagedPhases()).containsExactly(Phase.START, Phase.END);
  }

  @Test
  void s6_endOfAnotherAlarmDoesNotSilenceTheHeldOne() {
    rig.raise(BED, VT, "A");
    rig.stream(BED, 2);
    rig.send(BED.alarm(VT, "EARLIER", "end", 2));
    assertThat(rig.pagedPhases()).containsExactly(Phase.START, Phase.END);
  }

  @Test
  void s10_alarmsOfAMonitorThatSendsKeepAlivesAreNotHeld() {
    rig.raise(BED, VT, "A");
    rig.send(BED.alarm(Hl7.KEEP_ALIVE, "K", "start", "PN", 0));
    rig.raise(Hl7.bed("2"), VT, "B");
    rig.raise(Hl7.bed("3").withSender("OTHER"), VT, "C");
    assertThat(rig.pages)
        .extracting(page -> page.outcome().alarm().id().value())
        .containsExactly("A", "B");
  }

  @Test
  void cleanStopReleasesHoldsAndHoldsNoMore() {
    rig.raise(BED, VT, "A");
    rig.tracker.stop();
    assertThat(rig.onlyPage().assessment()).isEqualTo(Rig.FALSE);
    rig.raise(Hl7.bed("2"), VT, "B");
    assertThat(rig.pages).hasSize(2);
  }

  private void raiseAndEnd(String id) {
    rig.raise(BED, VT, id);
    rig.stream(BED, 3);
    rig.send(BED.alarm(VT, id, "end", rig.now()));
  }
}
