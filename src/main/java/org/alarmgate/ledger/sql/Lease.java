package org.alarmgate.ledger.sql;

/**
 * One node's right to write and send for one shard. It is void once another epoch has begun, and
 * after any failure: a commit that fails may still have happened, so the holder must read anew.
 * Thread-safe.
 */
public final class Lease {
  /** That of a ledger with only one gateway. It covers every bed, and lasts. */
  public static final Lease SINGLE_NODE = new Lease(0, 1, 0);

  private final int shard;
  private final int shards;
  private final long epoch;
  private volatile boolean valid = true;

  public Lease(int shard, int shards, long epoch) {
    this.shard = shard;
    this.shards = shards;
    this.epoch = epoch;
  }

  public boolean isSingleNode() {
    return epoch == 0;
  }

  /** As far as is known without asking the database. */
  public boolean isValid() {
    return valid;
  }

  public void giveUp() {
    valid = isSingleNode();
  }

  int shard() {
    return shard;
  }

  long epoch() {
    return epoch;
  }

  /** The condition, in SQL, that it covers the row {@code a} of the table {@code alarm}. */
  public String covers() {
    return "a.slot % " + shards + " = " + shard;
  }
}
