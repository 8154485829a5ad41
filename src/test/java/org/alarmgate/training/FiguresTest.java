package org.alarmgate.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Kind;
import org.alarmgate.features.Thresholds;
import org.alarmgate.signal.Evidence;
import org.junit.jupiter.api.Test;

class FiguresTest {
  private static final Figures FIVE =
      new Figures(
          List.of(
              List.of(
                  scored(true, 0.9),
                  scored(true, 0.1),
                  scored(false, 0.6),
                  scored(false, 0.1),
                  scored(false, 0.01))));

  @Test
  void aMissedTrueAlarmCountsFiveTimes() {
    assertThat(FIVE.score().value()).isEqualTo(3.0 / (1 + 2 + 1 + 5));
  }

  @Test
  void aTieCountsHalfInTheAuc() {
    assertThat(FIVE.auc().value()).isEqualTo(4.5 / 6);
  }

  @Test
  void anUnscoredAlarmCountsAsForwarded() {
    Scored unscored =
        Scored.of(alarm(false), Assessment.unscored("none", ""), new Thresholds(0.05, 0.2));

    assertThat(unscored.answer()).isTrue();
    assertThat(new Figures(List.of(List.of(scored(true, 0.9), unscored))).auc().value()).isZero();
  }

  @Test
  void repeatsOfTheSameAlarmsDoNotNarrowAnInterval() {
    Figures thrice = new Figures(Collections.nCopies(3, FIVE.repeats().get(0)));

    assertThat(thrice.share(true, Scored::answer)).isEqualTo(FIVE.share(true, Scored::answer));
    assertThat(thrice.score()).isEqualTo(FIVE.score());
  }

  @Test
  void fourOfFourProvesLittle() {
    assertThat(Figures.wilson(4, 4).low()).isCloseTo(0.510, within(0.001));
  }

  @Test
  void theSafeThresholdStaysBelowTrueAlarmsThatTheGuardWouldLetThrough() {
    List<ThresholdChoice.Point> points = new ArrayList<>();
    for (int i = 0; i < 100; i++) {
      points.add(new ThresholdChoice.Point(0.5 + i / 250.0, true, true));
      points.add(new ThresholdChoice.Point(0.001 + i / 1000.0, true, false));
    }
    points.add(new ThresholdChoice.Point(0.01, false, true));
    Thresholds guarded = ThresholdChoice.of(points, 0.998, OptionalDouble.of(0.15));
    points.add(new ThresholdChoice.Point(0.04, true, true));

    assertThat(guarded.safe()).isEqualTo(0.15);
    assertThat(guarded.challenge()).isBetween(0.1, 0.5);
    assertThat(ThresholdChoice.of(points, 0.998, OptionalDouble.of(0.15)).safe())
        .isBetween(0.02, 0.04);
  }

  private static Scored scored(boolean trueAlarm, double probability) {
    Thresholds thresholds = new Thresholds(0.05, 0.2);
    return Scored.of(
        alarm(trueAlarm),
        new Assessment(thresholds.verdict(probability), OptionalDouble.of(probability), "", ""),
        thresholds);
  }

  private static LabelledAlarm alarm(boolean trueAlarm) {
    return new LabelledAlarm(
        "r", Kind.ASYSTOLE, trueAlarm, () -> Evidence.at(Instant.EPOCH, List.of()));
  }
}
