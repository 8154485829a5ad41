package org.alarmgate.limits;

import static org.alarmgate.limits.Alarms.HEART_RATE;
import static org.alarmgate.limits.Alarms.ICP;
import static org.alarmgate.limits.Alarms.MEAN;
import static org.alarmgate.limits.Alarms.NONE;
import static org.alarmgate.limits.Alarms.PULSE;
import static org.alarmgate.limits.Alarms.SPO2;
import static org.alarmgate.limits.Alarms.SYSTOLIC;
import static org.alarmgate.limits.Alarms.high;
import static org.alarmgate.limits.Alarms.low;
import static org.alarmgate.signal.Channel.Type.ABP;
import static org.alarmgate.signal.Channel.Type.ECG;
import static org.alarmgate.signal.Channel.Type.PLETH;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Motion;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.model.OnnxEcgNetwork;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Waveform;
import org.junit.jupiter.api.Test;

/** The safety properties, over simulated cases that a seed chooses. */
class LimitSafetyTest {
  private static final Curves WELL = Curves.sinus(78).withIcp();
  private static final Readings PLUNGE = Alarms.readings(SPO2, Curves.ALARM, 97, 92, 87, 82);
  private static final Optional<Motion> GREEN = Optional.of(Motion.GREEN);

  private record Artifact(Alarm alarm, Curves curves) {}

  private static final List<Artifact> ARTIFACTS =
      List.of(
          new Artifact(high(HEART_RATE, 156, 120), WELL),
          new Artifact(low(HEART_RATE, 35, 50), WELL.flat(ECG, 50, 64, 0)),
          new Artifact(low(SPO2, 82, 90), WELL.plethShaken(52, 64)),
          new Artifact(high(SYSTOLIC, 300, 160), WELL.flat(ABP, 57, 61, 300)),
          new Artifact(low(MEAN, 0, 65), WELL.flat(ABP, 45, 56, 0)),
          new Artifact(high(ICP, 30, 20), WELL.flat(Channel.Type.ICP, 54, 57, 45)));

