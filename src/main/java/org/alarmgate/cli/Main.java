package org.alarmgate.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintWriter;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.ledger.LedgerException;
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
      UserCommand.class,
      WhatIfCommand.class,
      BackupCommand.class,
      RestoreCommand.class,
      MigrateCommand.class,
      LocalClusterCommand.class,
      MotionCommand.class,
      BenchCommand.class,
    })
public final class Main {
  static final int OK = 0;
  static final int CHECK_FAILED = 1;
  static final int BAD_INPUT = 2;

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
  static int run(PrintWriter out, PrintWriter err, String... args) {
    CommandLine main = new CommandLine(new Main());
    WardCommands.ALL.forEach(main::addSubcommand);
    ModelCommands.ALL.forEach(main::addSubcommand);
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
                    return BAD_INPUT;
                  }
                  throw exception;
                })
            .execute(args);
    out.flush();
    err.flush();
    return exit;
  }
}
