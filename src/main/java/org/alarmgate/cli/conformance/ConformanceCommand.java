package org.alarmgate.cli.conformance;

import java.nio.file.Path;
import org.alarmgate.server.Home;
import picocli.CommandLine.Command;

/** {@code alarmgate conformance}. */
@Command(
    name = "conformance",
    description = "Tests a monitor, a nurse call system or a gateway, and says what to fix.",
    subcommands = {
      ConformanceCheckCommand.class,
      ConformanceListenCommand.class,
      ConformanceDriveCommand.class,
      ConformanceGatewayCommand.class,
      ConformancePackageCommand.class,
    })
public final class ConformanceCommand {
  /** The folder of rules, scenarios and profiles. */
  static Path kit() {
    return Home.resolve("conformance");
  }
}
