package org.alarmgate.cli.gateway;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.cli.common.Configuration;
import org.alarmgate.cli.common.Exit;
import org.alarmgate.config.Setting;
import org.alarmgate.config.Settings;
import org.alarmgate.ledger.cluster.PostgresImport;
import org.alarmgate.ledger.sql.PostgresLogin;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code alarmgate migrate}. */
@Command(
    name = "migrate",
    description =
        "Moves the ledger in data-dir into the empty database at postgres.url. Stop the gateway first.")
public final class MigrateCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private Configuration configuration;

  @Override
  public Integer call() {
    Settings settings = configuration.settings();
    PostgresLogin login =
        Configuration.login(settings)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "postgres.url: expected the database to move the ledger into"));
    Path folder = Path.of(settings.get(Setting.DATA_DIR).text());
    Map<String, Long> rows = new HashMap<>();
    PostgresImport.run(
        folder,
        login,
        (table, count) -> {
          rows.put(table, count);
          spec.commandLine().getErr().println(table + ": " + count + " rows");
        });
    spec.commandLine()
        .getOut()
        .println(
            rows.get("alarm")
                + " alarms moved; the old file is now "
                + folder.resolve(PostgresImport.MOVED));
    return Exit.OK;
  }
}
