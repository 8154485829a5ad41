package org.alarmgate.cli;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.alarmgate.cli.bench.Baselines;
import org.alarmgate.cli.bench.Server;
import org.alarmgate.policy.Mode;

/** The process in which {@code bench gateway} runs a server. Not a command. */
final class BenchServer {
  private BenchServer() {}

  /** With this process's own Java, class path and options. */
  static List<String> command(String kind, String nurseCall, Mode mode) {
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(
        List.of(
            "-Dorg.slf4j.simpleLogger.log.org.alarmgate=warn",
            "-cp",
            System.getProperty("java.class.path"),
            BenchServer.class.getName(),
            kind,
            nurseCall,
            mode.toString()));
    return command;
  }

  public static void main(String[] args) throws Exception {
    Logging.configure();
    if (args[0].equals("gateway")) {
      // Beds fall silent between the stages, which is no fault here.
      try (ScratchGateway gateway =
          new ScratchGateway(
              Map.of("nurse-call.url", args[1], "mode", args[2], "watch.feed", "0"))) {
        Server.serve(gateway.port());
      }
    } else {
      int port = ScratchGateway.freePort();
      if (args[0].equals("stock")) {
        Baselines.stock(port);
      } else {
        Baselines.bare(port);
      }
      Server.serve(port);
    }
    System.exit(Main.OK);
  }
}
