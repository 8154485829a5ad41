package org.alarmgate.cluster.kafka;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.cluster.MessageBus;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.utils.Utils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes a cluster's topics, and checks those that are there. */
final class KafkaTopics {
  private static final Logger LOG = LoggerFactory.getLogger(KafkaTopics.class);

  /** A node waits this long for Kafka before it forwards alarms unscored. */
  private static final long PATIENCE_MILLIS = 4000;

  private KafkaTopics() {}

  /** Throws {@link BadInputException} for what no retry can mend. */
  static void prepare(KafkaSetup setup) throws IOException, InterruptedException {
    Admin admin = connect(setup);
    try {
      Set<String> known = admin.listTopics().names().get();
      int brokers = admin.describeCluster().nodes().get().size();
      for (MessageBus.Topic topic : MessageBus.Topic.values()) {
        String name = setup.topic(topic);
        if (!known.contains(name) && create(admin, setup.newTopic(topic, brokers))) {
          continue;
        }
        int found = describe(admin, name).partitions().size();
        if (found != setup.partitions()) {
          throw new BadInputException(
              "kafka.partitions: is "
                  + setup.partitions()
                  + ", but the topic "
                  + name
                  + " has "
                  + found);
        }
      }
      mismatches(admin, setup).forEach(mismatch -> LOG.warn("Kafka: {}", mismatch));
    } catch (ExecutionException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      if (cause instanceof AuthenticationException
          || cause instanceof AuthorizationException
          || cause instanceof InvalidConfigurationException) {
        throw new BadInputException("kafka.brokers: refused us: " + cause.getMessage(), cause);
      }
      throw new IOException("Kafka: " + cause.getMessage(), cause);
    } finally {
      admin.close(Duration.ZERO);
    }
  }

  /** What would cost alarms their verdicts, though none would be lost. */
  static List<String> mismatches(Admin admin, KafkaSetup setup)
      throws ExecutionException, InterruptedException {
    List<String> found = new ArrayList<>();
    for (MessageBus.Topic topic : MessageBus.Topic.values()) {
      String name = setup.topic(topic);
      int copies =
          describe(admin, name).partitions().stream()
              .mapToInt(partition -> partition.replicas().size())
              .min()
              .orElse(0);
      if (copies < setup.replicas()) {
        found.add(
            "the topic "
                + name
                + " has "
                + copies
                + " of the "
                + setup.replicas()
                + " replicas in kafka.replicas");
      }
      number(admin, new ConfigResource(ConfigResource.Type.TOPIC, name), "max.message.bytes")
          .filter(bytes -> bytes < KafkaSetup.MAX_RECORD_BYTES)
          .ifPresent(
              bytes ->
                  found.add(
                      "the topic "
                          + name
                          + " has max.message.bytes "
                          + bytes
                          + "; a large message needs "
                          + KafkaSetup.MAX_RECORD_BYTES));
    }
    Collection<Node> brokers = admin.describeCluster().nodes().get();
    if (brokers.size() > 1) {
      number(
              admin,
              new ConfigResource(ConfigResource.Type.BROKER, brokers.iterator().next().idString()),
              "broker.session.timeout.ms")
          .filter(millis -> millis >= PATIENCE_MILLIS)
          .ifPresent(
              millis ->
                  found.add(
                      "broker.session.timeout.ms is "
                          + millis
                          + ", and alarms go unscored for at least that long when a broker dies"));
    }
    return found;
  }

  /** Empty also if we may not read it. */
  private static Optional<Long> number(Admin admin, ConfigResource resource, String key)
      throws InterruptedException {
    try {
      return Optional.ofNullable(admin.describeConfigs(List.of(resource)).all().get().get(resource))
          .map(config -> config.get(key))
          .map(ConfigEntry::value)
          .map(Long::valueOf);
    } catch (ExecutionException e) {
      return Optional.empty();
    }
  }

  private static Admin connect(KafkaSetup setup) throws IOException {
    try {
      return Admin.create(setup.admin());
    } catch (KafkaException e) {
      Throwable cause = e;
      while (cause instanceof KafkaException && cause.getCause() != null) {
        cause = cause.getCause();
      }
      String why = String.valueOf(cause.getMessage());
      if (!anyResolves(setup.brokers())) {
        throw new IOException("Kafka: no name in kafka.brokers resolves", e);
      }
      // The parser of a JAAS line quotes it, password and all.
      throw new BadInputException(
          "kafka.properties: "
              + (cause instanceof IllegalArgumentException
                  ? "sasl.jaas.config is missing or malformed"
                  : cause instanceof NoSuchFileException ? why + ": no such file" : why));
    }
  }

  private static boolean anyResolves(String brokers) {
    return Arrays.stream(brokers.split(","))
        .map(broker -> Utils.getHost(broker.strip()))
        .anyMatch(host -> host != null && !new InetSocketAddress(host, 0).isUnresolved());
  }

  /** False if another node was quicker. */
  private static boolean create(Admin admin, NewTopic topic)
      throws ExecutionException, InterruptedException {
    try {
      admin.createTopics(List.of(topic)).all().get();
      return true;
    } catch (ExecutionException e) {
      if (e.getCause() instanceof TopicExistsException) {
        return false;
      }
      throw e;
    }
  }

  /** The broker that is asked may not yet have heard of a topic that has just been made. */
  private static TopicDescription describe(Admin admin, String name)
      throws ExecutionException, InterruptedException {
    for (int tries = 1; ; tries++) {
      try {
        return requireNonNull(admin.describeTopics(List.of(name)).allTopicNames().get().get(name));
      } catch (ExecutionException e) {
        if (tries == 20 || !(e.getCause() instanceof UnknownTopicOrPartitionException)) {
          throw e;
        }
        TimeUnit.MILLISECONDS.sleep(100);
      }
    }
  }
}
