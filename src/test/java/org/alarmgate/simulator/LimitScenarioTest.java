package org.alarmgate.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LimitScenarioTest {
  private static boolean isPast(Measurement reading, Kind kind) {
    double value = reading.value().orElseThrow();
    return kind == Kind.LIMIT_HIGH
        ? value > reading.high().orElseThrow()
        : value < reading.low().orElseThrow();
  }

  @ParameterizedTest
  @EnumSource
  void theNumberIsPastItsLimitAtTheAlarmAndNotBeforeOrAfter(LimitScenario scenario) {
    for (int seed = 0; seed < 4; seed++) {
      Stay stay = Stay.simulated(new Origin("", "", Bed.NONE, Patient.UNKNOWN), scenario, 60, seed);
      Measurement source = stay.cue().source();

      assertThat(stay.numerics().apply(60)).contains(source);
      assertThat(isPast(source, scenario.kind())).as("%s", source).isTrue();
      for (int second : new int[] {35, stay.seconds()}) {
        assertThat(stay.numerics().apply(second))
            .filteredOn(reading -> reading.code().equals(source.code()))
            .singleElement()
            .matches(reading -> !isPast(reading, scenario.kind()));
      }
    }
  }

  @Test
  void aBedsSceneFollowsItsAlarmRoundAfterRound() {
    Iterator<Admission> admissions = SimulatedWard.admissions(1);
    List<Scene> seen = new ArrayList<>();
    for (int n = 0; n < 24; n++) {
      Admission next = admissions.next();
      String bed = next.stay().origin().bed().bed();
      Scene scene = SimulatedWard.scene(bed, next.due());
      seen.add(scene);

      if (next.stay().cue().story().startsWith("a nurse")) {
        assertThat(scene).isEqualTo(Scene.STAFF_HANDLING);
      }
      assertThat(SimulatedWard.scene(bed, next.due().plusSeconds(30))).isEqualTo(Scene.STILL);
    }
    assertThat(seen).contains(Scene.values());
  }

  @Test
  void everyBedIsStillUntilTheWardOpens() {
    Scenes scenes = new Scenes(Clock.fixed(Instant.EPOCH, ZoneOffset.UTC));
    assertThat(scenes.at("3")).isEqualTo(Scene.STILL);

    scenes.open();
    assertThat(scenes.at("3")).isEqualTo(Scene.PATIENT_MOVING);
    assertThat(scenes.at("no such bed")).isEqualTo(Scene.STILL);
  }
}
