package org.alarmgate.cli;

import picocli.CommandLine.Command;

/** {@code alarmgate bench}. */
@Command(
    name = "bench",
    description = "Measures what this machine can handle.",
    subcommands = {
      BenchGatewayCommand.class,
      BenchClusterCommand.class,
      BenchCameraCommand.class,
      BenchConsoleCommand.class
    })
final class BenchCommand {}
