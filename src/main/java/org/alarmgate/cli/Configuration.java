package org.alarmgate.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.alarmgate.config.Settings;
import picocli.CommandLine.Option;

/** The options that name a configuration. */
final class Configuration {
  @Option(
      names = "--config",
      paramLabel = "DIR",
      description = "The folder of settings, policy and routes (default: the shipped routes/).")
  private Path folder = Home.resolve("routes");

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Overrides a setting; may be repeated.")
  private Map<String, String> overrides = new LinkedHashMap<>();

  Path folder() {
    return folder;
  }

  Settings settings() {
    return Standalone.settings(folder, System.getenv(), overrides);
  }
}
