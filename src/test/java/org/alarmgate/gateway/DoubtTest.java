package org.alarmgate.gateway;

import static org.alarmgate.testing.Hl7.VT;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Waveform;
import org.alarmgate.testing.Hl7;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** S2, S3 and S8: whatever is in doubt goes out unscored, though the model would call it false. */
class DoubtTest extends RigTestBase {
  @Test
  void s2_noWaveformForwardsAtOnce() {
    rig.send(BED.alarm(VT, "A", "start", 0));
    assertForwardedUnscored("no waveform");
  }

  @Test
  void s2_unknownAlarmForwardsAtOnce() {
    rig.raise(BED, "4711^ACME_EVT_ODD^99ACME", "A");
    assertForwardedUnscored("no model for this kind");
    assertThat(rig.onlyPage().alarm().kind()).isEqualTo(Kind.OTHER);
  }

  @Test
  void s2_modelErrorForwardsAtOnce() {
    rig.model =
        evidence -> {
          throw new IllegalStateException("broken");
        };
    rig.raise(BED, VT, "A");
    assertForwardedUnscored("the model failed");
  }

  @Test
  void s2_missedDeadlineForwardsAtTheDeadline() {
    rig.modelHangs = true;
    rig.raise(BED, VT, "A");
    rig.pass(0.999);
    assertThat(rig.pages).isEmpty();
    rig.pass(0.001);
    assertForwardedUnscored("deadline");
  }

  @Test
  void s2_modelThatHangsDuringAHoldEndsIt() {
    rig.raise(BED, VT, "A");
    rig.modelHangs = true;
    rig.stream(BED, 3);
    assertThat(rig.onlyPage().assessment().verdict()).isEqualTo(Verdict.UNSCORED);
  }

  @Test
  void s2_unreadableAlarmIsForwardedAsItCame() {
    String broken = BED.alarm(VT, "A", "wobbling", 0);
    assertThat(rig.send(broken)).isEmpty();
    assertThat(rig.pages).extracting(Rig.Sent::text).containsExactly(broken);
    assertThat(rig.records).hasSize(1);
  }

  @Test
  void s2_brokenAttachedWaveformLeavesTheAlarmUnscored() {
    rig.send(BED.waves(-20, 0));
    rig.send(
        BED.alarm(VT, "A", "start", 0) + Hl7.waveGroup(-10, 0).replaceFirst("\\^\\d+\\^", "^x^"));
    assertForwardedUnscored("attached waveform cannot be read");
  }

  @Test
  void s2_restartForwardsAHeldAlarmAtOnce() {
    rig.raise(BED, VT, "A");
    rig.pass(2);
    rig.crashAndRestart();
    assertThat(rig.onlyPage().assessment().reason()).isEqualTo("the gateway restarted");
    assertThat(rig.onlyPage().assessment().verdict()).isEqualTo(Verdict.UNSCORED);
    assertThat(rig.onlyPage().held()).isEqualTo(Duration.ofSeconds(2));
  }

  @Test
  void s3_signalThatStopsShortIsNoEvidence() {
    rig.send(BED.waves(-30, -4));
    rig.send(BED.alarm(VT, "A", "start", 0));
    rig.pass(1);
    assertForwardedUnscored("the waveform ends 4.0 s before the alarm");
  }

  @ParameterizedTest
  @ValueSource(ints = {-3600, -120, -30, 30, 120, 3600})
  void s3_clocksThatDisagreeCountAsMissingSignal(int alarmClockError) {
    rig.send(BED.waves(-200, 0));
    rig.send(BED.alarm(VT, "A", "start", alarmClockError));
    rig.pass(1);
    assertForwardedUnscored("the waveform");
  }

  @Test
  void s3_slightlySlowAlarmClockCannotHideTheLastSeconds() {
    rig.send(BED.waves(-20, 0));
    rig.send(BED.alarm(VT, "A", "start", -5));
    assertThat(rig.shown).extracting(Evidence::until).containsExactly(Hl7.T0);
  }

  @Test
  void monitorWhoseOwnClockIsAnHourOutIsStillScored() {
    rig.model = evidence -> Rig.TRUE;
    rig.send(BED.waves(3580, 3600));
    rig.send(BED.alarm(VT, "A", "start", 3600));
    assertThat(rig.onlyPage().assessment()).isEqualTo(Rig.TRUE);
  }

  @Test
  void waveformAttachedToTheAlarmIsEvidence() {
    rig.model = evidence -> Rig.TRUE;
    rig.send(BED.alarm(VT, "A", "start", 0) + Hl7.waveGroup(-16, 0));
    assertThat(rig.onlyPage().assessment()).isEqualTo(Rig.TRUE);
    assertThat(rig.records.get(0).outbound().strip())
        .extracting(wave -> wave.samples().length)
        .containsExactly(4000, 2000);
  }

  @Test
  void s8_anotherPatientsSignalNeverJudgesAnAlarm() {
    rig.send(BED.waves(-20, 0));
    rig.send(BED.withPatient("SOMEONE-ELSE").alarm(VT, "A", "start", 0));
    assertForwardedUnscored("patient on this bed has changed");
    assertThat(rig.records.get(0).outbound().strip()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"SOMEONE-ELSE", ""})
  void s8_changeOfPatientClearsTheHistory(String next) {
    rig.send(BED.waves(-20, -2));
    rig.send(BED.withPatient(next).waves(-2, 0));
    rig.send(BED.withPatient(next).alarm(VT, "A", "start", 0));
    assertThat(rig.shown.get(0).waveforms())
        .extracting(Waveform::start)
        .containsOnly(Hl7.T0.minusSeconds(2));
  }

  @Test
  void s8_changeOfPatientEndsAHold() {
    rig.raise(BED, VT, "A");
    rig.stream(BED.withPatient("SOMEONE-ELSE"), 1);
    rig.pass(0.2);
    assertThat(rig.onlyPage().assessment().verdict()).isEqualTo(Verdict.UNSCORED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "ICU"})
  void s8_alarmWithNoBedIsUnscored(String place) {
    rig.raise(new Hl7("MONITOR", "MRN-1", place), VT, "A");
    assertForwardedUnscored("names no bed");
  }

  @Test
  void s8_twoMonitorsOnOneBedMakeItAmbiguous() {
    Hl7 anonymous = BED.withPatient("");
    rig.send(anonymous.withSender("OTHER").waves(-20, 0));
    rig.raise(anonymous, VT, "A");
    assertForwardedUnscored("two monitors");
  }

  @Test
  void s8_bedTwoOfOneSenderIsNotBedTwoOfAnother() {
    rig.send(new Hl7("NORTH", "", "^^2").waves(-20, 0));
    rig.send(new Hl7("SOUTH", "", "^^2").alarm(VT, "A", "start", 0));
    assertForwardedUnscored("no waveform");
  }
}
