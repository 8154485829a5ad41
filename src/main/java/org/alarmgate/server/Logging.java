package org.alarmgate.server;

import java.util.Map;

/**
 * The command's log: standard error, with the gateway's news and other libraries' warnings. It is
 * set here and not in a resource, which would also govern an application that embeds the jar.
 */
public final class Logging {
  private static final Map<String, String> DEFAULTS =
      Map.ofEntries(
          Map.entry("showDateTime", "true"),
          Map.entry("dateTimeFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSXXX"),
          Map.entry("showThreadName", "false"),
          Map.entry("showLogName", "false"),
          Map.entry("defaultLogLevel", "warn"),
          Map.entry("log.org.alarmgate", "info"),
          // These print other libraries' exceptions, which may quote a message (S11). The gateway
          // reports each such failure itself.
          Map.entry("log.org.apache.camel.processor.errorhandler", "off"),
          Map.entry("log.org.apache.camel.impl.engine.AbstractCamelContext", "off"),
          // These warn of each try while a server is down.
          Map.entry("log.org.apache.kafka", "error"),
          Map.entry("log.org.apache.camel.component.kafka", "error"),
          Map.entry("log.com.zaxxer.hikari", "error"),
          // A refused commit is how a node learns that its shards have moved.
          Map.entry("log.org.apache.kafka.clients.consumer.internals.ConsumerCoordinator", "off"));

  private Logging() {}

  /** Call before the first logger is made. A property given in JAVA_OPTS wins. */
  public static void configure() {
    DEFAULTS.forEach(
        (key, value) -> System.getProperties().putIfAbsent("org.slf4j.simpleLogger." + key, value));
  }
}
