package org.alarmgate.cli.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.bench.ClusterBench;
import org.alarmgate.bench.Patients;
import org.alarmgate.cli.common.Exit;
import org.alarmgate.cli.common.StopSignal;
import org.alarmgate.input.Value;
import org.alarmgate.server.Home;
import org.alarmgate.server.local.LocalCluster;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code alarmgate bench cluster}. */
@Command(
    name = "cluster",
    description = "Measures a local three-node cluster: its costs, its latency, and its failover.")
final class BenchClusterCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Mixin private BenchRecords records;

  @Option(
      names = "--beds",
      defaultValue = "1000",
      paramLabel = "N",
      description =
          "Of the ward; a bed takes 1 MB of disk and 2 of memory (default: ${DEFAULT-VALUE}).")
  private String beds;

  @Option(
      names = "--duration",
      defaultValue = "60s",
      paramLabel = "TIME",
      description = "Of each measurement (default: ${DEFAULT-VALUE}).")
  private String duration;

  @Option(
      names = "--kills",
      defaultValue = "6",
      paramLabel = "N",
      description = "How many times a node is killed (default: ${DEFAULT-VALUE}).")
  private String kills;

  @Override
  public Integer call() {
    int size = new Value("--beds", beds).integer(100, 20_000);
    Duration time =
        new Value("--duration", duration).duration(Duration.ofSeconds(1), Duration.ofMinutes(2));
    int deaths = new Value("--kills", kills).integer(0, 100);
    PrintWriter out = spec.commandLine().getOut();
    Patients patients = records.load(out);
    AtomicBoolean finished = new AtomicBoolean();
    // So that Ctrl-C leaves no gigabytes of signal behind.
    try (StopSignal stop = new StopSignal()) {
      stop.runUntilRaised(
          () -> {
            run(patients, size, time, deaths);
            finished.set(true);
          });
    }
    return finished.get() ? Exit.OK : Exit.CHECK_FAILED;
  }

  private void run(Patients patients, int size, Duration time, int deaths)
      throws InterruptedException {
    try {
      // Beds fall silent between the stages, which is no fault here.
      ClusterBench.run(
          nurseCall ->
              new LocalCluster.Options(
                  Home.resolve("routes"),
                  Map.of("nurse-call.url", nurseCall, "watch.feed", "0"),
                  ManagementFactory.getRuntimeMXBean().getInputArguments(),
                  Home.brokerClassPath()),
          patients,
          size,
          time,
          deaths,
          spec.commandLine().getOut(),
          spec.commandLine().getErr()::println);
    } catch (IOException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }
}
