package org.alarmgate.cli;

import java.util.List;

/** The commands that play a monitor's part. */
final class WardCommands {
  static final List<Class<?>> ALL = List.of(DemoCommand.class, ReplayCommand.class);

  private WardCommands() {}
}