  private static <T> T any(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static Verdict verdict(Alarm alarm, Curves curves, Optional<Motion> motion, double held) {
    return LimitRules.assess(curves.raise(alarm, PLUNGE, motion, held), OnnxEcgNetwork.first())
        .verdict();
  }

  private static Random random(long seed) {
    return new Random(new SplittableRandom(seed).nextLong());
  }

  @Test
  void everyArtifactIsLikelyFalseButNotWhenThePatientMovesAlone() {
    for (Artifact artifact : ARTIFACTS) {
      assertThat(verdict(artifact.alarm, artifact.curves, GREEN, 0))
          .isEqualTo(Verdict.LIKELY_FALSE);
      assertThat(verdict(artifact.alarm, artifact.curves, Optional.of(Motion.ORANGE), 0))
          .isEqualTo(Verdict.UNCERTAIN);
    }
  }

  @Property(tries = 40, seed = "5", shrinking = ShrinkingMode.OFF)
  void s3SignalThatStopsShortOfTheAlarmIsUnscored(@ForAll long seed) {
    Random random = random(seed);
    Artifact artifact = any(random, ARTIFACTS);
    double end = 60 - random.nextDouble(0.3, 8);
    Curves cut =
        new Curves(
            artifact.curves.waveforms().stream()
                .map(w -> w.slice(Instant.EPOCH, Alarms.second(end)))
                .toList());

    assertThat(verdict(artifact.alarm, cut, GREEN, 0)).isEqualTo(Verdict.UNSCORED);
  }

  @Property(tries = 40, seed = "5", shrinking = ShrinkingMode.OFF)
  void signalAfterUntilIsNeverRead(@ForAll long seed) {
    Random random = random(seed);
    Artifact artifact = any(random, ARTIFACTS);
    Curves spoilt = spoil(artifact.curves, 60, random);

    assertThat(spoilt.say(artifact.alarm)).isEqualTo(artifact.curves.say(artifact.alarm));
  }

  @Property(tries = 40, seed = "5", shrinking = ShrinkingMode.OFF)
  void laterSignalOnlyMakesTheVerdictGraver(@ForAll long seed) {
    Random random = random(seed);
    Artifact artifact = any(random, ARTIFACTS);
    Curves curves = spoil(artifact.curves, random.nextDouble(50, 65), random);
    Verdict first = verdict(artifact.alarm, curves, GREEN, 0);

    assertThat(verdict(artifact.alarm, curves, GREEN, random.nextDouble(0, 25)))
        .isGreaterThanOrEqualTo(first);
  }

  @Property(tries = 40, seed = "5", shrinking = ShrinkingMode.OFF)
  void aHeartThatStopsIsNeverLikelyFalseWhateverTheCameraSees(@ForAll long seed) {
    Random random = random(seed);
    Curves curves = WELL;
    double stop = random.nextDouble(45, 57);
    double left = random.nextDouble(0, 40);
    curves = curves.draw(ABP, stop, 90, (t, p) -> left + (80 - left) * Math.exp((stop - t) / 1.5));
    curves =
        random.nextBoolean()
            ? curves.plethShaken(stop, 90).draw(PLETH, stop, 90, (t, x) -> x % 700)
            : curves.flat(PLETH, stop, 90, 1000);
    curves = random.nextBoolean() ? curves.flat(ECG, stop, 90, 0) : curves;
    Alarm alarm = low(any(random, List.of(HEART_RATE, PULSE, SYSTOLIC, MEAN)), left, 50);

    assertThat(verdict(alarm, curves, GREEN, 0)).isIn(Verdict.UNCERTAIN, Verdict.LIKELY_TRUE);
  }

  @Property(tries = 150, seed = "5", shrinking = ShrinkingMode.OFF)
  void anyInputGivesAShortReasonAndNoProbability(@ForAll long seed) {
    Random random = random(seed);
    Artifact artifact = any(random, ARTIFACTS);
    List<Waveform> waveforms = new ArrayList<>();
    for (Waveform wave : spoil(artifact.curves, random.nextDouble(0, 70), random).waveforms()) {
      double rate =
          random.nextInt(5) > 0 ? wave.rateHz() : any(random, List.of(0., NONE, 1., 60., 500.));
      Waveform part =
          wave.slice(Alarms.second(any(random, List.of(0, 0, 0, 47, 59, 95))), Alarms.second(90));
      waveforms.add(new Waveform(wave.channel(), part.start(), rate, part.samples()));
    }
    List<Double> numbers = List.of(NONE, 0., -40., 85., 400., Double.POSITIVE_INFINITY);
    Alarm odd =
        Alarms.of(
            any(random, List.of(Kind.LIMIT_HIGH, Kind.LIMIT_LOW)),
            any(random, List.of(0, HEART_RATE, PULSE, SPO2, SYSTOLIC, MEAN, ICP)),
            any(random, numbers),
            any(random, numbers));
    Alarm alarm = random.nextBoolean() ? odd : artifact.alarm;

    Assessment said =
        LimitRules.assess(
            new Curves(waveforms).raise(alarm, PLUNGE, GREEN, any(random, List.of(0, 0, 5))),
            OnnxEcgNetwork.first());

    assertThat(said.probability()).isEmpty();
    assertThat(said.model()).isEqualTo("limit-rules/1");
    assertThat(said.reason()).matches("[a-z][ -~]{10,149}").doesNotContain("NaN", "null");
    assertThat(Urgency.of(alarm, PLUNGE).orElse("none")).matches("[a-z][ -~]{3,79}");
  }

  @Test
  void motionAloneDecidesNothing() {
    for (Artifact artifact : ARTIFACTS) {
      assertThat(verdict(artifact.alarm, new Curves(List.of()), GREEN, 0))
          .isEqualTo(Verdict.UNSCORED);
    }
  }

  /** One type of channel goes missing, flat, wild or out of range for a while. */
  private static Curves spoil(Curves curves, double from, Random random) {
    double level = any(random, List.of(NONE, 0., 200., 1e30, Double.NEGATIVE_INFINITY));
    double noise = any(random, List.of(0., 1., 100.));
    return curves.draw(
        any(random, List.of(ECG, ABP, PLETH, Channel.Type.ICP)),
        from,
        from + random.nextDouble(0.1, 30),
        (t, sample) -> level + noise * random.nextGaussian());
  }
}
