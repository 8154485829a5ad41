package org.alarmgate.limits;

import static org.alarmgate.limits.Alarms.ICP;
import static org.alarmgate.limits.Alarms.MEAN;
import static org.alarmgate.limits.Alarms.SYSTOLIC;
import static org.alarmgate.limits.Alarms.high;
import static org.alarmgate.limits.Alarms.low;
import static org.alarmgate.signal.Channel.Type.ABP;
import static org.alarmgate.signal.Channel.Type.ECG;
import static org.alarmgate.signal.Channel.Type.PLETH;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Motion;
import org.alarmgate.model.OnnxEcgNetwork;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Units;
import org.alarmgate.testing.TextbookPatient;
import org.junit.jupiter.api.Test;

class PressureRulesTest {
  private static final Curves WELL = Curves.sinus(78);
  private static final Curves FLUSHED = WELL.flat(ABP, 57, 61, 300);
  private static final Alarm HIGH = high(SYSTOLIC, 300, 160);
  private static final Alarm LOW = low(MEAN, 0, 65);

  @Test
  void aFlushIsAnArtifactAndStaysOneThroughAHold() {
    for (int held = 0; held <= 20; held++) {
      assertThat(FLUSHED.say(HIGH, held))
          .as("held %d s", held)
          .isEqualTo(
              "Likely false: the arterial line shows the square wave of a flush; pleth shows a"
                  + " regular pulse at 78");
    }
  }

  @Test
  void anEcgDoesNotVouchForALineThatShowsNoPulse() {
    assertThat(FLUSHED.without(PLETH).say(HIGH)).startsWith("Uncertain");
    assertThat(FLUSHED.flat(PLETH, 57, 90, 1200).say(HIGH)).startsWith("Uncertain");
  }

  @Test
  void aFlushExplainsNeitherALowAlarmNorAPressureThatWasHighBefore() {
    assertThat(FLUSHED.say(LOW)).startsWith("Uncertain");
    assertThat(FLUSHED.say(high(SYSTOLIC, 300, 100))).startsWith("Uncertain").contains("before");
  }

  @Test
  void aBloodDrawIsAnArtifactUntilThePressureHasBeenUnknownTooLong() {
    Curves drawn = WELL.draw(ABP, 20, 90, (t, p) -> Math.min(250, 70 + 12 * (t - 20)));

    assertThat(drawn.say(HIGH)).startsWith("Likely false").contains("blood draw");
    assertThat(drawn.say(HIGH, 10)).startsWith("Uncertain: since the alarm");
  }

  @Test
  void aLineAtZeroMayBeBleedingEvenWithStaffAtTheBed() {
    LimitCase zero =
        WELL.flat(ABP, 55, 90, 0).raise(LOW, Readings.NONE, Optional.of(Motion.GREEN), 0);

    assertThat(LimitRules.assess(zero, OnnxEcgNetwork.first()).summary())
        .startsWith("Uncertain")
        .contains("disconnected");
    assertThat(WELL.flat(ABP, 55, 90, 14).say(LOW))
        .startsWith("Uncertain")
        .contains("disconnected");
  }

  @Test
  void zeroingIsAnArtifactOnlyOnceTheOldPressureIsBack() {
    Curves zeroed = WELL.flat(ABP, 45, 56, 0);

    assertThat(zeroed.say(LOW)).startsWith("Likely false: the arterial line was at zero for 1");
    assertThat(zeroed.draw(ABP, 56, 90, (t, p) -> 0.6 * p).say(LOW)).startsWith("Uncertain");
  }

  @Test
  void anArrestIsConfirmedThoughTheEcgGoesOn() {
    Curves pulseless = Curves.of(new TextbookPatient().sinus(78, 52).pause(9)).with(ECG, WELL);

    assertThat(pulseless.say(low(MEAN, 45, 65))).startsWith("Likely true").contains("flat at 45");
  }

  @Test
  void dampingKeepsTheMeanAndHypotensionDoesNot() {
    Alarm alarm = low(SYSTOLIC, 92, 100);

    assertThat(WELL.draw(ABP, 45, 90, (t, p) -> 86 + 0.35 * (p - 86)).say(alarm))
        .startsWith("Uncertain")
        .endsWith("the line may be damped");
    assertThat(WELL.draw(ABP, 45, 90, (t, p) -> 0.5 * p).say(alarm)).startsWith("Likely true");
    assertThat(WELL.draw(ABP, 45, 90, (t, p) -> 0.3 * p).say(alarm)).startsWith("Likely true");
  }

