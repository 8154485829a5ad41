package org.alarmgate.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.junit.jupiter.api.Test;

class OutcomeReporterTest {
  private final StringBuilder out = new StringBuilder();
  private final List<Runnable> later = new ArrayList<>();
  private final OutcomeReporter reporter = new OutcomeReporter(out::append, later::add);

  private void admit(String bed, Scenario scenario) {
    Origin origin = new Origin("", "", new Bed("", "", bed, ""), Patient.UNKNOWN);
    reporter.expect(Stay.simulated(origin, scenario, 15, 1));
  }

  private static Page page(String bed, String action, int held) {
    OptionalDouble low = OptionalDouble.of(0.03);
    return new Page(bed, "", "start", "likely-false", low, "why", action, Duration.ofSeconds(held));
  }

  private static ChartEntry entry(String bed, String action, int held) {
    OptionalDouble low = OptionalDouble.of(0.03);
    return new ChartEntry(
        bed, "end", "likely-false", low, "why", action, Duration.ofSeconds(held), 4);
  }

  @Test
  void tellsAFateOnceWhenBothReceiversHaveIt() {
    admit("1", Scenario.ELECTRODE_MOTION);
    reporter.paged(page("1", "delayed", 10));
    assertThat(out).isEmpty();

    reporter.charted(entry("1", "delayed", 10));
    later.forEach(Runnable::run);
    assertThat(out.toString().lines())
        .containsExactly(
            "Bed 1: Ventricular tachycardia",
            "  really   false alarm: the patient moved and shook the electrodes",
            "  verdict  likely-false (3% that it is true): why",
            "  fate     delayed: held 10 s, then sent to nurse call; reached the EHR",
            "");
  }

  @Test
  void aSlowEhrDoesNotKeepAPageFromBeingTold() {
    admit("1", Scenario.ASYSTOLE);
    reporter.paged(page("1", "forwarded", 0));
    later.forEach(Runnable::run);
    assertThat(out).contains("at once; not yet in the EHR");

    reporter.charted(entry("1", "forwarded", 0));
    reporter.finish();
    assertThat(out).contains("Bed 1: has now reached the EHR", "Summary: 1 alarm, 1 in the EHR");
  }

  @Test
  void doesNotHideAMisjudgedAlarmOrOneThatNeverArrived() {
    admit("1", Scenario.BRADYCARDIA);
    admit("2", Scenario.TAPPING);
    admit("3", Scenario.ASYSTOLE);
    reporter.charted(entry("1", "suppressed", 4));
    reporter.paged(page("2", "forwarded", 0));

    assertThat(reporter.finish()).isTrue();
    assertThat(out)
        .contains(
            "not yet in the EHR",
            "Summary: 2 alarms, 1 in the EHR",
            "1 true: 0 paged at once, 0 paged after a hold, 1 paged nobody",
            "at the stop: bed 3");
  }
}
