package org.alarmgate.cli.model;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.cli.common.Exit;
import org.alarmgate.cli.common.TaskProgress;
import org.alarmgate.input.Value;
import org.alarmgate.training.Progress;
import org.alarmgate.training.Training;
import org.alarmgate.training.ecg.EcgTraining;
import org.alarmgate.wfdb.RecordFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "train-ecg",
    description = "Trains a network that reads an ECG lead, for train --network.")
public final class TrainEcgCommand implements Callable<Integer> {
  private static final int MAX_STEPS = 1_000_000;

  @Spec private CommandSpec spec;

  @Option(
      names = "--ecg",
      required = true,
      paramLabel = "PATH",
      description = "Two-lead records with .atr files. May be repeated.")
  private List<Path> ecg;

  @Option(
      names = "--noise",
      required = true,
      paramLabel = "PATH",
      description = "Records of electrode noise alone. May be repeated.")
  private List<Path> noise;

  @Option(names = "--out", required = true, paramLabel = "FILE", description = "The ONNX file.")
  private Path out;

  @Option(names = "--steps", defaultValue = "16000", description = "Default: ${DEFAULT-VALUE}.")
  private int steps;

  @Option(
      names = "--width",
      defaultValue = "32",
      description = "Channels between the layers. Default: ${DEFAULT-VALUE}.")
  private String width;

  @Option(names = "--seed", defaultValue = "1", description = "Default: ${DEFAULT-VALUE}.")
  private long seed;

  @Override
  public Integer call() {
    if (steps < 1 || steps > MAX_STEPS) {
      throw new BadInputException("--steps: is " + steps + ", expected 1 to " + MAX_STEPS);
    }
    Progress progress = new TaskProgress(spec.commandLine().getErr());
    EcgTraining.Result result =
        EcgTraining.run(
            find(ecg),
            find(noise),
            new Value("--width", width).integer(4, 256),
            steps,
            seed,
            progress);
    Training.write(out, result.network().toOnnx());
    spec.commandLine()
        .getOut()
        .printf(
            Locale.ROOT,
            "Wrote %s; the loss fell from %.3f to %.3f%n",
            out,
            result.firstLoss(),
            result.lastLoss());
    return Exit.OK;
  }

  private static List<RecordFile> find(List<Path> paths) {
    return paths.stream().flatMap(path -> RecordFile.find(path).stream()).toList();
  }
}
