package org.alarmgate.cli.model;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.cli.common.Exit;
import org.alarmgate.cli.common.TaskProgress;
import org.alarmgate.model.Manifest;
import org.alarmgate.training.Progress;
import org.alarmgate.training.Recipe;
import org.alarmgate.training.Training;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "train",
    description = "Trains a model on labelled records, and checks its export to ONNX.")
public final class TrainCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private TrainingOptions options;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the ONNX files and manifest.json; its name is the model's.")
  private Path out;

  @Override
  public Integer call() {
    Recipe recipe = options.recipe();
    if (Files.exists(out) && !Files.isDirectory(out)) {
      throw new BadInputException("--out: " + out + " is a file, expected a folder");
    }
    PrintWriter err = spec.commandLine().getErr();
    Progress progress = new TaskProgress(err);
    Training.Result result =
        Training.run(recipe, options.alarms(progress), options.seed(), out, progress);
    String difference = String.format(Locale.ROOT, "%.1e", result.exportError());
    if (!result.exportAgrees()) {
      err.println(
          "alarmgate: nothing written: ONNX Runtime and the trainer differ by " + difference);
      return Exit.CHECK_FAILED;
    }
    Manifest manifest = result.manifest();
    PrintWriter report = spec.commandLine().getOut();
    report.println("Wrote " + manifest.name() + "/" + manifest.version() + " to " + out);
    report.println("Judges: " + manifest.kinds());
    report.println("Safe threshold: " + manifest.thresholds().safe());
    report.println("Challenge threshold: " + manifest.thresholds().challenge());
    report.println("ONNX Runtime and the trainer agree within " + difference);
    return Exit.OK;
  }
}
