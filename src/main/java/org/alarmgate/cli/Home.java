package org.alarmgate.cli;

import java.nio.file.Path;

/** The folder that holds the shipped {@code routes/} and {@code models/}. */
final class Home {
  private Home() {}

  static Path resolve(String name) {
    return Path.of(System.getProperty("alarmgate.home", "")).toAbsolutePath().resolve(name);
  }
}
