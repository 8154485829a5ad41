package org.alarmgate.features.fusion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.alarmgate.alarm.Kind;
import org.alarmgate.features.SignalAnalysis;
import org.alarmgate.features.measures.FeatureList;
import org.alarmgate.model.OnnxEcgNetwork;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Samples;
import org.alarmgate.signal.Waveform;
import org.alarmgate.testing.TextbookPatient;
import org.junit.jupiter.api.Test;

class FusionFeaturesTest {
  private static final FusionFeatures SET = new FusionFeatures();
  private static final Map<String, Float> SINUS = features(sinus().evidence());

  private static TextbookPatient sinus() {
    return new TextbookPatient().sinus(75, 20.4);
  }

  private static Map<String, Float> features(Evidence evidence) {
    float[] values =
        SET.extract(
            SignalAnalysis.of(Kind.VENTRICULAR_TACHYCARDIA, evidence, OnnxEcgNetwork.first()));
    return IntStream.range(0, values.length)
        .boxed()
        .collect(Collectors.toMap(SET.names()::get, i -> values[i]));
  }

  @Test
  void aCleanRhythmHasOneRateAndGoodQualityInEveryChannel() {
    for (String channel : List.of("ecg", "abp", "pleth")) {
      assertThat(SINUS.get(channel + ".rate.median")).isCloseTo(75, within(1f));
      assertThat(SINUS.get(channel + ".arb")).isGreaterThan(0.85f);
    }
    assertThat(SINUS.get("ecg.quality.agreement")).isEqualTo(1);
    assertThat(SINUS.get("abp.abnormal.any")).isZero();
    assertThat(SINUS.get("pleth.quality.warped.min")).isGreaterThan(0.98f);
    assertThat(SINUS.get("abp.systolic.median") - SINUS.get("abp.diastolic.median"))
        .isBetween(45f, 70f);
  }

  @Test
  void aVentricularRunDiffersInAreaAndLowersThePulse() {
    Map<String, Float> run = features(sinus().ventricular(170, 2.2).evidence());

    assertThat(run.get("ecg.rate.max")).isGreaterThan(150);
    assertThat(run.get("ecg.adb.fastest")).isGreaterThan(5 * SINUS.get("ecg.adb.fastest"));
    assertThat(run.get("ecg.arb")).isLessThan(0.5f);
  }

  @Test
  void fibrillationLooksLikeASineWave() {
    Map<String, Float> vf = features(sinus().fibrillation(11).evidence());

    assertThat(vf.get("ecg.vf.leakage"))
        .isLessThan(0.3f)
        .isLessThan(SINUS.get("ecg.vf.leakage") / 2);
    assertThat(vf.get("ecg.vf.at-peak")).isGreaterThan(2 * SINUS.get("ecg.vf.at-peak"));
    assertThat(vf.get("ecg.vf.time-delay")).isGreaterThan(2 * SINUS.get("ecg.vf.time-delay"));
    assertThat(vf.get("ecg.vf.kurtosis")).isLessThan(3);
    assertThat(vf.get("abp.abnormal.any")).isEqualTo(1);
  }

  @Test
  void aPauseThatLastsToTheAlarmLowersTheLeastRate() {
    assertThat(features(sinus().pause(4.6).evidence()).get("ecg.rate.min"))
        .isCloseTo(12, within(0.5f));
  }

  @Test
  void anAbsentChannelIsMarkedAndChangesNoOther() {
    Map<String, Float> ecgOnly =
        features(Evidence.at(sinus().now(), sinus().waveforms().subList(0, 1)));

    ecgOnly.forEach(
        (name, value) ->
            assertThat(value)
                .as(name)
                .isEqualTo(name.matches("(abp|pleth).*") ? FeatureList.ABSENT : SINUS.get(name)));
  }

  @Test
  void thePlethsScaleDoesNotMatter() {
    List<Waveform> waveforms = sinus().waveforms();
    float[] pleth = waveforms.get(3).samples();
    IntStream.range(0, pleth.length).forEach(i -> pleth[i] = pleth[i] / 512 - 3);

    features(Evidence.at(sinus().now(), waveforms))
        .forEach(
            (name, value) -> assertThat(value).as(name).isCloseTo(SINUS.get(name), within(1e-3f)));
  }

  @Test
  void theGradientIgnoresAnOutlier() {
    Trend trend = new Trend();
    IntStream.range(0, 12).forEach(i -> trend.add(i, i == 10 ? 200 : 60 + 2 * i));

    assertThat(trend.gradient()).isCloseTo(2, within(0.01));
  }

  @Test
  void warpingUndoesAnUnevenStretch() {
    float[] template = new float[100];
    float[] late = new float[100];
    for (int i = 0; i < 100; i++) {
      template[i] = (float) Math.exp(-Math.pow((i - 30) / 8.0, 2));
      late[i] = (float) Math.exp(-Math.pow((i - 40) / 10.0, 2));
    }

    assertThat(Samples.correlation(template, 0, late, 0, 100)).isLessThan(0.5);
    assertThat(Samples.correlation(template, 0, TemplateQuality.warp(late, template), 0, 100))
        .isGreaterThan(0.99);
  }

  @Test
  void hjorthsParametersDescribeASineWave() {
    float[] sine = new float[1250];
    IntStream.range(0, sine.length)
        .forEach(i -> sine[i] = (float) Math.sin(2 * Math.PI * 2 * i / 125));
    Hjorth hjorth = new Hjorth(sine, 125);

    assertThat(hjorth.dominantHz()).isCloseTo(2, within(0.01));
    assertThat(hjorth.halfBandwidthHz()).isLessThan(0.2);
  }

  @Test
  void complexityCountsLempelAndZivsPhrases() {
    // 0 001 10 100 1000 101
    String text = "0001101001000101";
    boolean[] bits = new boolean[16];
    IntStream.range(0, 16).forEach(i -> bits[i] = text.charAt(i) == '1');

    assertThat(FibrillationMetrics.complexity(bits)).isCloseTo(6 * 4 / 16.0, within(1e-9));
  }
}
