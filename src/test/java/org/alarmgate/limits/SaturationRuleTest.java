package org.alarmgate.limits;

import static org.alarmgate.limits.Alarms.SPO2;
import static org.alarmgate.limits.Alarms.low;
import static org.alarmgate.signal.Channel.Type.ABP;
import static org.alarmgate.signal.Channel.Type.ECG;
import static org.alarmgate.signal.Channel.Type.PLETH;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Optional;
import org.alarmgate.alarm.Motion;
import org.alarmgate.model.OnnxEcgNetwork;
import org.junit.jupiter.api.Test;

class SaturationRuleTest {
  private static final Curves WELL = Curves.sinus(78);
  private static final Curves SHAKEN = WELL.plethShaken(52, 64);
  private static final double[] PLUNGE = {97, 92, 87, 82};
  private static final double[] SUDDEN = {97, 95, 93, 91, 89, 87, 85};
  private static final double[] GRADUAL = {97, 96, 95, 94, 93, 92, 91, 90, 89, 88, 88, 87, 87};

  private static String say(Curves curves, double[] values, Motion... motion) {
    return LimitRules.assess(
            curves.raise(
                low(SPO2, values[values.length - 1], 90),
                Alarms.readings(SPO2, Curves.ALARM, values),
                Arrays.stream(motion).findFirst(),
                0),
            OnnxEcgNetwork.first())
        .summary();
  }

  @Test
  void aCleanPlethConfirmsEvenAPlungeWithStaffAtTheBed() {
    assertThat(say(WELL, PLUNGE, Motion.GREEN))
        .isEqualTo("Likely true: pleth is clean, and its pulse of 78 matches the arterial line");
  }

  @Test
  void anImpossibleFallWithANoisyPlethIsAnArtifactUnlessThePatientMovesAlone() {
    assertThat(say(SHAKEN, PLUNGE)).startsWith("Likely false: saturation fell abruptly");
    assertThat(say(SHAKEN, PLUNGE, Motion.ORANGE))
        .startsWith("Uncertain")
        .endsWith("patient moves");
  }

  @Test
  void aPossibleFallNeedsTheCameraToo() {
    assertThat(say(SHAKEN, SUDDEN, Motion.GREEN)).startsWith("Likely false");
    assertThat(say(SHAKEN, SUDDEN, Motion.RED)).startsWith("Uncertain");
    assertThat(say(SHAKEN, SUDDEN)).startsWith("Uncertain");
  }

  @Test
  void noiseAndMotionDoNotExplainAGradualFall() {
    assertThat(say(SHAKEN, GRADUAL, Motion.GREEN)).startsWith("Uncertain");
    assertThat(SHAKEN.say(low(SPO2, 70, 90))).startsWith("Uncertain");
  }

  @Test
  void anotherChannelMustShowACalmHeart() {
    assertThat(say(SHAKEN.without(ECG, ABP), PLUNGE, Motion.GREEN)).startsWith("Uncertain");
    assertThat(say(Curves.sinus(42).plethShaken(52, 64), PLUNGE)).startsWith("Uncertain");
  }

  @Test
  void aFadedPlethMayBeShock() {
    assertThat(say(WELL.flat(PLETH, 54, 90, 1500), PLUNGE, Motion.GREEN))
        .isEqualTo("Uncertain: pleth has faded: the probe is off, or perfusion is poor");
  }

  @Test
  void aPlethThatDisagreesWithTheHeartConfirmsNothing() {
    assertThat(say(WELL.with(PLETH, Curves.sinus(130)), GRADUAL)).startsWith("Uncertain");
  }

  @Test
  void aValueThatStaysLowOnceThePlethIsCleanIsConfirmed() {
    double[] stays = new double[24];
    Arrays.setAll(stays, i -> PLUNGE[Math.min(i, 3)]);
    Readings readings = Alarms.readings(SPO2, Alarms.second(80), stays);

    assertThat(
            LimitRules.assess(
                    SHAKEN.raise(low(SPO2, 82, 90), readings, Optional.empty(), 20),
                    OnnxEcgNetwork.first())
                .summary())
        .startsWith("Likely true: since the alarm, pleth is clean");
  }
}
