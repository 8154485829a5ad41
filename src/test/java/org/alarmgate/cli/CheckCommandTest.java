package org.alarmgate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CheckCommandTest {
  @TempDir Path folder;

  static Path copyOfRoutes(Path to) throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("routes"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Path copy = to.resolve(Path.of("routes").relativize(file));
        Files.createDirectories(copy.getParent());
        Files.copy(file, copy);
      }
    }
    return to;
  }

  @Test
  void shippedConfigurationPassesAndNothingIsStarted() {
    Cli check = Cli.run("check", "--set", "data-dir=" + folder.resolve("data"));
    assertThat(check.exit()).as(check.err()).isZero();
    assertThat(check.out()).contains("monitors", "nurse-call");
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "settings.yaml | mllp.port | mllp.prot | did you mean 'mllp.port'",
        "policy.yaml | hold: 10s | hold: 90s | hold: expected a time from 0s to 60s",
        "alarms.camel.yaml | alarmgate:intake | alarmgate:intak | did you mean 'intake'",
        "alarms.camel.yaml | alarmgate:intake | nosuch:intake | nosuch",
        "alarms.camel.yaml | format={{nurse-call.format}} | format=xml | expected one of hl7, fhir, json",
        "alarms.camel.yaml | {{mllp.port}} | {{mllp.prot}} | mllp.prot",
        "alarms.camel.yaml | steps: | stepz: | stepz",
        "alarms.camel.yaml | id: monitors | id: [monitors | not valid YAML"
      })
  void mistakeFailsCheckAndStopsRunWithItsFileAndCause(
      String file, String right, String wrong, String error) throws IOException {
    Path edited = copyOfRoutes(folder).resolve(file);
    Files.writeString(edited, Files.readString(edited).replace(right, wrong));
    Cli check = Cli.run("check", "--config", folder);
    assertThat(check.exit()).isEqualTo(1);
    assertThat(check.err()).contains(file, error).doesNotContain("\tat ");
    Cli run =
        Cli.run(
            "run",
            "--config",
            folder,
            "--set",
            "data-dir=" + folder.resolve("data"),
            "--set",
            "mllp.port=0",
            "--set",
            "http.port=0");
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains(file, error);
  }

  @Test
  void routesWithNoWayOutFail() throws IOException {
    Files.writeString(
        copyOfRoutes(folder).resolve("alarms.camel.yaml"),
        "- from: {uri: 'alarmgate:listen', steps: [to: 'alarmgate:intake']}");
    assertThat(Cli.run("check", "--config", folder).err())
        .contains("expected a route from alarmgate:outbox");
  }

  @Test
  void missingFolderIsWrongUseAndMissingModelAFailedCheck() {
    assertThat(Cli.run("check", "--config", folder.resolve("none")).exit()).isEqualTo(2);
    assertThat(Cli.run("check", "--set", "model=" + folder).err()).contains("manifest.json");
  }
}
