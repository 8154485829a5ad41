package org.alarmgate.camel;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.cluster.ClusterMembership;
import org.alarmgate.cluster.ClusterNode;
import org.alarmgate.cluster.DataFolder;
import org.alarmgate.cluster.kafka.KafkaBus;
import org.alarmgate.cluster.kafka.KafkaSetup;
import org.alarmgate.config.ClusterSettings;
import org.alarmgate.config.Setting;
import org.alarmgate.gateway.SingleNode;
import org.alarmgate.gateway.Topology;
import org.alarmgate.ledger.sql.PostgresLogin;
import org.apache.camel.CamelContext;

/** The component's options that make its gateway a node of a cluster. */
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

  String node = "";
  String brokers = "";
  String topic = Setting.KAFKA_TOPIC.fallback();
  int partitions = Setting.partitions(Setting.KAFKA_PARTITIONS.byDefault());
  int replicas = Setting.replicas(Setting.KAFKA_REPLICAS.byDefault());
  Optional<Path> properties = Optional.empty();
  String url = "";
  String user = "";
  String password = "";

  /** Connects to nothing yet. */
  Topology.Factory topology(CamelContext context, Path dataDir) {
    if (!ClusterSettings.isCluster(brokers, url)) {
      DataFolder.requireNoSpooledAlarms(dataDir);
      return SingleNode::new;
    }
    LIBRARIES.forEach(ClusterOptions::require);
    String name = node.isEmpty() ? hostName() : node;
    KafkaSetup setup =
        new KafkaSetup(
            brokers,
            topic,
            partitions,
            replicas,
            properties.map(ClusterSettings::properties).orElse(Map.of()));
    return ClusterNode.factory(
        new ClusterMembership(
            name,
            new PostgresLogin(url, user, password),
            partitions,
            new KafkaBus(context, setup)));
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
