package org.alarmgate.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsTest {
  @TempDir Path folder;

  @Test
  void setBeatsTheEnvironmentWhichBeatsTheFile() throws IOException {
    Files.writeString(
        folder.resolve("settings.yaml"),
        "mode: shadow\nmllp:\n  port: 1\nhttp.port: 1\ndata-dir: kept\nsite.hook: x\n");
    Settings settings =
        Settings.load(
            Path.of("/opt/a"),
            folder,
            Map.of("ALARMGATE_MLLP_PORT", "2", "ALARMGATE_HTTP_PORT", "2", "MODE", "delay"),
            Map.of("http.port", "3"));
    assertThat(settings.asProperties())
        .containsEntry("mode", "shadow")
        .containsEntry("mllp.port", "2")
        .containsEntry("http.port", "3")
        .containsEntry("site.hook", "x")
        .containsEntry("data-dir", folder.resolve("kept").toString())
        .containsEntry("model", "/opt/a/models/default");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "mllp.prot: 1 | settings.yaml:2: unknown setting 'mllp.prot'; did you mean 'mllp.port'?",
        "mllp.port: 70000 | settings.yaml:2: mllp.port: expected a whole number from 0 to 65535; found '70000'",
        "mode: dealy | mode: expected one of shadow, annotate, delay; found 'dealy' (did you mean 'delay'?)",
        "nurse-call.url: mllp://host | nurse-call.url: expected a URL such as mllp://host:port",
        "bind: | bind: expected a value",
        "ehr.url: ftp://user:secret@host | ehr.url: expected a URL such as https://host/fhir",
        "time-zone: Mars | time-zone: expected a time zone"
      })
  void wrongSettingIsRefusedWithItsFileKeyAndWhatWasExpected(String line, String error)
      throws IOException {
    Files.writeString(folder.resolve("settings.yaml"), "# first\n" + line);
    assertThatThrownBy(() -> Settings.load(folder, folder, Map.of(), Map.of()))
        .hasMessageContaining(error)
        .hasMessageNotContaining("secret");
  }
}
