package org.alarmgate.cluster;

import java.io.IOException;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import org.alarmgate.alarm.BadInputException;

/**
 * The two topics of a cluster, with a partition for each shard, and the group that shares them out.
 * Thread-safe.
 */
public interface MessageBus extends AutoCloseable {
  /** Apart, so that no alarm waits behind waveforms (S7). */
  enum Topic {
    ALARMS,
    SIGNAL
  }

  /** Is told of this node's shards. Each topic's calls come from one thread. */
  interface Listener {
    void assigned(Set<Integer> shards);

    /** Another node gets them once this returns, unless it has them already. */
    void revoked(Set<Integer> shards);

    /** Until it is {@link MessageBus#stored}, the shard's next owner is given it too. */
    void envelope(int shard, long offset, byte[] bytes);

    /** The signal of these shards has stopped coming, or is about to come again from the past. */
    void forget(Set<Integer> shards);

    void signal(int shard, long millis, byte[] bytes);

    /** All of a shard's past signal has been given. */
    void rebuilt(int shard);
  }

  /**
   * Connects, and makes the topics. Throws {@link BadInputException} for what no retry can mend.
   */
  void prepare() throws IOException, InterruptedException;

  /** Completes once the record is durable, or fails within seconds. Never blocks. */
  CompletableFuture<Void> send(Topic topic, int shard, String key, long millis, byte[] bytes);

  /**
   * Joins the group, unless it has. A new shard's signal is read from {@code since}, in
   * milliseconds.
   */
  void join(Listener member, LongSupplier since);

  /** Leaves the group, unless it has. */
  void leave();

  /** The shards that the group, asked now, says are this node's. */
  CompletableFuture<Set<Integer>> confirm();

  /** A shard's envelopes up to this one are in the ledger. */
  void stored(int shard, long offset);

  @Override
  void close();
}
