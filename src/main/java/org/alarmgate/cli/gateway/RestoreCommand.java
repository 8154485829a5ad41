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

/** {@code alarmgate restore}. */
@Command(
    name = "restore",
    description = "Checks a backup, and makes it the ledger of an empty data-dir.")
public final class RestoreCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private Configuration configuration;

  @Parameters(paramLabel = "FILE", description = "A file that 'backup' made.")
  private Path file;

  @Override
  public Integer call() {
    Path folder = configuration.singleNodeDataDir("pg_restore");
    spec.commandLine().getOut().println(folder + ": " + Backup.restore(file, folder) + " alarms");
    return Exit.OK;
  }
}
