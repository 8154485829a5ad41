package org.alarmgate.cli.gateway;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.alarmgate.cli.common.Configuration;
import org.alarmgate.cli.common.Exit;
import org.alarmgate.ledger.Backup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code alarmgate backup}. */
@Command(
    name = "backup",
    description =
        "Copies the ledger and the local users to a new file; the gateway may be running.")
public final class BackupCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private Configuration configuration;

  @Parameters(paramLabel = "FILE", description = "The file to make.")
  private Path file;

  @Override
  public Integer call() {
    long alarms = Backup.write(configuration.singleNodeDataDir("pg_dump"), file);
    spec.commandLine().getOut().println(file + ": " + alarms + " alarms");
    return Exit.OK;
  }
}
