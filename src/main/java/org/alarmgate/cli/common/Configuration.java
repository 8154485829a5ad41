package org.alarmgate.cli.common;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.config.Setting;
import org.alarmgate.config.Settings;
import org.alarmgate.ledger.sql.PostgresLogin;
import org.alarmgate.server.Home;
import org.alarmgate.server.StandaloneGateway;
import picocli.CommandLine.Option;

/** The options that name a configuration. */
public final class Configuration {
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

  public Path folder() {
    return folder;
  }

  public Map<String, String> overrides() {
    return overrides;
  }

  public Settings settings() {
    return StandaloneGateway.settings(folder, System.getenv(), overrides);
  }

  /** The login for the cluster's ledger, if the settings give one. */
  public static Optional<PostgresLogin> login(Settings settings) {
    return settings.has(Setting.POSTGRES_URL)
        ? Optional.of(
            new PostgresLogin(
                Setting.postgresUrl(settings.get(Setting.POSTGRES_URL)),
                settings.get(Setting.POSTGRES_USER).text(),
                settings.get(Setting.POSTGRES_PASSWORD).text()))
        : Optional.empty();
  }

  /**
   * The folder of a single gateway's ledger. A cluster's is kept with PostgreSQL's own {@code
   * tool}.
   */
  public Path singleNodeDataDir(String tool) {
    Settings settings = settings();
    if (settings.has(Setting.POSTGRES_URL)) {
      throw new BadInputException(
          "postgres.url is set, so the ledger is in PostgreSQL; use " + tool);
    }
    return Path.of(settings.get(Setting.DATA_DIR).text());
  }
}
