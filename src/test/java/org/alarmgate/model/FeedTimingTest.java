package org.alarmgate.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Waveform;
import org.alarmgate.testing.TextbookPatient;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The shipped model on simulated cases with the timing of real feeds (S3). */
class FeedTimingTest {
  private static OnnxScorer scorer;

  @BeforeAll
  static void load() {
    scorer = OnnxScorer.load(Path.of("models/default"));
  }

  @AfterAll
  static void close() {
    scorer.close();
  }

  @ParameterizedTest
  @ValueSource(ints = {14, 17, 20})
  void s3_runThatEndedBeforeALateStampIsNamed(int seconds) {
    Assessment assessment =
        scorer.assess(
            Kind.VENTRICULAR_TACHYCARDIA,
            varied().ventricular(170, 4).sinus(78, seconds).evidence());

    assertThat(assessment.verdict()).isIn(Verdict.UNCERTAIN, Verdict.LIKELY_TRUE);
    assertThat(assessment.reason()).matches("a run of wide beats ended \\d+ s before");
    assertThat(Integer.parseInt(assessment.reason().replaceAll("\\D", "")))
        .isBetween(seconds - 1, seconds + 1);
  }

  @Test
  void s3_pauseThatEndedBeforeALateStampIsNamed() {
    Assessment assessment =
        scorer.assess(Kind.ASYSTOLE, varied().pause(5).sinus(78, 18).evidence());

    assertThat(assessment.verdict()).isIn(Verdict.UNCERTAIN, Verdict.LIKELY_TRUE);
    assertThat(assessment.reason()).matches("a pause of [45] s ended 1[78] s before");
  }

  @ParameterizedTest
  @ValueSource(doubles = {-5, -2, 1, 2, 5})
  void lagOfAPulseIsMeasured(double lag) {
    double own = scorer.assess(Kind.ASYSTOLE, varied().evidence()).pulseLag().orElseThrow();

    Assessment assessment = scorer.assess(Kind.ASYSTOLE, lagging(varied(), lag));

    assertThat(own).isBetween(0.05, 0.6);
    assertThat(assessment.pulseLag().orElseThrow()).isCloseTo(own + lag, within(0.05));
  }

  @ParameterizedTest
  @ValueSource(doubles = {2, 3, 4, 5})
  void s3_pulseThatRunsBehindCannotOverruleAnAsystole(double lag) {
    TextbookPatient even = new TextbookPatient().sinus(78, 60);

    for (TextbookPatient patient : List.of(varied(), even)) {
      assertThat(scorer.assess(Kind.ASYSTOLE, lagging(patient.pause(4.2), lag)).verdict())
          .isIn(Verdict.UNCERTAIN, Verdict.LIKELY_TRUE);
    }
  }

  @Test
  void shortPlethAloneCannotRuleOutVentricularTachycardia() {
    Evidence all = new TextbookPatient().sinus(90, 60).evidence();
    Waveform pleth =
        all.waveforms().stream()
            .filter(w -> w.channel().equals(TextbookPatient.PLETH))
            .findFirst()
            .orElseThrow();
    Function<Integer, Verdict> with =
        seconds ->
            scorer
                .assess(
                    Kind.VENTRICULAR_TACHYCARDIA,
                    Evidence.at(
                        all.alarmAt(),
                        List.of(pleth.slice(all.alarmAt().minusSeconds(seconds), all.alarmAt()))))
                .verdict();

    assertThat(with.apply(16)).isNotEqualTo(Verdict.LIKELY_FALSE);
    assertThat(with.apply(60)).isEqualTo(Verdict.LIKELY_FALSE);
  }

  @ParameterizedTest
  @EnumSource(names = {"ASYSTOLE", "EXTREME_BRADYCARDIA"})
  void plainArrestIsLikelyTrueBesideADeadLead(Kind kind) {
    Evidence all = varied().sinus(50, 5).sinus(35, 5).pause(6).evidence();
    List<Waveform> waveforms =
        all.waveforms().stream()
            .filter(w -> !w.channel().equals(TextbookPatient.ABP))
            .map(
                w ->
                    w.channel().equals(TextbookPatient.LEAD_V)
                        ? new Waveform(
                            w.channel(), w.start(), w.rateHz(), new float[w.samples().length])
                        : w)
            .toList();

    assertThat(scorer.assess(kind, Evidence.at(all.alarmAt(), waveforms)).verdict())
        .isEqualTo(Verdict.LIKELY_TRUE);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.4, 1})
  void s3_signalThatEndsUpToASecondEarlyIsJudged(double early) {
    assertThat(
            scorer
                .assess(Kind.VENTRICULAR_TACHYCARDIA, stampedLater(varied().withArtifact(7), early))
                .verdict())
        .isEqualTo(Verdict.LIKELY_FALSE);
  }

  @Test
  void channelThatIsABlockBehindTheOthersIsStillHeard() {
    Evidence all = varied().withArtifact(7).evidence();
    List<Waveform> waveforms =
        all.waveforms().stream()
            .map(
                w ->
                    w.channel().type() == Channel.Type.ECG
                        ? w
                        : w.slice(w.start(), all.alarmAt().minusMillis(800)))
            .toList();

    assertThat(
            scorer
                .assess(Kind.VENTRICULAR_TACHYCARDIA, Evidence.at(all.alarmAt(), waveforms))
                .verdict())
        .isEqualTo(Verdict.LIKELY_FALSE);
  }

  @Test
  void s3_signalThatEndsEarlierCanOnlyShowAnAlarmTrue() {
    assertThat(
            scorer
                .assess(Kind.VENTRICULAR_TACHYCARDIA, stampedLater(varied().ventricular(170, 4), 5))
                .verdict())
        .isEqualTo(Verdict.LIKELY_TRUE);
    assertThat(scorer.assess(Kind.VENTRICULAR_TACHYCARDIA, stampedLater(varied(), 5)).verdict())
        .isEqualTo(Verdict.UNSCORED);
  }

  @Test
  void probabilityIsNeverWrittenAsCertain() {
    for (TextbookPatient patient : List.of(varied(), varied().pause(10))) {
      Assessment assessment = scorer.assess(Kind.ASYSTOLE, patient.evidence());

      assertThat(assessment.probability().orElseThrow()).isBetween(0.0001, 0.9999);
      assertThat(assessment.summary()).doesNotContain("(0%)", "(100%)");
    }
  }

  private static TextbookPatient varied() {
    return TextbookPatient.withVaryingRate();
  }

  private static Evidence stampedLater(TextbookPatient patient, double seconds) {
    return Evidence.at(patient.now().plusMillis(Math.round(1e3 * seconds)), patient.waveforms());
  }

  private static Evidence lagging(TextbookPatient patient, double seconds) {
    return Evidence.at(patient.now(), patient.waveformsWithPulsesBehind(seconds));
  }
}
