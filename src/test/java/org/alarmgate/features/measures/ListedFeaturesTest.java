package org.alarmgate.features.measures;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.alarmgate.alarm.Kind;
import org.alarmgate.features.FeatureSet;
import org.alarmgate.features.SignalAnalysis;
import org.alarmgate.model.FeatureSets;
import org.alarmgate.model.OnnxEcgNetwork;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Waveform;
import org.alarmgate.testing.TextbookPatient;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What every feature set of the published methods has to do. */
class ListedFeaturesTest {
  private static final Evidence SINUS = new TextbookPatient().sinus(75, 30).evidence();

  static Stream<Named<FeatureSet>> sets() {
    return FeatureSets.ALL.stream()
        .filter(ListedFeatures.class::isInstance)
        .map(set -> Named.of(set.name(), set));
  }

  private static SignalAnalysis analysis(Instant alarmAt, Stream<Waveform> waveforms) {
    return SignalAnalysis.of(
        Kind.ASYSTOLE, Evidence.at(alarmAt, waveforms.toList()), OnnxEcgNetwork.first());
  }

  @ParameterizedTest
  @MethodSource("sets")
  void readsNothingAfterTheAlarm(FeatureSet set) {
    Instant alarm = SINUS.alarmAt().minusSeconds(5);
    Evidence held = new Evidence(alarm, SINUS.alarmAt(), SINUS.waveforms());
    SignalAnalysis cut =
        analysis(alarm, SINUS.waveforms().stream().map(w -> w.slice(Instant.EPOCH, alarm)));

    assertThat(set.extract(SignalAnalysis.of(Kind.ASYSTOLE, held, OnnxEcgNetwork.first())))
        .isEqualTo(set.extract(cut));
  }

  @ParameterizedTest
  @MethodSource("sets")
  void saysWhatIsLacking(FeatureSet set) {
    Instant alarm = SINUS.alarmAt();
    List<Waveform> all = SINUS.waveforms();

    assertThat(
            set.lacks(
                analysis(alarm, all.stream().map(w -> w.slice(alarm.minusSeconds(16), alarm)))))
        .isEmpty();
    assertThat(set.lacks(analysis(alarm, all.stream().skip(3))).orElseThrow())
        .matches("the model needs (ECG|arterial pressure), and there is none");
    assertThat(set.lacks(analysis(alarm.plusSeconds(11), all.stream())).orElseThrow())
        .endsWith("up to the alarm");
    assertThat(
            set.lacks(analysis(alarm, all.stream().map(w -> w.slice(alarm.minusSeconds(6), alarm))))
                .orElseThrow())
        .matches("the model needs 1[07] s of .*");
  }

  @ParameterizedTest
  @MethodSource("sets")
  void givesAFiniteValueForEachNameWhateverTheSignal(FeatureSet set) {
    Random random = new Random(1);
    List<IntToDoubleFunction> signals =
        List.of(
            i -> 0,
            i -> 80,
            i -> i == 4990 ? 50 : 0,
            i -> i % 2 * 9000,
            i -> i / 60 % 2,
            i -> i,
            i -> i % 700 < 20 ? Float.NaN : random.nextGaussian(),
            i -> i % 900 == 0 ? Float.MAX_VALUE : 1e-30 * random.nextGaussian());
    for (IntToDoubleFunction signal : signals) {
      float[] samples = new float[5000];
      IntStream.range(0, samples.length).forEach(i -> samples[i] = (float) signal.applyAsDouble(i));
      SignalAnalysis analysis =
          analysis(
              Instant.ofEpochSecond(20),
              SINUS.waveforms().stream()
                  .map(w -> new Waveform(w.channel(), Instant.EPOCH, 250, samples)));

      assertThat(set.lacks(analysis)).isEmpty();
      assertThat(Arrays.stream(Summary.widen(set.extract(analysis))))
          .hasSameSizeAs(set.names())
          .allMatch(Double::isFinite);
    }
  }
}
