package org.alarmgate.cli;

import java.util.List;

/** The commands that play the part of a monitor or of another peer. */
final class WardCommands {
  static final List<Class<?>> ALL =
      List.of(DemoCommand.class, ReplayCommand.class, ConformanceCommand.class);

  private WardCommands() {}
}
