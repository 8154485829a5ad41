package org.alarmgate.cli.conformance;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.cli.common.Exit;
import org.alarmgate.conformance.Readiness;
import org.alarmgate.conformance.Report;
import org.alarmgate.conformance.RuleCounts;
import org.alarmgate.conformance.Rules;
import org.alarmgate.conformance.report.ReportFormat;
import org.alarmgate.input.Value;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that every conformance command has, and the writing of its report. */
final class ConformanceOutput {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec spec;

  @Option(
      names = "--format",
      paramLabel = "FORM",
      defaultValue = "text",
      description = "text (the default), html, junit or json.")
  private String format;

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description = "Writes that form to a file, and the text report to standard output.")
  private @Nullable Path output;

  @Option(names = "--show-patient-data", description = "Leaves patient details unmasked.")
  private boolean showPatientData;

  /** Refuses wrong options now, and not after a long run. */
  RuleCounts begin(List<Path> inputs, String... ruleSets) {
    form();
    if (output != null) {
      Path file = output.toAbsolutePath().normalize();
      if (Files.isDirectory(file) || !Files.isDirectory(file.resolveSibling(""))) {
        throw new BadInputException(output + ": expected a file in a folder that exists");
      }
      if (inputs.stream().anyMatch(input -> input.toAbsolutePath().normalize().equals(file))) {
        throw new BadInputException(output + ": is an input, which the report would replace");
      }
    }
    return new RuleCounts(Rules.load(ConformanceCommand.kit(), ruleSets), showPatientData);
  }

  void say(String line) {
    spec.commandLine().getErr().println(line);
    spec.commandLine().getErr().flush();
  }

  /** Writes the report and gives the exit code. */
  int finish(RuleCounts ruleCounts, String subject, Optional<Readiness> readiness) {
    Report report =
        ruleCounts.report(
            subject, Clock.systemUTC().instant().truncatedTo(ChronoUnit.SECONDS), readiness);
    PrintWriter out = spec.commandLine().getOut();
    out.print((output == null ? form() : ReportFormat.TEXT).write(report));
    out.flush();
    report.unreadable().forEach(file -> say("alarmgate: " + file));
    if (output != null) {
      try {
        Files.writeString(output, form().write(report));
      } catch (IOException e) {
        throw new BadInputException(output + ": cannot be written (" + e + ")", e);
      }
    }
    if (!report.unreadable().isEmpty()) {
      return Exit.BAD_INPUT;
    }
    return report.passed() ? Exit.OK : Exit.CHECK_FAILED;
  }

  private ReportFormat form() {
    return new Value("--format", format).word(ReportFormat.class);
  }
}
