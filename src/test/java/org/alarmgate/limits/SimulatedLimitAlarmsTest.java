package org.alarmgate.limits;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Mdc;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.alarm.Motion;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.model.OnnxEcgNetwork;
import org.alarmgate.simulator.LimitScenario;
import org.alarmgate.simulator.Stay;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The rules on the demo's simulated patients, with numerics every five seconds as it sends them.
 */
class SimulatedLimitAlarmsTest {
  @ParameterizedTest
  @CsvSource({
    "DESATURATION, RED, LIKELY_TRUE, false, true",
    "HYPOTENSION, RED, LIKELY_TRUE, false, false",
    "AGITATION, ORANGE, LIKELY_TRUE, false, false",
    "PROBE_HANDLED, GREEN, LIKELY_FALSE, false, false",
    "PROBE_HANDLED, RED, UNCERTAIN, false, false",
    "FLUSH, GREEN, LIKELY_FALSE, true, true",
    "ZEROING, GREEN, UNCERTAIN, true, true"
  })
  void eachScenarioGetsItsVerdictAndUrgency(
      LimitScenario scenario, Motion motion, Verdict verdict, boolean urgent, boolean urgentLater) {
    for (int seed = 0; seed < 6; seed++) {
      Stay stay = Stay.simulated(new Origin("", "", Bed.NONE, Patient.UNKNOWN), scenario, 60, seed);
      Alarm alarm =
          Alarms.of(scenario.kind(), Code.NONE, "", stay.cue().source(), Optional.of(Curves.ALARM));
      Curves curves =
          new Curves(stay.signals().stream().map(s -> s.startingAt(Instant.EPOCH)).toList());

      Assessment said =
          LimitRules.assess(
              curves.raise(alarm, readings(stay, 55), Optional.of(motion), 0),
              OnnxEcgNetwork.first());

      assertThat(said.verdict()).as("seed %d: %s", seed, said.reason()).isEqualTo(verdict);
      assertThat(Urgency.of(alarm, readings(stay, 60)).isPresent())
          .as("seed %d at once", seed)
          .isEqualTo(urgent);
      assertThat(Urgency.of(alarm, readings(stay, Math.min(70, stay.seconds()))).isPresent())
          .as("seed %d later", seed)
          .isEqualTo(urgentLater);
    }
  }

  private static Readings readings(Stay stay, int until) {
    Map<Integer, NavigableMap<Instant, Double>> byCode = new HashMap<>();
    for (int second = 5; second <= until; second += 5) {
      for (Measurement reading : stay.numerics().apply(second)) {
        byCode
            .computeIfAbsent(Mdc.number(reading.code()), code -> new TreeMap<>())
            .put(Alarms.second(second), reading.value().orElseThrow());
      }
    }
    return new Readings(byCode);
  }
}
