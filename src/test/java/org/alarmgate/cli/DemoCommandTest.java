package org.alarmgate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.alarmgate.testing.Shared;
import org.alarmgate.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DemoCommandTest {
  private static List<String> paragraphs(Cli run) {
    return List.of(run.out().split("\\R\\R"));
  }

  @Test
  @Slow
  void twentySecondsShowEveryFate() {
    Cli run = Cli.run("demo", "--duration", "20s");

    assertThat(run.exit()).as(run.err()).isZero();
    assertThat(run.out()).contains("The ward is simulated", "Summary:");
    assertThat(run.out()).containsPattern("Summary: (\\d+) alarms, \\1 in the EHR");
    assertThat(paragraphs(run))
        .anySatisfy(p -> assertThat(p).contains("true alarm", "likely-true", "at once"))
        .anySatisfy(p -> assertThat(p).contains("false alarm", "likely-false", "held 10 s"))
        .anySatisfy(p -> assertThat(p).contains("false alarm", "paged nobody", "reached the EHR"))
        .anySatisfy(p -> assertThat(p).contains("ABP sys high", "flushed", "at once"))
        // A limit alarm may wait out its sustain delay, true or not.
        .filteredOn(p -> p.contains("true alarm") && !p.contains("SpO2 low"))
        .allSatisfy(p -> assertThat(p).contains("forwarded to nurse call at once"));
  }

  @Test
  void playsGivenRecordsAndStopsAfterTheLast() {
    Cli run = Cli.run("demo", Shared.data("challenge2015").resolve("a104s"));

    assertThat(run.exit()).as(run.err()).isZero();
    assertThat(run.out())
        .contains("Bed a104s: Asystole", "false alarm", "Summary: 1 alarm, 1 in the EHR");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--duration=soon", "--duration=0s", "no-such-folder"})
  void badInputIsNamedBeforeAnythingStarts(String argument) {
    Cli run = Cli.run("demo", argument);

    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains(argument.replaceFirst("=.*", ""));
    assertThat(run.out()).isEmpty();
  }
}
