package org.alarmgate.cli.model;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.alarmgate.cli.common.Exit;
import org.alarmgate.cli.common.TaskProgress;
import org.alarmgate.training.Progress;
import org.alarmgate.training.ecg.QrsAccuracy;
import org.alarmgate.wfdb.RecordFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "evaluate-qrs",
    description = "Measures QRS detection against the beat annotations of WFDB records.")
public final class EvaluateQrsCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(
      names = "--data",
      required = true,
      paramLabel = "PATH",
      description = "ECG records with .atr files, such as the MIT-BIH Arrhythmia Database.")
  private Path data;

  @Override
  public Integer call() {
    Progress progress = new TaskProgress(spec.commandLine().getErr());
    List<QrsAccuracy> rows =
        new ArrayList<>(progress.map("records", RecordFile.find(data), QrsAccuracy::of));
    rows.add(QrsAccuracy.total(rows));
    PrintWriter out = spec.commandLine().getOut();
    out.println("record    found  missed  extra  sensitivity %  predictivity %");
    for (QrsAccuracy row : rows) {
      out.printf(
          Locale.ROOT,
          "%-8s %6d %7d %6d %14.2f %15.2f%n",
          row.record(),
          row.found(),
          row.missed(),
          row.extra(),
          100 * row.sensitivity(),
          100 * row.predictivity());
    }
    return Exit.OK;
  }
}
