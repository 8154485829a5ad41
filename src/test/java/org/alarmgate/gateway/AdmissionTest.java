package org.alarmgate.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.testing.Hl7;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** ADT keeps bed and patient current (S8). */
class AdmissionTest extends RigTestBase {
  private static final Hl7 NAMELESS = BED.withPatient("");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "A01|MRN-2|ICU^^1",
        "A03|MRN-1|ICU^^1",
        "A02|MRN-1|ICU^^2",
        "A03|MRN-1|",
        "A01|MRN-2|ICU^^1^MAIN"
      })
  void s8_changeOfPatientClearsTheHistoryOfAMonitorThatKnowsNoPatient(String movement) {
    adt("A01|MRN-1|ICU^^1");
    rig.send(NAMELESS.waves(-20, 0));
    adt(movement);
    rig.send(NAMELESS.alarm(Hl7.VT, "A", "start", 0));

    assertThat(rig.onlyPage().assessment().verdict()).isEqualTo(Verdict.UNSCORED);
    assertThat(rig.shown).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"A08|MRN-1|ICU^^1", "A01|MRN-1|ICU^^1", "A01|MRN-2|ICU^^2", "A03|MRN-0|ICU^^1"})
  void newsOfTheSamePatientOrOfOthersKeepsTheHistory(String movement) {
    adt("A01|MRN-1|ICU^^1");
    rig.send(NAMELESS.waves(-20, 0));
    adt(movement);
    rig.send(NAMELESS.alarm(Hl7.VT, "A", "start", 0));
    rig.stream(NAMELESS, 11);

    assertThat(rig.onlyPage().action()).isEqualTo(Action.DELAYED);
    assertThat(rig.onlyPage().alarm().origin().patient().id()).isEqualTo("MRN-1");
  }

  @Test
  void s8_dischargeEndsAHold() {
    rig.raise(BED, Hl7.VT, "A");
    adt("A03|MRN-1|ICU^^1");
    rig.stream(BED, 1);

    assertThat(rig.onlyPage().assessment().verdict()).isEqualTo(Verdict.UNSCORED);
  }

  @Test
  void s8_monitorThatStillShowsTheLastPatientIsNotScoredEvenAfterARestart() {
    adt("A01|MRN-2|ICU^^1");
    rig.crashAndRestart();
    rig.raise(BED, Hl7.VT, "A");

    assertForwardedUnscored("not the one admitted");
  }

  @Test
  void alarmKeepsItsPatientToItsEndAndOneWithNoBedGetsItsPatients() {
    adt("A01|MRN-1|ICU^^1");
    rig.send(NAMELESS.alarm(Hl7.ASYSTOLE, "A", "start", 0));
    adt("A01|MRN-2|ICU^^1");
    rig.send(NAMELESS.alarm(Hl7.ASYSTOLE, "A", "end", 1));
    rig.send(new Hl7("PUMP", "MRN-2", "").alarm(Hl7.LEAD_OFF, "B", "start", 2));

    assertThat(rig.records)
        .extracting(
            sent ->
                sent.outcome().alarm().origin().patient().id()
                    + " "
                    + sent.outcome().alarm().origin().bed()
                    + " "
                    + sent.outcome().sequence())
        .containsExactly("MRN-1 ICU^^1 1", "MRN-1 ICU^^1 2", "MRN-2 ICU^^1 1");
  }

  private void adt(String movement) {
    String[] parts = movement.split("\\|", -1);
    assertThat(rig.send(new Hl7("HIS", parts[1], parts[2]).header("ADT^" + parts[0], 0))).isEmpty();
  }
}
