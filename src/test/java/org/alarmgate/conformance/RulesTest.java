package org.alarmgate.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RulesTest {
  @TempDir Path kit;

  private Rules load(int version, String keys) throws IOException {
    Files.copy(Kit.FOLDER.resolve("sources.yaml"), kit.resolve("sources.yaml"));
    Files.writeString(
        Files.createDirectory(kit.resolve("rules")).resolve("own.yaml"),
        "version: " + version + "\nrules:\n  - {id: a.b, title: t, fix: f, " + keys + "}\n");
    return Rules.load(kit, "own");
  }

  @ParameterizedTest
  @ValueSource(strings = {"source: TF B.1, unverified: yes", "source: [CP151, WCM]"})
  void aRuleOnAnUnverifiedFactCannotBeAnError(String keys) {
    assertThatThrownBy(() -> load(1, "severity: error, " + keys))
        .hasMessageContaining("own.yaml:3")
        .hasMessageContaining("can only warn");
  }

  @Test
  void itCanWarnAndSaysThatItIsUnverified() throws IOException {
    assertThat(load(1, "severity: warning, source: CP151").get("a.b").source())
        .isEqualTo("IHE PCD change proposal 151 (unverified)");
  }

  @Test
  void aNewerFormatIsRefused() {
    assertThatThrownBy(() -> load(2, "severity: error, source: TF"))
        .hasMessageContaining("needs a newer Alarmgate");
  }

  @Test
  void aSourceMustBeAKnownDocument() {
    assertThatThrownBy(() -> load(1, "severity: error, source: hearsay"))
        .hasMessageContaining("sources.yaml");
  }
}
