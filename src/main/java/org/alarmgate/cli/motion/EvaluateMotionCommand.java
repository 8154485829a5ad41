package org.alarmgate.cli.motion;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.alarmgate.alarm.Motion;
import org.alarmgate.cli.common.Exit;
import org.alarmgate.motion.Confusion;
import org.alarmgate.motion.LabelFile;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code alarmgate evaluate motion}. */
@Command(
    name = "motion",
    description = "Scores a camera's red, orange and green against those that people gave.")
public final class EvaluateMotionCommand implements Callable<Integer> {
  private static final String ROW = "%-7s %7s %14s %14s %6s %6s %6s %6s %11s%n";

  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "FILE",
      description = "CSV with the columns automated and manual, and count if a row is many alarms.")
  private Path file;

  /** picocli would demand the options that {@code evaluate} requires of this command too. */
  public static void attach(CommandLine main, String... args) {
    CommandSpec evaluate =
        Objects.requireNonNull(main.getSubcommands().get("evaluate")).getCommandSpec();
    evaluate.addSubcommand("motion", new CommandLine(new EvaluateMotionCommand()));
    if (args.length > 1 && args[0].equals("evaluate") && args[1].equals("motion")) {
      List.copyOf(evaluate.requiredArgs()).forEach(evaluate::remove);
    }
  }

  @Override
  public Integer call() {
    List<Confusion.Cell> cells = LabelFile.read(file);
    PrintWriter out = spec.commandLine().getOut();
    out.printf(
        ROW,
        "class",
        "alarms",
        "sensitivity %",
        "specificity %",
        "PPV %",
        "NPV %",
        "F1",
        "MCC",
        "odds ratio");
    for (Motion motion : Motion.values()) {
      Confusion confusion = Confusion.of(motion, cells);
      out.printf(
          ROW,
          motion,
          confusion.truePositives() + confusion.falseNegatives(),
          number(100 * confusion.sensitivity(), 1),
          number(100 * confusion.specificity(), 1),
          number(100 * confusion.positivePredictiveValue(), 1),
          number(100 * confusion.negativePredictiveValue(), 1),
          number(confusion.f1(), 3),
          number(confusion.matthewsCorrelation(), 3),
          number(confusion.oddsRatio(), 2));
    }
    return Exit.OK;
  }

  private static String number(double value, int decimals) {
    return Double.isNaN(value) ? "n.a." : String.format(Locale.ROOT, "%." + decimals + "f", value);
  }
}
