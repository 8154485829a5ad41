package org.alarmgate.config;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.TextFiles;

/** The checks of a cluster's settings that span more than one value. */
public final class ClusterSettings {
  private static final int MAX_BYTES = 1 << 20;

  private ClusterSettings() {}

  /** Checks them, and connects to nothing. */
  public static boolean isCluster(Settings settings) {
    if (settings.has(Setting.KAFKA_PROPERTIES)) {
      var unused = properties(Path.of(settings.get(Setting.KAFKA_PROPERTIES).text()));
    }
    return isCluster(
        settings.get(Setting.KAFKA_BROKERS).text(), settings.get(Setting.POSTGRES_URL).text());
  }

  public static boolean isCluster(String brokers, String url) {
    if (brokers.isEmpty() != url.isEmpty()) {
      throw new BadInputException(
          (url.isEmpty()
                  ? "kafka.brokers is set and postgres.url is not"
                  : "postgres.url is set and kafka.brokers is not")
              + "; a cluster needs both, and a single gateway neither");
    }
    return !url.isEmpty();
  }

  /** A Kafka client's properties file. Its values may be secret, and are never quoted. */
  public static Map<String, String> properties(Path file) {
    Properties read = new Properties();
    try {
      read.load(new StringReader(TextFiles.read(file, MAX_BYTES)));
    } catch (IOException | IllegalArgumentException e) {
      throw new BadInputException(
          file + ": has a backslash and u with no four hex digits; write a backslash twice", e);
    }
    return read.stringPropertyNames().stream()
        .collect(
            Collectors.toMap(
                key -> key.toLowerCase(Locale.ROOT),
                key -> read.getProperty(key).strip(),
                (first, second) -> {
                  throw new BadInputException(file + ": a key is given twice, in different case");
                }));
  }
}
