package org.alarmgate.gateway;

import java.util.concurrent.CompletableFuture;
import org.alarmgate.feed.Slots;
import org.alarmgate.ledger.Commons;

/**
 * What the parts of one node share.
 *
 * @param id of this run, which no other run has
 */
record Station(
    String id, Plant plant, Gateway.Cluster cluster, Commons commons, ClusterClock clock) {
  Bus bus() {
    return cluster.bus();
  }

  int shardOf(int slot) {
    return slot % cluster.shards();
  }

  /** To the shard of a bed's {@code key}. */
  CompletableFuture<Void> send(Bus.Topic topic, String key, byte[] bytes) {
    return bus().send(topic, shardOf(Slots.of(key)), key, clock.millis(), bytes);
  }
}
