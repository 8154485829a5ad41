package org.alarmgate.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.stream.Stream;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.testing.Hl7;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The shipped sustain delay, with the real rules for limit alarms. */
class SustainTest extends RigTestBase {
  @ParameterizedTest
  @ValueSource(strings = {"PM", "PL"})
  void limitAlarmWithNoSignalAtAllWaits14Seconds(String priority) {
    rig.send(BED.limit(Hl7.SPO2, 88, "90-100", "start", priority, 0));
    rig.pass(13.9);
    assertThat(rig.pages).isEmpty();
    rig.pass(0.1);

    assertThat(rig.onlyPage().assessment().verdict()).isEqualTo(Verdict.UNSCORED);
    assertThat(Hl7.value(rig.pages.get(0).text(), "ALG_HELD_MS")).isEqualTo("14000");
  }

  @ParameterizedTest
  @CsvSource({"75,60-70,likely-true", "130,50-120,likely-false"})
  void verdictIsARuleWithNoProbabilityAndDoesNotChangeTheDelay(
      int rate, String limits, String verdict) {
    rig.send(BED.waves(-30, 0));
    rig.send(BED.limit(Hl7.HEART_RATE, rate, limits, "start", "PM", 0));
    rig.stream(BED, 15);

    assertThat(rig.onlyPage().held()).hasSeconds(14);
    assertThat(
            Stream.of("ALG_VERDICT", "ALG_PROBABILITY", "ALG_MODEL")
                .map(code -> Hl7.value(rig.pages.get(0).text(), code)))
        .containsExactly(verdict, "", "limit-rules/1");
    assertThat(rig.shown).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"88,start,PH", "88,start,PN", "70,start,PM", "88,start_only,PM"})
  void s5_highPriorityAFarValueAndAnAlarmWithNoEndGoAtOnce(
      int value, String phase, String priority) {
    rig.send(BED.limit(Hl7.SPO2, value, "90-100", phase, priority, 0));

    assertThat(rig.onlyPage().action()).isEqualTo(Action.FORWARDED);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void s4_worseningTrendInNumericsOrInTheAlarmsOwnMessagesEndsTheDelay(boolean numerics) {
    rig.send(BED.numeric(Hl7.SPO2, 89, 0));
    rig.send(BED.limit(Hl7.SPO2, 89, "90-100", "start", "PM", 0));
    for (int value = 88; value >= 85; value--) {
      rig.pass(1);
      rig.send(
          numerics
              ? BED.numeric(Hl7.SPO2, value, rig.now())
              : BED.limit(Hl7.SPO2, value, "90-100", "update", "PM", rig.now()));
    }

    assertThat(rig.pages.get(0).outcome().held())
        .isBetween(Duration.ofSeconds(2), Duration.ofSeconds(4));
  }

  @Test
  void s4_secondParameterOutOfItsLimitsEndsTheDelay() {
    rig.send(BED.limit(Hl7.SPO2, 88, "90-100", "start", "PM", 0));
    rig.send(BED.limit(Hl7.HEART_RATE, 48, "50-120", "start", "PM", 0));

    assertThat(rig.pages).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource({"waves,0", "numerics,0", "nothing,2", "another device,2"})
  void s6_endCountsOnlyWhileTheMonitorsDataFlows(String data, int pages) {
    rig.send(BED.limit(Hl7.SPO2, 88, "90-100", "start", "PM", 0));
    for (int second = 1; second <= 20; second++) {
      rig.pass(1);
      switch (data) {
        case "waves" -> rig.send(BED.waves(second - 1, second));
        case "numerics" -> rig.send(BED.numeric(Hl7.SPO2, 91, second));
        case "another device" ->
            rig.send(BED.withSender("PUMP").numeric(Hl7.HEART_RATE, 70, second));
        default -> {}
      }
      if (second == 5) {
        rig.send(BED.limit(Hl7.SPO2, 91, "90-100", "end", "PM", second));
      }
    }

    assertThat(rig.pages).hasSize(pages);
    assertThat(rig.records).hasSize(2);
  }

  @Test
  void s2_restartAndAMissedDeadlineEndTheDelay() {
    rig.send(BED.limit(Hl7.SPO2, 88, "90-100", "start", "PM", 0));
    rig.crashAndRestart();
    rig.modelHangs = true;
    rig.send(Hl7.bed("2").limit(Hl7.SPO2, 88, "90-100", "start", "PM", 0));
    rig.pass(1);

    assertThat(rig.pages)
        .extracting(page -> page.outcome().assessment().reason())
        .containsExactly("the gateway restarted", "no verdict within the deadline of 1000 ms");
  }

  @ParameterizedTest
  @CsvSource({"0,0,0,red", "3,0,0,orange", "3,2,0,green", "3,2,-600,''"})
  void motionFromTheBedsideIsAnAnnotationAndAloneNeverLikelyFalse(
      double bed, double side, int clockError, String motion) {
    for (int second = -10; second <= 0; second++) {
      rig.send(
          BED.withSender("BEDSIDE").numeric("ALG_MOTION_BED^^99ALG", bed, second + clockError)
              + "OBX|2|NM|ALG_MOTION_LEFT^^99ALG||"
              + side
              + "\rOBX|3|NM|ALG_MOTION_RIGHT^^99ALG||0\r");
    }
    rig.send(BED.limit(Hl7.SPO2, 88, "90-100", "start", "PH", 0));

    assertThat(Hl7.value(rig.pages.get(0).text(), "ALG_MOTION")).isEqualTo(motion);
    assertThat(rig.onlyPage().assessment().verdict()).isNotEqualTo(Verdict.LIKELY_FALSE);
    assertThat(rig.unmapped.list()).isEmpty();
  }
}
