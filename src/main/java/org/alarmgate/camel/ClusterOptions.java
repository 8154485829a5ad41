package org.alarmgate.camel;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.Map;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.cluster.ClusterMembership;
import org.alarmgate.cluster.ClusterNode;
import org.alarmgate.cluster.DataFolder;
import org.alarmgate.cluster.kafka.KafkaBus;
import org.alarmgate.cluster.kafka.KafkaSetup;
import org.alarmgate.config.ClusterSettings;
import org.alarmgate.gateway.SingleNode;
import org.alarmgate.gateway.Topology;
import org.alarmgate.ledger.sql.PostgresLogin;
import org.alarmgate.support.Threads;

/** Reads the component's options that make its gateway a node of a cluster. */
final class ClusterOptions {
  /** A class of each optional dependency. */
  private static final Map<String, String> LIBRARIES =
      Map.of(
          "org.apache.camel:camel-kafka",
          "org.apache.camel.component.kafka.KafkaComponent",
          "org.postgresql:postgresql",
          "org.postgresql.Driver",
          "com.zaxxer:HikariCP",
          "com.zaxxer.hikari.HikariConfig");

  private ClusterOptions() {}

  /** Connects to nothing yet. */
  static Topology.Factory topology(AlarmgateComponent options, Path dataDir, Threads threads) {
    if (!ClusterSettings.isCluster(options.getKafkaBrokers(), options.getPostgresUrl())) {
      DataFolder.requireNoSpooledAlarms(dataDir);
      return SingleNode::new;
    }
    LIBRARIES.forEach(ClusterOptions::require);
    KafkaSetup setup =
        new KafkaSetup(
            options.getKafkaBrokers(),
            options.getKafkaTopic(),
            options.getKafkaPartitions(),
            options.getKafkaReplicas(),
            options.getKafkaProperties().isBlank()
                ? Map.of()
                : ClusterSettings.properties(Path.of(options.getKafkaProperties())));
    return ClusterNode.factory(
        new ClusterMembership(
            options.getClusterNode().isEmpty() ? hostName() : options.getClusterNode(),
            new PostgresLogin(
                options.getPostgresUrl(), options.getPostgresUser(), options.getPostgresPassword()),
            options.getKafkaPartitions(),
            new KafkaBus(options.getCamelContext(), setup, threads)));
  }

  private static String hostName() {
    try {
      return InetAddress.getLocalHost().getHostName();
    } catch (UnknownHostException e) {
      throw new BadInputException(
          "cluster.node: this machine has no name that resolves, so give one", e);
    }
  }

  private static void require(String library, String className) {
    try {
      var unused = Class.forName(className, false, ClusterOptions.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new BadInputException(
          "a cluster needs " + library + " on the class path; see docs/camel.md", e);
    }
  }
}
