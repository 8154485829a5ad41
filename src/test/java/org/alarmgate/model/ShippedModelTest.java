package org.alarmgate.model;

import static org.alarmgate.alarm.Kind.ASYSTOLE;
import static org.alarmgate.alarm.Kind.EXTREME_BRADYCARDIA;
import static org.alarmgate.alarm.Kind.EXTREME_TACHYCARDIA;
import static org.alarmgate.alarm.Kind.VENTRICULAR_TACHYCARDIA;
import static org.alarmgate.alarm.Verdict.LIKELY_FALSE;
import static org.alarmgate.alarm.Verdict.LIKELY_TRUE;
import static org.alarmgate.alarm.Verdict.UNSCORED;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Kind;
import org.alarmgate.features.EvidenceFeatures;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Waveform;
import org.alarmgate.testing.TextbookPatient;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The shipped model on simulated textbook cases. */
class ShippedModelTest {
  private static OnnxScorer scorer;

  @BeforeAll
  static void load() {
    scorer = OnnxScorer.load(Path.of("models/default"));
  }

  @AfterAll
  static void close() {
    scorer.close();
  }

  static List<Kind> arrhythmias() {
    return EvidenceFeatures.KINDS;
  }

  @ParameterizedTest
  @MethodSource("arrhythmias")
  void aTextbookArrhythmiaIsLikelyTrue(Kind kind) {
    Assessment assessment = scorer.assess(kind, suffering(kind, healthy()).evidence());

    assertThat(assessment.verdict()).as("%s: %s", kind, assessment).isEqualTo(LIKELY_TRUE);
    assertThat(assessment.reason()).matches("[a-z][ -~]+ shows [ -~]+");
  }

