package org.alarmgate.server;

import java.io.File;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import org.alarmgate.alarm.TextFiles;
import org.alarmgate.server.local.JavaCommand;

/** The folder that holds the shipped {@code routes/} and {@code models/}. */
public final class Home {
  private static final String PROPERTY = "alarmgate.home";

  private Home() {}

  public static Path resolve(String name) {
    return folder().toAbsolutePath().resolve(name);
  }

  /** For Kafka's broker, whose own libraries no gateway loads. */
  public static String brokerClassPath() {
    Path listed = resolve("target/quick/broker-classpath");
    String own =
        Files.exists(listed)
            ? TextFiles.read(listed, 1 << 20).strip()
            : resolve("lib/broker") + File.separator + "*";
    return JavaCommand.ownClassPath() + File.pathSeparator + own;
  }

  /** As {@code bin/alarmgate} names it, or above this jar's {@code lib/}, or the working folder. */
  private static Path folder() {
    String named = System.getProperty(PROPERTY, "");
    if (!named.isEmpty()) {
      return Path.of(named);
    }
    Path code =
        Path.of(
            URI.create(Home.class.getProtectionDomain().getCodeSource().getLocation().toString()));
    return Files.isRegularFile(code) ? code.resolveSibling("..").normalize() : Path.of("");
  }
}
