package org.alarmgate.bench;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.alarmgate.policy.Mode;
import org.alarmgate.server.Logging;
import org.alarmgate.server.TemporaryGateway;
import org.alarmgate.server.local.JavaCommand;

/** The process in which {@code bench gateway} runs a server. Not a command. */
public final class BenchServer {
  private BenchServer() {}

  /** With this process's own Java, class path and options. */
  public static List<String> command(String kind, String nurseCall, Mode mode) {
    List<String> options =
        new ArrayList<>(ManagementFactory.getRuntimeMXBean().getInputArguments());
    options.add("-Dorg.slf4j.simpleLogger.log.org.alarmgate=warn");
    return JavaCommand.of(
        options,
        JavaCommand.ownClassPath(),
        BenchServer.class.getName(),
        List.of(kind, nurseCall, mode.toString()));
  }

  public static void main(String[] args) throws Exception {
    Logging.configure();
    if (args[0].equals("gateway")) {
      // Beds fall silent between the stages, which is no fault here.
      try (TemporaryGateway gateway =
          new TemporaryGateway(
              Map.of("nurse-call.url", args[1], "mode", args[2], "watch.feed", "0"))) {
        ServerProcess.serve(gateway.port());
      }
    } else {
      int port = TemporaryGateway.freePort();
      if (args[0].startsWith("stock")) {
        Baselines.stock(port, args[0].equals(StepsBench.SCORING));
      } else {
        Baselines.bare(port);
      }
      ServerProcess.serve(port);
    }
    System.exit(0);
  }
}
