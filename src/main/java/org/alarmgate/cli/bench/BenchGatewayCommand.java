package org.alarmgate.cli.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Set;
import java.util.concurrent.Callable;
import org.alarmgate.alarm.Words;
import org.alarmgate.bench.BenchServer;
import org.alarmgate.bench.IntakeBench;
import org.alarmgate.bench.Patients;
import org.alarmgate.bench.ScoringBench;
import org.alarmgate.bench.ServerProcess;
import org.alarmgate.bench.StepsBench;
import org.alarmgate.bench.WardBench;
import org.alarmgate.cli.common.Exit;
import org.alarmgate.config.Setting;
import org.alarmgate.input.Value;
import org.alarmgate.model.OnnxScorer;
import org.alarmgate.policy.Mode;
import org.alarmgate.server.Home;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code alarmgate bench gateway}. */
@Command(
    name = "gateway",
    description = "Measures intake, scoring, latency and memory, with load to loopback only.")
final class BenchGatewayCommand implements Callable<Integer> {
  enum Part {
    INTAKE,
    STEPS,
    SCORING,
    WARD;

    @Override
    public String toString() {
      return Words.of(this);
    }
  }

  @Spec private CommandSpec spec;

  @Mixin private BenchRecords records;

  @Option(
      names = "--only",
      paramLabel = "PART",
      description = "intake, steps, scoring or ward (default: all).")
  private @Nullable String only;

  @Option(
      names = "--beds",
      defaultValue = "2000",
      paramLabel = "N",
      description = "The largest ward; a bed takes 1 MB (default: ${DEFAULT-VALUE}).")
  private String beds;

  @Option(
      names = "--duration",
      defaultValue = "30s",
      paramLabel = "TIME",
      description = "Of each measurement (default: ${DEFAULT-VALUE}).")
  private String duration;

  @Option(
      names = "--soak",
      defaultValue = "0",
      paramLabel = "TIME",
      description = "How long the largest ward then goes on, such as 20m.")
  private String soak;

  @Option(names = "--shadow", description = "Runs the gateway in shadow mode, not annotate.")
  private boolean shadow;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Set<Part> parts =
        only == null
            ? EnumSet.allOf(Part.class)
            : EnumSet.of(new Value("--only", only).word(Part.class));
    int size = new Value("--beds", beds).integer(1, 20_000);
    Duration time =
        new Value("--duration", duration).duration(Duration.ofSeconds(1), Duration.ofMinutes(30));
    Duration soaking = new Value("--soak", soak).duration(Duration.ZERO, Duration.ofHours(24));
    ServerProcess.Launcher launcher =
        (kind, nurseCall) ->
            BenchServer.command(kind, nurseCall, shadow ? Mode.SHADOW : Mode.ANNOTATE);
    PrintWriter out = spec.commandLine().getOut();
    Patients patients = records.load(out);
    if (parts.contains(Part.SCORING)) {
      try (OnnxScorer model = OnnxScorer.load(Home.resolve(Setting.MODEL.fallback()))) {
        ScoringBench.run(model, patients, out);
      }
    }
    if (parts.contains(Part.INTAKE)) {
      IntakeBench.run(launcher, patients, time.dividedBy(2), out);
    }
    if (parts.contains(Part.STEPS)) {
      StepsBench.run(launcher, patients, time.dividedBy(2), out);
    }
    if (parts.contains(Part.WARD)) {
      WardBench.run(launcher, patients, size, time, soaking, out);
    }
    return Exit.OK;
  }
}
