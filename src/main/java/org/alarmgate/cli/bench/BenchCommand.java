package org.alarmgate.cli.bench;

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
public final class BenchCommand {}
