package org.alarmgate.limits;

import static org.alarmgate.limits.Alarms.HEART_RATE;
import static org.alarmgate.limits.Alarms.NONE;
import static org.alarmgate.limits.Alarms.PULSE;
import static org.alarmgate.limits.Alarms.high;
import static org.alarmgate.limits.Alarms.low;
import static org.alarmgate.signal.Channel.Type.ABP;
import static org.alarmgate.signal.Channel.Type.ECG;
import static org.alarmgate.signal.Channel.Type.PLETH;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.alarmgate.testing.TextbookPatient;
import org.junit.jupiter.api.Test;

class RateRuleTest {
  private static final Curves WELL = Curves.sinus(78);

  @Test
  void aRegularPulseExposesDoubleCountingAndMissedBeats() {
    assertThat(WELL.say(high(HEART_RATE, 156, 120)))
        .isEqualTo("Likely false: pleth shows a regular pulse at 78; the monitor counts double");
    assertThat(WELL.draw(ECG, 45, 90, (t, mv) -> 0.03 * mv).say(low(HEART_RATE, 35, 50)))
        .isEqualTo("Likely false: pleth shows a regular pulse at 78; the monitor misses beats");
  }

  @Test
  void aFastOrSlowHeartIsConfirmed() {
    assertThat(Curves.sinus(130).say(high(HEART_RATE, 130, 120)))
        .isEqualTo("Likely true: lead II shows a regular rhythm at 130");
    assertThat(Curves.sinus(42).without(ECG).say(low(HEART_RATE, 42, 50)))
        .isEqualTo("Likely true: pleth shows a regular pulse at 42");
  }

  @Test
  void aPulseDeficitIsNoArtifact() {
    Curves everyOtherBeat = WELL.with(ECG, Curves.sinus(156));

    assertThat(everyOtherBeat.say(high(HEART_RATE, 156, 120)))
        .startsWith("Likely true")
        .endsWith("the pulse is only 78");
    assertThat(everyOtherBeat.without(ECG).say(high(HEART_RATE, 156, 120)))
        .startsWith("Uncertain")
        .endsWith("does not rule out a pulse deficit");
  }

  @Test
  void aFastIrregularHeartIsConfirmedWhateverItsPulse() {
    TextbookPatient patient = new TextbookPatient().sinus(78, 30);
    new Random(1).doubles(60, 105, 200).forEach(rate -> patient.sinus(rate, 0.6));

    assertThat(WELL.with(ECG, Curves.of(patient)).say(high(HEART_RATE, 145, 120)))
        .startsWith("Likely true: lead II shows a rhythm at 1");
  }

  @Test
  void aNormalEcgDoesNotDenyASlowPulse() {
    assertThat(Curves.sinus(42).with(ECG, WELL).say(low(PULSE, 42, 50))).startsWith("Likely true");
    assertThat(WELL.without(PLETH, ABP).say(low(PULSE, 42, 50))).startsWith("Uncertain");
    assertThat(WELL.flat(PLETH, 50, 90, 0).say(low(PULSE, 0, 50))).startsWith("Uncertain");
  }

  @Test
  void chestCompressionsDoNotPassForAPulse() {
    Curves compressed = Curves.of(new TextbookPatient().sinus(70, 47).sinus(110, 14));

    assertThat(compressed.flat(ECG, 45, 61, 0).say(low(HEART_RATE, 0, 50))).startsWith("Uncertain");
  }

  @Test
  void aPulseThatHasJustStoppedDeniesNothing() {
    Curves stopped = Curves.of(new TextbookPatient().sinus(78, 57.5).pause(3));

    assertThat(stopped.say(low(HEART_RATE, 40, 50))).startsWith("Uncertain");
  }

  @Test
  void aMissingValueOrLimitIsNotGuessed() {
    assertThat(WELL.say(high(HEART_RATE, 156, NONE))).startsWith("Uncertain");
    assertThat(WELL.say(high(HEART_RATE, NONE, 90))).startsWith("Uncertain");
    assertThat(WELL.say(high(HEART_RATE, NONE, 120))).startsWith("Likely false");
    assertThat(WELL.say(high(HEART_RATE, 78, NONE))).startsWith("Likely true");
  }
}