  @Test
  void hypertensionThatIsClippedIsNoFlush() {
    Curves clipped = Curves.sinus(42).draw(ABP, 50, 90, (t, p) -> Math.min(184, 3.2 * p));

    assertThat(clipped.say(high(SYSTOLIC, 250, 160))).startsWith("Likely true");
  }

  @Test
  void aFallAfterTheFlushMakesTheVerdictGraver() {
    assertThat(FLUSHED.draw(ABP, 61, 90, (t, p) -> 0.5 * p).say(HIGH, 6))
        .startsWith("Uncertain: since");
    assertThat(FLUSHED.draw(ABP, 61, 90, (t, p) -> 1.7 * p).say(HIGH, 20))
        .startsWith("Likely true: since");
  }

  @Test
  void anImpossibleValueNeedsACleanCurveToBeFalse() {
    Alarm impossible = high(SYSTOLIC, 420, 160);

    assertThat(WELL.say(impossible)).startsWith("Likely false: no body gives a reading of 420");
    assertThat(WELL.without(ABP).say(impossible)).startsWith("Unscored: no body gives");
    assertThat(WELL.say(low(MEAN, -15, 65))).startsWith("Uncertain: no body gives");
    assertThat(WELL.say(high(SYSTOLIC, 190, 160))).startsWith("Uncertain");
  }

  @Test
  void limitsCountInTheirOwnUnitUnderEveryArterialCode() {
    Code kiloPascal = Code.mdc(265987, "MDC_DIM_KILO_PASCAL");
    for (Code unit : List.of(kiloPascal, Code.NONE)) {
      assertThat(WELL.say(Alarms.of(Kind.LIMIT_LOW, 150033, 15.5, 18, unit)))
          .startsWith("Likely true");
      assertThat(FLUSHED.say(Alarms.of(Kind.LIMIT_HIGH, 150649, 40, 21, unit)))
          .startsWith("Likely false");
    }
    assertThat(FLUSHED.say(Alarms.of(Kind.LIMIT_HIGH, SYSTOLIC, 300, 160, Units.MILLIVOLT)))
        .startsWith("Unscored");
  }

  @Test
  void theCuffIsNotJudgedByTheArterialLine() {
    assertThat(FLUSHED.say(high(150021, 200, 160)))
        .isEqualTo("Unscored: no rule for systolic cuff pressure");
  }

  @Test
  void anIntracranialSpikeIsAnArtifactOnlyOnceItIsOverAndIfItIsAlone() {
    Curves spiked = icp(54, 57, 30);
    Alarm alarm = high(ICP, 30, 20);

    assertThat(spiked.say(alarm)).startsWith("Likely false").endsWith("is back at 12");
    assertThat(icp(58, 61, 30).say(alarm)).startsWith("Uncertain");
    assertThat(icp(48, 57, 30).say(alarm)).startsWith("Uncertain");
    assertThat(spiked.draw(Channel.Type.ICP, 30, 33, (t, p) -> p + 30).say(alarm))
        .startsWith("Uncertain");
  }

  @Test
  void aRaisedIntracranialPressureIsConfirmedInItsOwnUnit() {
    Code water = Code.mdc(266048, "MDC_DIM_CM_H2O");

    assertThat(icp(40, 90, 10).say(Alarms.of(Kind.LIMIT_HIGH, ICP, 30, 27, water)))
        .isEqualTo("Likely true: the intracranial curve stays at 22 mmHg, with a pulse");
  }

  @Test
  void anOpenDrainHidesThePressure() {
    assertThat(WELL.withIcp().flat(Channel.Type.ICP, 50, 90, 25).say(high(ICP, 25, 20)))
        .startsWith("Uncertain")
        .contains("drain may be open");
  }

  private static Curves icp(double from, double to, double rise) {
    return WELL.withIcp().draw(Channel.Type.ICP, from, to, (t, p) -> p + rise);
  }
}
