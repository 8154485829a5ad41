package org.alarmgate.cluster;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import org.alarmgate.feed.Slots;

/** Sends records to the shards, stamped with the cluster's time. Thread-safe. */
final class ShardRouter {
  private final MessageBus bus;
  private final int shards;
  private final ClusterClock clock;

  ShardRouter(MessageBus bus, int shards, ClusterClock clock) {
    this.bus = bus;
    this.shards = shards;
    this.clock = clock;
  }

  /** As {@link MessageBus#prepare}. */
  void prepare() throws IOException, InterruptedException {
    bus.prepare();
  }

  int shards() {
    return shards;
  }

  int shardOf(int slot) {
    return slot % shards;
  }

  /** To the shard of a bed's {@code key}. */
  CompletableFuture<Void> send(MessageBus.Topic topic, String key, byte[] bytes) {
    return bus.send(topic, shardOf(Slots.of(key)), key, clock.millis(), bytes);
  }

  /** For a record that is about no one bed. */
  CompletableFuture<Void> send(MessageBus.Topic topic, int shard, byte[] bytes) {
    return bus.send(topic, shard, "", clock.millis(), bytes);
  }
}
