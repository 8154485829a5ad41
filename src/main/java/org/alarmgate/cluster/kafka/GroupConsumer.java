package org.alarmgate.cluster.kafka;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.alarmgate.cluster.MessageBus;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.WakeupException;

/**
 * The consumer that camel-kafka polls for envelopes. It adds what Camel has no hook for: word of
 * rebalances, commits of what another thread has finished, and a limit on what is read ahead.
 */
final class GroupConsumer extends KafkaConsumer<String, byte[]> {
  private static final Duration COMMIT_PERIOD = Duration.ofSeconds(1);
  private static final Duration TIMEOUT = Duration.ofSeconds(1);
  private static final int MAX_AHEAD = 500;

  /** The first offset that is not in the ledger, and the first that has not been read. */
  private record Progress(long untaken, long unread) {}

  private final String topic;
  private final MessageBus.Listener member;
  private final SignalReader signals;
  private final Map<Integer, Progress> progress = new ConcurrentHashMap<>();
  private final Queue<CompletableFuture<Set<Integer>>> questions = new ConcurrentLinkedQueue<>();
  private long committedNanos = System.nanoTime();

  GroupConsumer(KafkaSetup setup, MessageBus.Listener member, SignalReader signals) {
    super(setup.member());
    this.topic = setup.topic(MessageBus.Topic.ALARMS);
    this.member = member;
    this.signals = signals;
  }

  /** Safe to call from any thread, as {@link #stored} is. */
  CompletableFuture<Set<Integer>> confirm() {
    CompletableFuture<Set<Integer>> answer = new CompletableFuture<>();
    questions.add(answer);
    return answer;
  }

  void stored(int shard, long offset) {
    progress.computeIfPresent(
        shard, (key, was) -> new Progress(Math.max(was.untaken(), offset + 1), was.unread()));
  }

  @Override
  public void subscribe(Collection<String> topics, ConsumerRebalanceListener camels) {
    super.subscribe(
        topics,
        new ConsumerRebalanceListener() {
          @Override
          public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
            member.assigned(shards(partitions));
            signals.follow(shards(assignment()));
          }

          @Override
          public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
            Set<Integer> gone = shards(partitions);
            member.revoked(gone);
            progress.keySet().removeAll(gone);
            signals.follow(
                shards(assignment().stream().filter(kept -> !partitions.contains(kept)).toList()));
          }
        });
  }

  @Override
  public ConsumerRecords<String, byte[]> poll(Duration timeout) {
    answer();
    if (System.nanoTime() - committedNanos > COMMIT_PERIOD.toNanos() && !progress.isEmpty()) {
      committedNanos = System.nanoTime();
      // If it fails, the next owner reads more envelopes whose receipts it then finds.
      commitAsync(offsets(progress.keySet()), (offsets, failure) -> {});
    }
    progress.forEach(
        (shard, at) -> {
          List<TopicPartition> partition = List.of(new TopicPartition(topic, shard));
          if (at.unread() - at.untaken() > MAX_AHEAD) {
            pause(partition);
          } else {
            resume(partition);
          }
        });
    ConsumerRecords<String, byte[]> records = super.poll(timeout);
    records.forEach(
        read ->
            progress.merge(
                read.partition(),
                new Progress(read.offset(), read.offset() + 1),
                (was, now) -> new Progress(was.untaken(), now.unread())));
    return records;
  }

  /** Camel would wait for a broker that is gone for as long as it takes. */
  @Override
  public void close() {
    close(TIMEOUT);
  }

  /**
   * The coordinator refuses the commit of a member that has missed a rebalance, so a commit is the
   * question.
   */
  private void answer() {
    if (questions.isEmpty()) {
      return;
    }
    List<CompletableFuture<Set<Integer>>> asked =
        Stream.generate(questions::poll).takeWhile(Objects::nonNull).toList();
    Set<Integer> ours = shards(assignment());
    try {
      commitSync(offsets(ours), TIMEOUT);
      asked.forEach(answer -> answer.complete(ours));
    } catch (WakeupException e) {
      throw e;
    } catch (KafkaException unconfirmed) {
      asked.forEach(answer -> answer.complete(Set.of()));
    }
  }

  private Map<TopicPartition, OffsetAndMetadata> offsets(Set<Integer> shards) {
    Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
    for (int shard : shards) {
      TopicPartition partition = new TopicPartition(topic, shard);
      Progress at = progress.get(shard);
      offsets.put(
          partition,
          new OffsetAndMetadata(at == null ? position(partition, TIMEOUT) : at.untaken()));
    }
    return offsets;
  }

  private static Set<Integer> shards(Collection<TopicPartition> partitions) {
    return partitions.stream().map(TopicPartition::partition).collect(Collectors.toSet());
  }
}
