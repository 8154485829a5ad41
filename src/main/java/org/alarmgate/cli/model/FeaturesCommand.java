package org.alarmgate.cli.model;

import java.io.PrintWriter;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.alarmgate.cli.common.Csv;
import org.alarmgate.cli.common.Exit;
import org.alarmgate.cli.common.TaskProgress;
import org.alarmgate.features.FeatureSet;
import org.alarmgate.features.SignalAnalysis;
import org.alarmgate.signal.EcgNetwork;
import org.alarmgate.training.LabelledAlarm;
import org.alarmgate.training.Progress;
import org.alarmgate.training.Recipe;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "features",
    description = "Prints the features of labelled records as CSV, to train a model elsewhere.")
public final class FeaturesCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private TrainingOptions options;

  @Override
  public Integer call() {
    Recipe recipe = options.recipe();
    FeatureSet set = recipe.features();
    PrintWriter err = spec.commandLine().getErr();
    Progress progress = new TaskProgress(err);
    List<Optional<String>> rows =
        progress.map(
            "features",
            options.alarms(progress),
            alarm -> row(set, recipe.network().network(), alarm, err));
    PrintWriter out = spec.commandLine().getOut();
    err.println("feature set: " + set.name() + ", version " + set.version());
    out.println(
        "record,true_alarm,"
            + set.names().stream().map(Csv::text).collect(Collectors.joining(",")));
    rows.forEach(row -> row.ifPresent(out::println));
    return Exit.OK;
  }

  private static Optional<String> row(
      FeatureSet set, EcgNetwork network, LabelledAlarm alarm, PrintWriter err) {
    SignalAnalysis findings = SignalAnalysis.of(alarm.kind(), alarm.signal().get(), network);
    Optional<String> obstacle = findings.unusable().or(() -> set.lacks(findings));
    if (obstacle.isPresent()) {
      err.println(alarm.name() + ": left out: " + obstacle.get());
      return Optional.empty();
    }
    StringJoiner row =
        new StringJoiner(",").add(Csv.text(alarm.name())).add(alarm.trueAlarm() ? "1" : "0");
    for (float value : set.extract(findings)) {
      row.add(Float.toString(value));
    }
    return Optional.of(row.toString());
  }
}
