package org.alarmgate.cluster;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;

/** A bus whose sends complete when a test says so. */
final class ManualBus implements MessageBus {
  record Send(AlarmEnvelope envelope, CompletableFuture<Void> result) {}

  final List<Send> sends = new ArrayList<>();

  /** The offsets that have been reported as stored. */
  final List<Long> stored = new ArrayList<>();

  /** The shards that the group would say are this node's. */
  Set<Integer> confirmed = Set.of();

  private final ClusterClock clock;

  ManualBus(ClusterClock clock) {
    this.clock = clock;
  }

  @Override
  public CompletableFuture<Void> send(
      Topic topic, int shard, String key, long millis, byte[] bytes) {
    Send send = new Send(AlarmEnvelope.read(bytes, clock), new CompletableFuture<>());
    sends.add(send);
    return send.result();
  }

  @Override
  public CompletableFuture<Set<Integer>> confirm() {
    return CompletableFuture.completedFuture(confirmed);
  }

  @Override
  public void stored(int shard, long offset) {
    stored.add(offset);
  }

  @Override
  public void prepare() {}

  @Override
  public void join(Listener listener, LongSupplier since) {}

  @Override
  public void leave() {}

  @Override
  public void close() {}
}
