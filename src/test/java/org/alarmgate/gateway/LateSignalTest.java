package org.alarmgate.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Receipt;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.gateway.lifecycle.ActiveAlarm;
import org.alarmgate.signal.Waveform;
import org.alarmgate.testing.Hl7;
import org.junit.jupiter.api.Test;

/** Alarms that overtake their signal. */
class LateSignalTest extends RigTestBase {
  @Test
  void s3_signalThatEndsASecondEarlyIsScoredAtOnce() {
    rig.model = evidence -> Rig.UNCERTAIN;
    overtakeBy(1);

    assertThat(rig.onlyPage().assessment()).isEqualTo(Rig.UNCERTAIN);
  }

  @Test
  void likelyTrueWaitsForNoSignal() {
    rig.model = evidence -> Rig.TRUE;
    overtakeBy(5);

    assertThat(rig.onlyPage().assessment()).isEqualTo(Rig.TRUE);
  }

  @Test
  void s3_otherVerdictsWaitForTheBlockUntilJustBeforeTheDeadline() {
    rig.model = evidence -> Rig.UNCERTAIN;
    overtakeBy(1.9);
    rig.pass(0.93);
    assertThat(rig.pages).isEmpty();

    rig.send(BED.waves(-1.9, -0.9));
    rig.pass(0.01);

    assertThat(rig.onlyPage().assessment()).isEqualTo(Rig.UNCERTAIN);
  }

  @Test
  void lateVerdictReachesTheRecordAndLaterMessagesAndPagesNobody() {
    overtakeBy(5);
    rig.pass(1);
    assertForwardedUnscored("the waveform ends 5.0 s before the alarm");
    rig.ledger
        .outboxes()
        .ready()
        .forEach(
            entry -> rig.ledger.outboxes().delivered(entry, Hl7.T0, new Receipt(new byte[0], "")));

    rig.send(BED.waves(-5, 1));
    rig.pass(0.2);

    assertThat(rig.pages).hasSize(1);
    assertThat(verdicts(rig.records)).containsExactly(Verdict.UNSCORED, Verdict.LIKELY_FALSE);
    assertThat(rig.records.get(1).outcome().action()).isEqualTo(Action.FORWARDED);
    assertThat(rig.records.get(1).outbound().strip())
        .extracting(Waveform::end)
        .containsOnly(Hl7.T0.plusSeconds(1));
    assertThat(rig.tracker.active().shown())
        .extracting(ActiveAlarm::assessment)
        .containsExactly(Rig.FALSE);

    rig.crashAndRestart();
    rig.send(BED.alarm(Hl7.VT, "A", "end", 2));

    assertThat(rig.pages.get(rig.pages.size() - 1).outcome())
        .extracting(end -> end.alarm().phase(), Outcome::assessment)
        .containsExactly(Phase.END, Rig.FALSE);
  }

  @Test
  void lateVerdictDoesNotReopenAnAlarmThatHasEnded() {
    overtakeBy(5);
    rig.pass(1);
    rig.send(BED.alarm(Hl7.VT, "A", "end", 1));
    rig.send(BED.waves(-5, 1));
    rig.pass(0.2);

    assertThat(rig.pagedPhases()).containsExactly(Phase.START, Phase.END);
    assertThat(verdicts(rig.records)).endsWith(Verdict.LIKELY_FALSE);
    assertThat(rig.records.get(2).outcome().end()).isPresent();
    // The first record is still owed, and a resend of it must not differ (S1).
    assertThat(rig.records.get(2).outbound().strip())
        .extracting(Waveform::end)
        .containsOnly(Hl7.T0.minusSeconds(5));
    assertThat(rig.tracker.active().shown()).isEmpty();
  }

  @Test
  void alarmThatABusyModelMissedIsScoredAfterwards() {
    rig.modelHangs = true;
    rig.raise(BED, Hl7.VT, "A");
    rig.pass(1);
    assertForwardedUnscored("deadline");

    rig.modelHangs = false;
    rig.pass(2.9);
    assertThat(rig.shown).as("nothing is scored while the burst is being sent").isEmpty();
    rig.pass(0.1);

    assertThat(rig.pages).hasSize(1);
    assertThat(verdicts(rig.records)).containsExactly(Verdict.UNSCORED, Verdict.LIKELY_FALSE);
  }

  @Test
  void s8_alarmThatABusyModelMissedIsNotScoredOnTheNextPatientsSignal() {
    rig.modelHangs = true;
    rig.raise(BED, Hl7.VT, "A");
    rig.pass(1);
    rig.modelHangs = false;
    rig.send(BED.waves(-20, 1).replace(BED.patient(), "OTHER"));
    rig.pass(4);

    assertThat(verdicts(rig.records)).containsExactly(Verdict.UNSCORED);
  }

  @Test
  void modelThatFailedIsNotAskedAgain() {
    rig.model =
        evidence -> {
          throw new IllegalStateException("broken");
        };
    rig.raise(BED, Hl7.VT, "A");
    rig.stream(BED, 5);

    assertThat(rig.shown).hasSize(1);
  }

  @Test
  void s8_lateSignalOfAnotherPatientGivesNoVerdict() {
    overtakeBy(5);
    rig.pass(1);
    rig.send(BED.waves(-20, 1).replace(BED.patient(), "OTHER"));
    rig.pass(1);

    assertThat(verdicts(rig.records)).containsExactly(Verdict.UNSCORED);
  }

  @Test
  void s3_signalThatOnlyASlowClockBringsGivesNoVerdict() {
    overtakeBy(30);
    for (int second = -30; second < 5; second++) {
      rig.pass(1);
      rig.send(BED.waves(second, second + 1));
    }

    assertThat(verdicts(rig.records)).containsExactly(Verdict.UNSCORED);
  }

  private void overtakeBy(double seconds) {
    rig.send(BED.waves(-seconds - 20, -seconds - 1));
    rig.send(BED.waves(-seconds - 1, -seconds));
    rig.send(BED.alarm(Hl7.VT, "A", "start", 0));
  }

  private static List<Verdict> verdicts(List<Rig.Sent> sent) {
    return sent.stream().map(each -> each.outcome().assessment().verdict()).toList();
  }

  @Test
  void endBringsTheSecondsAfterTheAlarmIntoItsStrip() {
    rig.model = evidence -> Rig.TRUE;
    rig.raise(BED, Hl7.VT, "A");
    rig.ledger
        .outboxes()
        .ready()
        .forEach(
            entry -> rig.ledger.outboxes().delivered(entry, Hl7.T0, new Receipt(new byte[0], "")));
    rig.stream(BED, 8);

    rig.send(BED.alarm(Hl7.VT, "A", "end", 8));

    assertThat(rig.records)
        .extracting(record -> record.outbound().strip().get(0).end())
        .containsExactly(Hl7.T0, Hl7.T0.plusSeconds(4));
  }
}
