package org.alarmgate.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.wfdb.Signal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StayTest {
  private static final Origin ORIGIN = new Origin("", "", Bed.NONE, Patient.UNKNOWN);
  private static final int ALARM = 60;
  private static final int II = 0;
  private static final int PLETH = 2;
  private static final int ABP = 3;

  private static Stay stay(Scenario scenario, long seed) {
    return Stay.simulated(ORIGIN, scenario, ALARM, seed);
  }

  private static DoubleSummaryStatistics between(Stay stay, int channel, int from, int until) {
    Signal signal = stay.signals().get(channel);
    return IntStream.range((int) (from * signal.rateHz()), (int) (until * signal.rateHz()))
        .mapToDouble(i -> signal.samples()[i])
        .summaryStatistics();
  }

  private static double swing(Stay stay, int channel, int from, int until) {
    DoubleSummaryStatistics span = between(stay, channel, from, until);
    return span.getMax() - span.getMin();
  }

  /** Counts the pressure's upstrokes: a rise of 6 mmHg or more within 40 ms. */
  private static double pulseRate(Stay stay, int from, int until) {
    float[] pressure = stay.signals().get(ABP).samples();
    int pulses = 0;
    int last = 0;
    for (int i = from * 125; i < until * 125; i++) {
      if (pressure[i] - pressure[i - 5] >= 6) {
        pulses += i - last > 12 ? 1 : 0;
        last = i;
      }
    }
    return 60.0 * pulses / (until - from);
  }

  @Test
  void theSeedDecidesEverySample() {
    float[] first = stay(Scenario.TAPPING, 1).signals().get(II).samples();

    assertThat(stay(Scenario.TAPPING, 1).signals().get(II).samples()).isEqualTo(first);
    assertThat(stay(Scenario.TAPPING, 2).signals().get(II).samples()).isNotEqualTo(first);
  }

  @ParameterizedTest
  @EnumSource
  void thePatientIsStableBeforeTheEpisode(Scenario scenario) {
    Stay stay = stay(scenario, scenario.toString().length());

    assertThat(between(stay, ABP, 5, 40).getAverage()).isBetween(65.0, 105.0);
    assertThat(pulseRate(stay, 5, 40)).isBetween(60.0, 105.0);
    assertThat(swing(stay, II, 5, 40)).isBetween(0.6, 3.5);
  }

  @ParameterizedTest
  @EnumSource(names = {"ASYSTOLE", "VENTRICULAR_FIBRILLATION", "VENTRICULAR_TACHYCARDIA"})
  void thePressureFallsInATrueArrest(Scenario scenario) {
    Stay stay = stay(scenario, 1);

    assertThat(between(stay, ABP, ALARM, ALARM + 5).getMax()).isLessThan(75);
    assertThat(swing(stay, PLETH, ALARM + 1, ALARM + 3)).isLessThan(swing(stay, PLETH, 20, 22) / 2);
  }

  @Test
  void thePulseFollowsASlowOrFastHeart() {
    assertThat(pulseRate(stay(Scenario.BRADYCARDIA, 1), ALARM - 8, ALARM + 12)).isBetween(26., 36.);
    assertThat(pulseRate(stay(Scenario.TACHYCARDIA, 1), ALARM - 5, ALARM + 15))
        .isBetween(160., 176.);
  }

  @ParameterizedTest
  @EnumSource(names = {"ELECTRODE_MOTION", "TAPPING", "LOOSE_LEAD", "LOW_AMPLITUDE", "LEAD_OFF"})
  void anArtifactLeavesThePulseAlone(Scenario scenario) {
    Stay stay = stay(scenario, 1);

    assertThat(pulseRate(stay, ALARM - 5, ALARM + 5))
        .isCloseTo(pulseRate(stay, 5, 40), within(12.));
  }

  @Test
  void anUnpluggedCableGivesInvalidSamplesAndNoHeartRate() {
    Stay stay = stay(Scenario.LEAD_OFF, 1);

    assertThat(stay.signals().get(II).samples()[ALARM * 250]).isNaN();
    assertThat(stay.cue().source().value()).isEmpty();
  }
}