  @ParameterizedTest
  @MethodSource("arrhythmias")
  void noSubsetOfChannelsOrShortHistoryMakesAnArrhythmiaLikelyFalse(Kind kind) {
    Evidence all = suffering(kind, healthy()).evidence();
    for (int seconds : new int[] {5, 10, 16, 60}) {
      for (int subset = 0; subset < 16; subset++) {
        List<Waveform> some = new ArrayList<>();
        for (int i = 0; i < 4; i++) {
          if ((subset >> i & 1) == 1) {
            some.add(
                all.waveforms().get(i).slice(all.alarmAt().minusSeconds(seconds), all.until()));
          }
        }
        assertThat(scorer.assess(kind, Evidence.at(all.alarmAt(), some)).verdict())
            .as("channels %s, %s s", subset, seconds)
            .isNotEqualTo(LIKELY_FALSE);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("arrhythmias")
  void anArtifactOverARegularPulseIsLikelyFalse(Kind kind) {
    TextbookPatient patient =
        kind == ASYSTOLE || kind == EXTREME_BRADYCARDIA
            ? healthy().withLeadsOff(7)
            : healthy().withArtifact(7);

    Assessment assessment = scorer.assess(kind, patient.evidence());

    assertThat(assessment.verdict()).as("%s: %s", kind, assessment).isEqualTo(LIKELY_FALSE);
    assertThat(assessment.reason())
        .matches("(pleth|arterial pressure) shows a regular pulse at 7[78]");
  }

  @Test
  void s2AnUnknownKindOrNoSignalIsUnscored() {
    Evidence evidence = healthy().evidence();
    Evidence flat = changed(evidence, w -> fill(w, 0, 1));

    assertThat(scorer.assess(Kind.LIMIT_HIGH, evidence).verdict()).isEqualTo(UNSCORED);
    assertThat(scorer.assess(ASYSTOLE, Evidence.at(evidence.alarmAt(), List.of())).reason())
        .isEqualTo("no usable ECG, pressure or pleth waveform");
    assertThat(scorer.assess(ASYSTOLE, flat).verdict()).isEqualTo(UNSCORED);
    assertThat(scorer.assess(ASYSTOLE, flat).reason()).contains("flat line");
  }

  @ParameterizedTest
  @ValueSource(doubles = {1.1, 3, 5})
  void s3SignalThatStopsShortOfTheAlarmIsUnscored(double seconds) {
    Evidence evidence = healthy().evidence();
    Instant stop = evidence.alarmAt().minusMillis((long) (seconds * 1000));

    for (Evidence stale :
        List.of(
            changed(evidence, w -> w.slice(Instant.EPOCH, stop)),
            changed(evidence, w -> fill(w, 40 - seconds, Float.NaN)))) {
      assertThat(scorer.assess(ASYSTOLE, stale))
          .isEqualTo(Assessment.unscored("the signal stops short of the alarm", scorer.model()));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 2, 3, 4, 5})
  void s3AStaleChannelCannotSpeakAgainstATrueAsystole(double seconds) {
    Evidence evidence = healthy().pause(4).evidence();
    for (Waveform current : evidence.waveforms()) {
      Evidence others =
          changed(evidence, w -> w.equals(current) ? w : fill(w, 44 - seconds, Float.NaN));

      assertThat(scorer.assess(ASYSTOLE, others).verdict()).isNotEqualTo(LIKELY_FALSE);
    }
  }

  @Test
  void neitherTheOrderOfChannelsNorSignalAfterUntilChangesTheAssessment() {
    TextbookPatient patient = healthy().withArtifact(6);
    Evidence evidence = patient.evidence();
    List<Waveform> longer = new ArrayList<>(patient.fibrillation(10).waveforms());
    Collections.reverse(longer);

    assertThat(scorer.assess(VENTRICULAR_TACHYCARDIA, Evidence.at(evidence.alarmAt(), longer)))
        .isEqualTo(scorer.assess(VENTRICULAR_TACHYCARDIA, evidence));
  }

  @ParameterizedTest
  @MethodSource("arrhythmias")
  void anArrhythmiaAnywhereInTheLaterSignalLiftsTheVerdict(Kind kind) {
    TextbookPatient patient = healthy();
    Instant alarm = patient.now();
    suffering(kind, patient.sinus(78, 5)).sinus(78, 30);

    Assessment later = scorer.assess(kind, new Evidence(alarm, patient.now(), patient.waveforms()));

    assertThat(scorer.assess(kind, Evidence.at(alarm, patient.waveforms())).verdict())
        .isEqualTo(LIKELY_FALSE);
    assertThat(later.verdict()).isEqualTo(LIKELY_TRUE);
    assertThat(later.reason()).startsWith("since the alarm, ");
  }

  @Test
  void aLaterRateOrPauseIsQuotedAtItsWorst() {
    Instant alarm = healthy().now();
    TextbookPatient fast = healthy().sinus(165, 10).sinus(78, 10);
    TextbookPatient paused = healthy().pause(7.5).sinus(78, 10);

    assertThat(
            scorer
                .assess(EXTREME_TACHYCARDIA, new Evidence(alarm, fast.now(), fast.waveforms()))
                .reason())
        .matches("since the alarm, .* shows a rate up to 16[4-6]");
    assertThat(
            scorer.assess(ASYSTOLE, new Evidence(alarm, paused.now(), paused.waveforms())).reason())
        .matches("since the alarm, .* shows no (beat|pulse) for 7 s");
  }

  @ParameterizedTest
  @MethodSource("arrhythmias")
  void ordinaryLaterSignalChangesNothing(Kind kind) {
    TextbookPatient patient = healthy().withArtifact(6);
    Instant alarm = patient.now();
    List<Waveform> waveforms = patient.sinus(78, 3).withArtifact(3).sinus(78, 7).waveforms();

    for (long millis : new long[] {20, 1000, 5000, 10_000}) {
      assertThat(scorer.assess(kind, new Evidence(alarm, alarm.plusMillis(millis), waveforms)))
          .isEqualTo(scorer.assess(kind, Evidence.at(alarm, waveforms)));
    }
  }

  private static TextbookPatient healthy() {
    return new TextbookPatient().sinus(78, 40);
  }

  private static TextbookPatient suffering(Kind kind, TextbookPatient patient) {
    return switch (kind) {
      case ASYSTOLE -> patient.pause(4.5);
      case EXTREME_BRADYCARDIA -> patient.sinus(32, 10);
      case EXTREME_TACHYCARDIA -> patient.sinus(165, 8);
      case VENTRICULAR_TACHYCARDIA -> patient.ventricular(170, 4);
      default -> patient.fibrillation(5);
    };
  }

  private static Evidence changed(Evidence evidence, UnaryOperator<Waveform> change) {
    return Evidence.at(evidence.alarmAt(), evidence.waveforms().stream().map(change).toList());
  }

  private static Waveform fill(Waveform waveform, double fromSecond, float value) {
    float[] samples = waveform.samples().clone();
    Arrays.fill(samples, (int) (fromSecond * waveform.rateHz()), samples.length, value);
    return new Waveform(waveform.channel(), waveform.start(), waveform.rateHz(), samples);
  }
}
