package org.alarmgate.cluster.kafka;

import java.time.Duration;
import java.util.Map;
import java.util.Properties;
import org.alarmgate.alarm.Words;
import org.alarmgate.cluster.MessageBus;
import org.alarmgate.input.Value;
import org.alarmgate.signal.Evidence;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/**
 * The topics of a cluster, and the properties of each client.
 *
 * @param name of the consumer group, and the stem of the topics' names
 * @param site the site's own properties, such as for TLS and SASL; they cannot undo those that
 *     safety rests on
 */
public record KafkaSetup(
    String brokers, String name, int partitions, int replicas, Map<String, String> site) {
  /** The largest frame, with its samples decoded beside it. */
  static final int MAX_RECORD_BYTES = 64 << 20;

  private static final Duration SIGNAL_LIFE = Evidence.HISTORY.multipliedBy(2);
  private static final Duration ALARM_LIFE = Duration.ofDays(1);

  String topic(MessageBus.Topic topic) {
    return name + "." + Words.of(topic);
  }

  /** A topic with as many replicas as are asked for, or as there are brokers. */
  NewTopic newTopic(MessageBus.Topic topic, int brokerCount) {
    int copies = Math.min(replicas, brokerCount);
    long life = (topic == MessageBus.Topic.ALARMS ? ALARM_LIFE : SIGNAL_LIFE).toMillis();
    return new NewTopic(topic(topic), partitions, (short) copies)
        .configs(
            Map.of(
                "retention.ms", Long.toString(life),
                "segment.ms", Long.toString(life / 2),
                "cleanup.policy", "delete",
                "message.timestamp.type", "CreateTime",
                "min.insync.replicas", Integer.toString(copies / 2 + (copies == 2 ? 0 : 1)),
                "max.message.bytes", Integer.toString(MAX_RECORD_BYTES)));
  }

  Properties admin() {
    return client(Map.of("default.api.timeout.ms", 8000, "request.timeout.ms", 8000), Map.of());
  }

  Properties producer(MessageBus.Topic topic) {
    return client(
        Map.of(
            "linger.ms",
            topic == MessageBus.Topic.ALARMS ? 0 : 5,
            "batch.size",
            64 << 10,
            "request.timeout.ms",
            3000,
            // The producer refuses to start unless this covers a site's own request timeout and
            // linger.
            "delivery.timeout.ms",
            siteMillis("request.timeout.ms", 3000) + siteMillis("linger.ms", 0) + 2000),
        Map.of(
            "acks",
            "all",
            "enable.idempotence",
            true,
            "max.block.ms",
            0,
            "max.request.size",
            MAX_RECORD_BYTES,
            "buffer.memory",
            MAX_RECORD_BYTES,
            "key.serializer",
            StringSerializer.class,
            "value.serializer",
            ByteArraySerializer.class));
  }

  /** The session is the shortest that a broker allows by default, and most of a failover's time. */
  Properties member() {
    return consumer(
        Map.of(
            "session.timeout.ms",
            6000,
            "heartbeat.interval.ms",
            300,
            "max.poll.interval.ms",
            10_000,
            "request.timeout.ms",
            15_000),
        Map.of(
            "group.id",
            name,
            "partition.assignment.strategy",
            CooperativeStickyAssignor.class.getName()));
  }

  Properties signalReader() {
    return consumer(Map.of("max.poll.records", 2000, "request.timeout.ms", 10_000), Map.of());
  }

  /** The site's properties may be secret. */
  @Override
  public String toString() {
    return "KafkaSetup";
  }

  private int siteMillis(String key, int fallback) {
    return site.containsKey(key)
        ? new Value("kafka.properties: " + key, site.get(key).strip()).integer(0, 86_400_000)
        : fallback;
  }

  private Properties consumer(Map<String, Object> defaults, Map<String, Object> fixed) {
    Properties all = client(defaults, fixed);
    // A new partition's first fetch waits for the one under way.
    all.putIfAbsent("fetch.max.wait.ms", 100);
    all.putAll(
        Map.of(
            "enable.auto.commit",
            false,
            "auto.offset.reset",
            "earliest",
            "allow.auto.create.topics",
            false,
            "key.deserializer",
            StringDeserializer.class,
            "value.deserializer",
            ByteArrayDeserializer.class));
    return all;
  }

  private Properties client(Map<String, Object> defaults, Map<String, Object> fixed) {
    Properties all = new Properties();
    all.putAll(
        Map.of(
            "reconnect.backoff.max.ms",
            500,
            "retry.backoff.max.ms",
            500,
            "enable.metrics.push",
            false));
    all.putAll(defaults);
    all.putAll(site);
    all.putAll(fixed);
    all.put("bootstrap.servers", brokers);
    return all;
  }
}
