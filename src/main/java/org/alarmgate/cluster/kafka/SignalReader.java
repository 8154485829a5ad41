package org.alarmgate.cluster.kafka;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.alarmgate.cluster.MessageBus;
import org.alarmgate.support.Failures;
import org.alarmgate.support.Threads;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the signal of the shards that the group has given this node, each from a time in the past.
 * A plain consumer, since camel-kafka cannot be handed its partitions.
 */
final class SignalReader implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SignalReader.class);
  private static final Duration POLL = Duration.ofMillis(50);
  private static final Duration TIMEOUT = Duration.ofSeconds(2);

  private final KafkaSetup setup;
  private final MessageBus.Listener member;
  private final LongSupplier since;
  private final Thread thread;
  private final Set<Integer> following = new HashSet<>();

  /** By shard that is being rebuilt, where its past ends. */
  private final Map<TopicPartition, Long> pastEnds = new HashMap<>();

  private volatile Set<Integer> wanted = Set.of();
  private volatile boolean closed;

  SignalReader(KafkaSetup setup, MessageBus.Listener member, LongSupplier since, Threads threads) {
    this.setup = setup;
    this.member = member;
    this.since = since;
    thread = threads.named("signal").newThread(this::run);
    thread.start();
  }

  void follow(Set<Integer> shards) {
    wanted = shards;
  }

  @Override
  public void close() {
    closed = true;
    try {
      thread.join(TIMEOUT.multipliedBy(3).toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void run() {
    while (!closed) {
      try {
        readAll(new KafkaConsumer<>(setup.signalReader()));
      } catch (RuntimeException e) {
        if (e instanceof KafkaException) {
          LOG.warn("Cannot read signal from Kafka: {}", e.getMessage());
        } else {
          LOG.error("Cannot read signal from Kafka", Failures.redacted(e));
        }
        LockSupport.parkNanos(TIMEOUT.toNanos());
      }
      member.forget(Set.copyOf(following));
      following.clear();
      pastEnds.clear();
    }
  }

  private void readAll(Consumer<String, byte[]> consumer) {
    try {
      while (!closed) {
        reassign(consumer, wanted);
        if (following.isEmpty()) {
          LockSupport.parkNanos(POLL.toNanos());
          continue;
        }
        for (ConsumerRecord<String, byte[]> record : consumer.poll(POLL)) {
          member.signal(record.partition(), record.timestamp(), record.value());
          pastEnds.computeIfPresent(
              partition(record.partition()),
              (partition, end) -> record.offset() + 1 < end ? end : rebuilt(partition));
        }
      }
    } finally {
      consumer.close(Duration.ZERO);
    }
  }

  private @Nullable Long rebuilt(TopicPartition partition) {
    member.rebuilt(partition.partition());
    return null;
  }

  private void reassign(Consumer<String, byte[]> consumer, Set<Integer> shards) {
    if (shards.equals(following)) {
      return;
    }
    List<TopicPartition> added =
        shards.stream().filter(shard -> !following.contains(shard)).map(this::partition).toList();
    long from = since.getAsLong();
    Map<TopicPartition, Long> ends;
    Map<TopicPartition, OffsetAndTimestamp> starts;
    try {
      ends = consumer.endOffsets(added, TIMEOUT);
      starts =
          consumer.offsetsForTimes(
              added.stream().collect(Collectors.toMap(partition -> partition, partition -> from)),
              TIMEOUT);
    } catch (org.apache.kafka.common.errors.TimeoutException triedAgainNextTime) {
      return;
    }
    member.forget(
        Stream.concat(following.stream(), shards.stream())
            .filter(shard -> following.contains(shard) != shards.contains(shard))
            .collect(Collectors.toSet()));
    consumer.assign(shards.stream().map(this::partition).toList());
    following.clear();
    following.addAll(shards);
    pastEnds.keySet().removeIf(partition -> !shards.contains(partition.partition()));
    ends.forEach(
        (partition, end) -> {
          OffsetAndTimestamp start = starts.get(partition);
          if (start == null || start.offset() >= end) {
            consumer.seek(partition, end);
            member.rebuilt(partition.partition());
          } else {
            consumer.seek(partition, start.offset());
            pastEnds.put(partition, end);
          }
        });
  }

  private TopicPartition partition(int shard) {
    return new TopicPartition(setup.topic(MessageBus.Topic.SIGNAL), shard);
  }
}
