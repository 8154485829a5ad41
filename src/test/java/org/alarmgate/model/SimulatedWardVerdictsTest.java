package org.alarmgate.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Waveform;
import org.alarmgate.simulator.Scenario;
import org.alarmgate.simulator.SimulatedWard;
import org.alarmgate.simulator.Stay;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The shipped model on the demo's simulated patients, which it was never trained on. */
class SimulatedWardVerdictsTest {
  private static final int PATIENTS = Integer.getInteger("patients", 8);
  private static final Origin ORIGIN = SimulatedWard.admissions(1).next().stay().origin();

  @ParameterizedTest
  @EnumSource(value = Scenario.class, names = "LEAD_OFF", mode = EnumSource.Mode.EXCLUDE)
  void arrhythmiasAreLikelyTrueAndArtifactsStayLikelyFalseThroughAHold(Scenario scenario) {
    Map<String, Assessment> wrong = new TreeMap<>();
    try (OnnxScorer scorer = OnnxScorer.load(Path.of("models/default"))) {
      for (int seed = 0; seed < PATIENTS; seed++) {
        List<Waveform> waveforms =
            Stay.simulated(ORIGIN, scenario, 60, seed).signals().stream()
                .map(signal -> signal.startingAt(Instant.EPOCH))
                .toList();
        Instant alarm = Instant.EPOCH.plusSeconds(60);
        for (int held : new int[] {0, 3, 7}) {
          Assessment assessment =
              scorer.assess(
                  scenario.kind(), new Evidence(alarm, alarm.plusSeconds(held), waveforms));
          if (assessment.verdict()
              != (scenario.isTrueAlarm() ? Verdict.LIKELY_TRUE : Verdict.LIKELY_FALSE)) {
            wrong.put(scenario + ", seed " + seed + ", held " + held + " s", assessment);
          }
        }
      }
    }

    assertThat(wrong).isEmpty();
  }
}
