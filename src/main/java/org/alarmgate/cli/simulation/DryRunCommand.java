package org.alarmgate.cli.simulation;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Callable;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.cli.common.Exit;
import org.alarmgate.server.Home;
import org.alarmgate.server.StandaloneGateway;
import org.alarmgate.server.playback.DryRun;
import org.alarmgate.server.playback.DryRunResult;
import org.alarmgate.server.playback.DryRunResult.AlarmResult;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code alarmgate dry-run}. */
@Command(
    name = "dry-run",
    description = {
      "Runs a capture through a configuration's dialects, model, policy and routes, and sends nothing.",
      "Given two configurations, it shows only the differences."
    },
    footer =
        "Exit 1: the two differ; or, with one, a message cannot be read, a route fails, or an alarm would reach no pager. Exit 2: unusable input.")
public final class DryRunCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "CAPTURE",
      description = "Capture files, HL7 or FHIR files, or folders of them.")
  private List<Path> paths;

  @Option(
      names = "--config",
      paramLabel = "DIR",
      arity = "1",
      description =
          "The folder of settings, policy and routes (default: the shipped routes/). Give it twice to compare.")
  private List<Path> folders = new ArrayList<>();

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Overrides a setting, in both configurations; may be repeated.")
  private Map<String, String> overrides = new LinkedHashMap<>();

  @Override
  public Integer call() throws IOException {
    if (folders.size() > 2) {
      throw new BadInputException("--config: expected one or two, found " + folders.size());
    }
    DryRunResult first = run(folders.isEmpty() ? Home.resolve("routes") : folders.get(0));
    return (folders.size() == 2 ? compare(first, run(folders.get(1))) : show(first))
        ? Exit.OK
        : Exit.CHECK_FAILED;
  }

  private DryRunResult run(Path folder) throws IOException {
    return DryRun.run(
        paths, folder, StandaloneGateway.settings(folder, System.getenv(), overrides));
  }

  private boolean show(DryRunResult result) {
    result.alarms().values().forEach(alarm -> print(alarm.title(), alarm.lines()));
    result
        .unmapped()
        .forEach(seen -> println("unmapped " + seen.term().what() + ": " + seen.term().code()));
    result.problems().forEach(problem -> println("problem: " + problem));
    long lost = result.alarms().values().stream().filter(AlarmResult::isLost).count();
    println(
        "Messages: %s. Alarms: %s. With no pager: %s. Problems: %s."
            .formatted(result.messages(), result.alarms().size(), lost, result.problems().size()));
    return lost == 0 && result.problems().isEmpty();
  }

  private boolean compare(DryRunResult before, DryRunResult after) {
    Map<UUID, AlarmResult> all = new LinkedHashMap<>(before.alarms());
    after.alarms().forEach(all::putIfAbsent);
    int changed = 0;
    for (Map.Entry<UUID, AlarmResult> alarm : all.entrySet()) {
      List<String> lines =
          DryRunResult.differences(
              Optional.ofNullable(before.alarms().get(alarm.getKey())),
              Optional.ofNullable(after.alarms().get(alarm.getKey())));
      if (!lines.isEmpty()) {
        changed++;
        print(alarm.getValue().title(), lines);
      }
    }
    Set<String> old = new LinkedHashSet<>(before.problems());
    Set<String> now = new LinkedHashSet<>(after.problems());
    old.stream()
        .filter(problem -> !now.contains(problem))
        .forEach(problem -> println("- problem: " + problem));
    now.stream()
        .filter(problem -> !old.contains(problem))
        .forEach(problem -> println("+ problem: " + problem));
    println(
        "Alarms that differ between %s (-) and %s (+): %s of %s."
            .formatted(folders.get(0), folders.get(1), changed, all.size()));
    return changed == 0 && old.equals(now);
  }

  private void print(String title, List<String> lines) {
    println(title);
    lines.forEach(line -> println("  " + line));
    println("");
  }

  /** A monitor's text must not steer the terminal. */
  private void println(String line) {
    spec.commandLine().getOut().println(line.replaceAll("\\p{Cc}", "?"));
  }
}
