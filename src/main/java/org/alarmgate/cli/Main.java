package org.alarmgate.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintWriter;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.cli.bench.BenchCommand;
import org.alarmgate.cli.common.Exit;
import org.alarmgate.cli.conformance.ConformanceCommand;
import org.alarmgate.cli.gateway.BackupCommand;
import org.alarmgate.cli.gateway.CheckCommand;
import org.alarmgate.cli.gateway.InspectCommand;
import org.alarmgate.cli.gateway.LocalClusterCommand;
import org.alarmgate.cli.gateway.MigrateCommand;
import org.alarmgate.cli.gateway.QueuesCommand;
import org.alarmgate.cli.gateway.RestoreCommand;
import org.alarmgate.cli.gateway.RunCommand;
import org.alarmgate.cli.gateway.UserCommand;
import org.alarmgate.cli.gateway.WhatIfCommand;
import org.alarmgate.cli.model.EvaluateCommand;
import org.alarmgate.cli.model.EvaluateQrsCommand;
import org.alarmgate.cli.model.FeaturesCommand;
import org.alarmgate.cli.model.ScoreCommand;
import org.alarmgate.cli.model.TrainCommand;
import org.alarmgate.cli.model.TrainEcgCommand;
import org.alarmgate.cli.motion.EvaluateMotionCommand;
import org.alarmgate.cli.motion.MotionCommand;
import org.alarmgate.cli.simulation.DemoCommand;
import org.alarmgate.cli.simulation.DryRunCommand;
import org.alarmgate.cli.simulation.ReplayCommand;
import org.alarmgate.ledger.sql.LedgerException;
import org.alarmgate.server.Logging;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** Entry point. Exit 0 is fine, 1 a failed check, 2 wrong use or unreadable input. */
@Command(
    name = "alarmgate",
    description = "Scores ICU monitor alarms against their waveforms on the way to nurse call.",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    version = "alarmgate 0.1.0",
    subcommands = {
      RunCommand.class,
      CheckCommand.class,
      InspectCommand.class,
      QueuesCommand.class,
      UserCommand.class,
      WhatIfCommand.class,
      BackupCommand.class,
      RestoreCommand.class,
      MigrateCommand.class,
      LocalClusterCommand.class,
      MotionCommand.class,
      BenchCommand.class,
      DemoCommand.class,
      ReplayCommand.class,
      DryRunCommand.class,
      ConformanceCommand.class,
      ScoreCommand.class,
      TrainCommand.class,
      EvaluateCommand.class,
      FeaturesCommand.class,
      EvaluateQrsCommand.class,
      TrainEcgCommand.class,
    })
public final class Main {

  private Main() {}

  public static void main(String[] args) {
    Logging.configure();
    // Pictures are only written to files, so a DISPLAY that is gone must not matter.
    System.getProperties().putIfAbsent("java.awt.headless", "true");
    System.exit(
        run(
            new PrintWriter(System.out, true, UTF_8),
            new PrintWriter(System.err, true, UTF_8),
            args));
  }

  /** Runs one command. Results go to {@code out}, progress and errors to {@code err}. */
  public static int run(PrintWriter out, PrintWriter err, String... args) {
    CommandLine main = new CommandLine(new Main());

    EvaluateMotionCommand.attach(main, args);
    int exit =
        main.setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setExecutionExceptionHandler(
                (exception, command, parsed) -> {
                  if (exception instanceof BadInputException
                      || exception instanceof LedgerException) {
                    err.println("alarmgate: " + exception.getMessage());
                    return Exit.BAD_INPUT;
                  }
                  throw exception;
                })
            .execute(args);
    out.flush();
    err.flush();
    return exit;
  }
}
