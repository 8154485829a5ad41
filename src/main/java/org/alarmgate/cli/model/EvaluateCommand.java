package org.alarmgate.cli.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.cli.common.Exit;
import org.alarmgate.cli.common.TaskProgress;
import org.alarmgate.model.OnnxScorer;
import org.alarmgate.training.Condition;
import org.alarmgate.training.Evaluation;
import org.alarmgate.training.Progress;
import org.alarmgate.training.Training;
import org.alarmgate.training.papers.OperatingPoints;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "evaluate",
    description =
        "Measures a recipe by repeated, stratified, nested cross-validation, or a finished model"
            + " on a set of labelled records.")
public final class EvaluateCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private TrainingOptions options;

  @Option(
      names = "--model",
      paramLabel = "DIR",
      description = "A finished model to measure, in place of a recipe.")
  private @Nullable Path model;

  @Option(names = "--folds", defaultValue = "10", description = "Default: ${DEFAULT-VALUE}.")
  private int folds;

  @Option(names = "--repeats", defaultValue = "5", description = "Default: ${DEFAULT-VALUE}.")
  private int repeats;

  @Option(
      names = "--robustness",
      description =
          "Also with late stamps and lags, at other rates, with fewer channels, less history, and during a hold.")
  private boolean robustness;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Also writes an HTML report, with plots and strips of the missed alarms.")
  private @Nullable Path report;

  @Option(
      names = "--operating-points",
      description =
          "In place of the usual tables: thresholds chosen by sensitivity, from 90%% to 100%%, and what the recipe gives at each without the guard.")
  private boolean operatingPoints;

  @Override
  public Integer call() {
    if (model != null && options.namesRecipe()) {
      throw new BadInputException("--model and --recipe: expected one of them, not both");
    }
    requireWithin("--folds", folds, 2, 20);
    requireWithin("--repeats", repeats, 1, 100);
    if (report != null && Files.isDirectory(report)) {
      throw new BadInputException("--report: " + report + " is a folder, expected a file");
    }
    if (operatingPoints && (model != null || report != null || robustness)) {
      throw new BadInputException(
          "--operating-points: expected no --model, --report or --robustness with it");
    }
    Progress progress = new TaskProgress(spec.commandLine().getErr());
    if (operatingPoints) {
      String table =
          OperatingPoints.table(
              options.recipe(), options.alarms(progress), folds, options.seed(), progress);
      spec.commandLine().getOut().print(table);
      return Exit.OK;
    }
    Evaluation evaluation = evaluate(progress);
    spec.commandLine().getOut().print(evaluation.text());
    if (report != null) {
      Training.write(report, evaluation.html().getBytes(UTF_8));
    }
    return Exit.OK;
  }

  private Evaluation evaluate(Progress progress) {
    List<Condition> conditions = robustness ? List.of(Condition.values()) : List.of();
    if (model == null) {
      Evaluation.Plan plan = new Evaluation.Plan(folds, repeats, options.seed());
      return Evaluation.crossValidate(
          options.recipe(), options.alarms(progress), conditions, plan, progress);
    }
    try (OnnxScorer scorer = OnnxScorer.load(model)) {
      return Evaluation.ofModel(scorer, options.alarms(progress), conditions, progress);
    }
  }

  private static void requireWithin(String option, int value, int min, int max) {
    if (value < min || value > max) {
      throw new BadInputException(option + ": is " + value + ", expected " + min + " to " + max);
    }
  }
}
