package org.alarmgate.cli.gateway;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.cli.common.Configuration;
import org.alarmgate.cli.common.Exit;
import org.alarmgate.cli.common.StopSignal;
import org.alarmgate.config.Setting;
import org.alarmgate.config.Settings;
import org.alarmgate.input.Value;
import org.alarmgate.server.Home;
import org.alarmgate.server.local.LocalCluster;
import org.alarmgate.server.local.LocalNode;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code alarmgate local-cluster}, which is {@code bin/local-cluster}. */
@Command(
    name = "local-cluster",
    description =
        "Runs Kafka, PostgreSQL and three nodes on loopback until it is stopped, and keeps nothing.")
public final class LocalClusterCommand implements Callable<Integer> {
  /** Five Java processes start at once, perhaps on a laptop. */
  private static final List<String> QUICK_START =
      List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xms256m");

  @Spec private CommandSpec spec;
  @Mixin private Configuration configuration;

  @Option(
      names = "--nurse-call",
      paramLabel = "URL",
      description = "As the setting nurse-call.url; it must take a connection from each node.")
  private @Nullable String nurseCall;

  @Override
  public Integer call() throws IOException {
    Settings checked = configuration.settings();
    Map<String, String> settings = new HashMap<>(configuration.overrides());
    if (nurseCall != null) {
      settings.put(Setting.NURSE_CALL_URL.key(), nurseCall);
      Setting.NURSE_CALL_URL.check(new Value("--nurse-call", nurseCall));
    }
    Optional<String> token =
        checked.has(Setting.API_TOKEN)
            ? Optional.empty()
            : Optional.of(UUID.randomUUID().toString());
    token.ifPresent(made -> settings.put(Setting.API_TOKEN.key(), made));
    try (StopSignal stop = new StopSignal();
        LocalCluster cluster =
            new LocalCluster(
                new LocalCluster.Options(
                    configuration.folder(), settings, QUICK_START, Home.brokerClassPath()))) {
      stop.runUntilRaised(() -> run(cluster, token));
      spec.commandLine().getErr().println("Stopping");
    }
    return Exit.OK;
  }

  private void run(LocalCluster cluster, Optional<String> token) throws InterruptedException {
    PrintWriter err = spec.commandLine().getErr();
    try {
      cluster.start(err::println);
    } catch (IOException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
    int number = 0;
    for (LocalNode node : cluster.nodes()) {
      String name = "node " + ++number;
      spec.commandLine()
          .getOut()
          .println(name + " pid " + node.process().pid() + " mllp " + node.mllpPort());
      err.println(
          "Console of "
              + name
              + ": "
              + node.url()
              + token.map(made -> "#token=" + made).orElse(""));
      var unused = node.process().onExit().thenRun(() -> err.println(name + " has ended"));
    }
    new CountDownLatch(1).await();
  }
}
