package org.alarmgate.cli;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import org.alarmgate.alarm.TextFiles;

/** The folder that holds the shipped {@code routes/} and {@code models/}. */
final class Home {
  private Home() {}

  static Path resolve(String name) {
    return Path.of(System.getProperty("alarmgate.home", "")).toAbsolutePath().resolve(name);
  }

  /** For Kafka's broker, whose own libraries no gateway loads. */
  static String brokerClassPath() {
    Path listed = resolve("target/quick/broker-classpath");
    String own =
        Files.exists(listed)
            ? TextFiles.read(listed, 1 << 20).strip()
            : resolve("lib/broker") + File.separator + "*";
    return System.getProperty("java.class.path") + File.pathSeparator + own;
  }
}
