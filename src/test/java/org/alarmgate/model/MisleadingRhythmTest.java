package org.alarmgate.model;

import static org.alarmgate.alarm.Kind.ASYSTOLE;
import static org.alarmgate.alarm.Kind.VENTRICULAR_TACHYCARDIA;
import static org.alarmgate.alarm.Verdict.LIKELY_FALSE;
import static org.alarmgate.alarm.Verdict.LIKELY_TRUE;
import static org.alarmgate.alarm.Verdict.UNCERTAIN;
import static org.alarmgate.alarm.Verdict.UNSCORED;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Kind;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Waveform;
import org.alarmgate.testing.Shared;
import org.alarmgate.testing.TextbookPatient;
import org.alarmgate.wfdb.RecordFile;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The shipped model on emergencies that look like a heartbeat, or come under the wrong alarm. */
class MisleadingRhythmTest {
  @AutoClose private static final OnnxScorer SCORER = OnnxScorer.load(Path.of("models/default"));

  @ParameterizedTest
  @CsvSource({
    "pacemaker spikes, 1.5, 0.004, 6",
    "P waves, 0.2, 0.022, 6",
    "pacemaker spikes, 1.5, 0.004, 120",
    "P waves, 0.2, 0.022, 120"
  })
  void s3AStandstillWithAnEvenTrainOfOtherWavesIsNotLikelyFalse(
      String waves, double millivolts, double width, int seconds) {
    Evidence paused = healthy().pause(seconds).evidence();
    List<Waveform> waveforms =
        paused.waveforms().stream()
            .map(w -> w.channel().type() == Channel.Type.ECG ? withTrain(w, millivolts, width) : w)
            .toList();

    Assessment assessment = SCORER.assess(ASYSTOLE, Evidence.at(paused.alarmAt(), waveforms));

    assertThat(assessment.verdict()).as("%s: %s", waves, assessment).isIn(UNCERTAIN, LIKELY_TRUE);
  }

  @ParameterizedTest
  @MethodSource("org.alarmgate.model.ShippedModelTest#arrhythmias")
  void anArrestIsLikelyTrueWhateverTheAlarmWasCalled(Kind kind) {
    Assessment paused = SCORER.assess(kind, healthy().pause(5).evidence());
    Assessment fibrillating = SCORER.assess(kind, healthy().fibrillation(6).evidence());

    assertThat(List.of(paused.verdict(), fibrillating.verdict())).containsOnly(LIKELY_TRUE);
    assertThat(paused.reason()).matches("lead \\w+ shows no beat for [45] s");
    assertThat(fibrillating.reason())
        .matches(".* shows (fast waves without QRS complexes|no pulse for 5 s)");
  }

  @ParameterizedTest
  @MethodSource("org.alarmgate.model.ShippedModelTest#arrhythmias")
  void noAlarmIsLikelyFalseDuringVtOrAnExtremeBradycardia(Kind kind) {
    for (TextbookPatient patient :
        List.of(healthy().ventricular(150, 2.5), healthy().sinus(34, 20))) {
      assertThat(SCORER.assess(kind, patient.evidence()).verdict()).isIn(UNCERTAIN, LIKELY_TRUE);
    }
  }

  /** In lead II of this record, every second beat of the run looks ordinary. */
  @Test
  void aLeadThatLooksOrdinaryDoesNotOverruleOneWhoseBeatsChange() {
    List<Waveform> leads =
        RecordFile.find(Shared.data("mitdb").resolve("223")).get(0).read().waveforms(Instant.EPOCH);

    Assessment assessment =
        SCORER.assess(VENTRICULAR_TACHYCARDIA, Evidence.at(Instant.ofEpochMilli(585_500), leads));

    assertThat(assessment.verdict()).isNotEqualTo(LIKELY_FALSE);
    assertThat(assessment.reason()).contains("lead V1 shows a fast run of abnormal beats");
  }

  @Test
  void aLeadWithOnlyRippleIsAnAsystoleButAConstantOneIsNoSignal() {
    float[] ripple = new float[20 * 250];
    for (int i = 0; i < ripple.length; i++) {
      ripple[i] = 0.005f * (i * 7 % 5 - 2);
    }
    float[] loose = healthy().waveforms().get(0).samples().clone();
    Arrays.fill(loose, 20 * 250, loose.length, 0.3f);

    assertThat(asystoleInLeadII(ripple).verdict()).isEqualTo(LIKELY_TRUE);
    assertThat(asystoleInLeadII(loose).verdict()).isEqualTo(UNSCORED);
  }

  @Test
  void aPulseLostDuringAHoldEndsItWithoutClaimingAnArrest() {
    Instant alarm = healthy().now();
    List<Waveform> pleth = healthy().pause(6).waveforms().subList(3, 4);

    Assessment later = SCORER.assess(ASYSTOLE, new Evidence(alarm, alarm.plusSeconds(6), pleth));

    assertThat(later.verdict()).isEqualTo(UNCERTAIN);
    assertThat(later.reason()).startsWith("since the alarm, pleth shows no pulse for ");
  }

  private static Assessment asystoleInLeadII(float[] samples) {
    Waveform lead = new Waveform(TextbookPatient.LEAD_II, Instant.EPOCH, 250, samples);
    return SCORER.assess(ASYSTOLE, Evidence.at(lead.end(), List.of(lead)));
  }

  /** Bell-shaped waves, 75 a minute, from where the healthy rhythm ends. Width is in seconds. */
  private static Waveform withTrain(Waveform lead, double millivolts, double width) {
    float[] samples = lead.samples().clone();
    for (int i = 40 * 250; i < samples.length; i++) {
      samples[i] +=
          (float) (millivolts * Math.exp(-Math.pow((i % 200 - 100) / (250 * width), 2) / 2));
    }
    return new Waveform(lead.channel(), lead.start(), lead.rateHz(), samples);
  }

  private static TextbookPatient healthy() {
    return new TextbookPatient().sinus(78, 40);
  }
}
