package org.alarmgate.cli;

import java.util.Map;

/**
 * The command's log: standard error, with the gateway's news and other libraries' warnings. It is
 * set here and not in a resource, which would also govern an application that embeds the jar.
 */
final class Logging {
  private static final Map<String, String> DEFAULTS =
      Map.of(
          "showDateTime", "true",
          "dateTimeFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSXXX",
          "showThreadName", "false",
          "showLogName", "false",
          "defaultLogLevel", "warn",
          "log.org.alarmgate", "info",
          // These print other libraries' exceptions, which may quote a message (S11). The gateway
          // reports each such failure itself.
          "log.org.apache.camel.processor.errorhandler", "off",
          "log.org.apache.camel.impl.engine.AbstractCamelContext", "off");

  private Logging() {}

  /** Call before the first logger is made. A property given in JAVA_OPTS wins. */
  static void configure() {
    DEFAULTS.forEach(
        (key, value) -> System.getProperties().putIfAbsent("org.slf4j.simpleLogger." + key, value));
  }
}
