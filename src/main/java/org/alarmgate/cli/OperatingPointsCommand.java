package org.alarmgate.cli;

import java.util.concurrent.Callable;
import org.alarmgate.training.Progress;
import org.alarmgate.training.Recipe;
import org.alarmgate.training.papers.OperatingPoints;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "operating-points",
    description = "Chooses thresholds by sensitivity, and measures them by cross-validation.")
final class OperatingPointsCommand implements Callable<Integer> {
  private static final int FOLDS = 10;

  @Spec private CommandSpec spec;
  @Mixin private TrainingOptions options;

  @Override
  public Integer call() {
    Recipe recipe = options.recipe();
    Progress progress = new TaskProgress(spec.commandLine().getErr());
    spec.commandLine()
        .getOut()
        .print(
            OperatingPoints.table(
                recipe, options.alarms(progress), FOLDS, options.seed(), progress));
    return Main.OK;
  }
}
