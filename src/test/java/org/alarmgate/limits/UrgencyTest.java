package org.alarmgate.limits;

import static org.alarmgate.limits.Alarms.HEART_RATE;
import static org.alarmgate.limits.Alarms.MEAN;
import static org.alarmgate.limits.Alarms.NONE;
import static org.alarmgate.limits.Alarms.SPO2;
import static org.alarmgate.limits.Alarms.high;
import static org.alarmgate.limits.Alarms.low;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Optional;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Mdc;
import org.alarmgate.alarm.Measurement;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UrgencyTest {
  private static final Instant AT = Alarms.second(100);

  private static Optional<String> after(int seconds, Alarm alarm, double... values) {
    int code = Mdc.number(alarm.source().code());
    return Urgency.of(Alarms.at(AT, alarm), Alarms.readings(code, AT.plusSeconds(seconds), values));
  }

  @ParameterizedTest
  @CsvSource({
    "LIMIT_LOW, 150456, 88, 90, false", "LIMIT_LOW, 150456, 70, 90, true",
    "LIMIT_LOW, 150456, 79, 82, true", "LIMIT_LOW, 150456, 70, NaN, true",
    "LIMIT_LOW, 150456, NaN, 90, false", "LIMIT_HIGH, 150456, 100, 96, false",
    "LIMIT_HIGH, 147842, 125, 120, false", "LIMIT_HIGH, 147842, 145, 120, true",
    "LIMIT_LOW, 149530, 47, 50, false", "LIMIT_LOW, 149530, 38, 40, true",
    "LIMIT_LOW, 150035, 61, 65, false", "LIMIT_LOW, 150035, 8.2, 8.7, false",
    "LIMIT_LOW, 150021, 68, 75, true", "LIMIT_HIGH, 153611, 22, 20, false",
    "LIMIT_HIGH, 153611, 27, 20, true", "LIMIT_LOW, 153611, -1, 0, false",
    "LIMIT_HIGH, 150344, 38.8, 38.5, false", "LIMIT_HIGH, 150344, 40.2, 39.5, true",
    "LIMIT_HIGH, 150344, 101.8, 101.3, false", "LIMIT_HIGH, 151708, 52, 50, false",
    "LIMIT_HIGH, 151708, 75, 50, true", "LIMIT_LOW, 0, 70, 90, true",
    "LIMIT_LOW, 0, NaN, NaN, false", "ASYSTOLE, 147842, 0, 50, false"
  })
  void aValueIsUrgentFarPastItsLimitOrAtADangerousLevel(
      Kind kind, int code, double value, double limit, boolean urgent) {
    assertThat(Urgency.of(Alarms.of(kind, code, value, limit), Readings.NONE).isPresent())
        .isEqualTo(urgent);
  }

  @Test
  void theStepAcrossTheLimitIsNoTrend() {
    assertThat(after(0, low(SPO2, 88, 90), 98, 88)).isEmpty();
    assertThat(after(3, low(SPO2, 88, 90), 98, 94, 91, 88, 89, 87, 88)).isEmpty();
    assertThat(after(2, high(HEART_RATE, 125, 120), 80, 125, 123, 128)).isEmpty();
  }

  @Test
  void aValueThatGoesOnPastItsLimitIsUrgent() {
    assertThat(after(3, low(SPO2, 89, 90), 97, 89, 88, 87, 86))
        .contains("saturation goes on falling, from 89 to 86");
    assertThat(after(0, high(HEART_RATE, 134, 120), 110, 122, 126, 130, 134)).isPresent();
    assertThat(after(3, low(SPO2, 89, NONE), 97, 89, 88, 87, 86)).isPresent();
    assertThat(after(2, high(151708, NONE, 50), 40, 51, 54, 57)).isPresent();
  }

  @Test
  void recoveryAndStaleReadingsAreNotUrgent() {
    assertThat(after(3, low(SPO2, 85, 90), 97, 85, 86, 88, 89)).isEmpty();
    assertThat(after(-60, low(SPO2, 88, 90), 97, 70)).isEmpty();
    assertThat(after(1, low(SPO2, 88, 90), 97, 88, NONE)).isEmpty();
  }

  @Test
  void theReadingsStandInForAMissingValueUnderAnyCodeOfTheParameter() {
    assertThat(Urgency.of(low(150035, NONE, 65), Alarms.readings(MEAN, AT, 80, 45)))
        .contains("mean pressure of 45 is dangerously low");
  }

  @ParameterizedTest
  @CsvSource({
    "196670, **SpO2   86  <90, SATURATION",
    "196670, ABPm too low, MEAN",
    "196670, NBPs low, CUFF_SYSTOLIC",
    "196670, Pulse pressure low, OTHER",
    "199854, '', SATURATION",
    "199768, '', HEART_RATE",
    "196670, '', OTHER"
  })
  void withoutASourceTheEventOrTheTextNamesTheParameter(int event, String text, String expected) {
    Alarm alarm =
        Alarms.of(Kind.LIMIT_LOW, Code.mdc(event, ""), text, Measurement.NONE, Optional.empty());

    assertThat(Parameter.of(alarm).name()).isEqualTo(expected);
  }
}
