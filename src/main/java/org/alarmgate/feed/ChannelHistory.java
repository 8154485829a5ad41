package org.alarmgate.feed;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.WaveBlock;

/** The last minutes of one channel, by the monitor's time. Guarded by its {@link BedHistory}. */
final class ChannelHistory {
  /** An alarm is judged a moment after its own time, and then still needs its five minutes. */
  private static final Duration KEPT = Evidence.HISTORY.plusSeconds(15);

  /**
   * Blocks from before the history are a clock set back, not stragglers, once they last this long.
   */
  private static final Duration CLOCK_STEP_PROOF = Duration.ofSeconds(3);

  private static final Duration SURPLUS = Duration.ofSeconds(3);

  /** Five minutes in blocks of 8 ms. */
  private static final int MAX_BLOCKS = 40_000;

  /** The block, its time, its channel and its array's header. */
  static final int BLOCK_OVERHEAD = 135;

  /** By their starts. A list, since blocks nearly always come in order. */
  private final List<WaveBlock> blocks = new ArrayList<>();

  private final List<WaveBlock> tooOld = new ArrayList<>();
  private Instant end = Instant.MIN;
  private long samples;
  private long bytes;
  private long heardNanos;
  private double rateHz;

  /** When the history reaches this, it is time to drop the oldest blocks. */
  private Instant dropAt = Instant.MIN;

  /** What it takes of the heap. */
  long bytes() {
    return bytes;
  }

  /** Drops the oldest blocks until it takes no more than {@code maxBytes}. */
  void trim(long maxBytes) {
    int count = 0;
    while (bytes > maxBytes) {
      uncount(blocks.get(count++));
    }
    blocks.subList(0, count).clear();
    findEnd();
  }

  private void uncount(WaveBlock block) {
    samples -= block.length();
    bytes -= bytesOf(block);
  }

  /** The last block that starts at or before a time; -1 if none does. */
  private int floor(Instant time) {
    int high = blocks.size() - 1;
    if (high < 0 || !blocks.get(high).start().isAfter(time)) {
      return high;
    }
    int low = -1;
    while (high - low > 1) {
      int middle = (low + high) / 2;
      if (blocks.get(middle).start().isAfter(time)) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return low;
  }

  private static long bytesOf(WaveBlock block) {
    return block.sampleBytes() + BLOCK_OVERHEAD;
  }

  void add(WaveBlock block, long nowNanos) {
    heardNanos = nowNanos;
    if (!blocks.isEmpty() && block.end().isBefore(end.minus(KEPT))) {
      addTooOld(block);
      return;
    }
    tooOld.clear();
    if (!blocks.isEmpty() && (!Track.sameRate(block.rateHz(), rateHz) || contradicts(block))) {
      clear();
    }
    put(block);
  }

  Track track() {
    return new Track(blocks, end);
  }

  long heardNanos() {
    return heardNanos;
  }

  private void addTooOld(WaveBlock block) {
    if (!tooOld.isEmpty()
        && Duration.between(tooOld.get(tooOld.size() - 1).end(), block.start()).abs().toSeconds()
            > 1) {
      tooOld.clear();
    }
    tooOld.add(block);
    if (Duration.between(tooOld.get(0).start(), block.end()).compareTo(CLOCK_STEP_PROOF) >= 0
        || tooOld.size() > MAX_BLOCKS / 10
        || tooOld.stream().mapToLong(WaveBlock::length).sum() > WaveBlock.MAX_SAMPLES / 10) {
      clear();
      tooOld.stream()
          .filter(old -> Track.sameRate(old.rateHz(), block.rateHz()))
          .forEach(this::put);
      tooOld.clear();
    }
  }

  private void put(WaveBlock block) {
    boolean follows = !block.start().isBefore(end);
    int at = follows ? blocks.size() - 1 : floor(block.start());
    if (follows || at < 0 || !blocks.get(at).start().equals(block.start())) {
      blocks.add(at + 1, block);
    } else if (blocks.get(at).length() > block.length() || block.liveEnd().isEmpty()) {
      return;
    } else {
      uncount(blocks.set(at, block));
    }
    rateHz = block.rateHz();
    samples += block.length();
    bytes += bytesOf(block);
    end = block.end().isAfter(end) ? block.end() : end;
    // Several go at a time, since each removal moves the whole list.
    if (end.isAfter(dropAt) || samples > WaveBlock.MAX_SAMPLES || blocks.size() > MAX_BLOCKS) {
      dropAt = end.plus(SURPLUS);
      int count = 0;
      boolean furthestGoes = false;
      while (isSpent(count, end.minus(KEPT))) {
        furthestGoes |= blocks.get(count).end().equals(end);
        uncount(blocks.get(count++));
      }
      blocks.subList(0, count).clear();
      if (furthestGoes) {
        findEnd();
      }
    }
  }

  /** A track must never seem to reach further than its blocks do (S3). */
  private void findEnd() {
    end = blocks.stream().map(WaveBlock::end).max(Comparator.naturalOrder()).orElse(Instant.MIN);
  }

  private boolean isSpent(int index, Instant oldest) {
    int left = blocks.size() - index;
    return left > 1
        && (samples > WaveBlock.MAX_SAMPLES
            || left > MAX_BLOCKS
            || blocks.get(index).end().isBefore(oldest));
  }

  private void clear() {
    blocks.clear();
    samples = 0;
    bytes = 0;
    end = Instant.MIN;
    dropAt = Instant.MIN;
  }

  /**
   * Whether the block gives other signal for a time already covered. Then the monitor's clock was
   * set back, and the old signal would pass for the present (S3). A resend agrees, and so passes.
   */
  private boolean contradicts(WaveBlock block) {
    if (!block.timeOf(block.length() / 2).isBefore(end)) {
      return false;
    }
    int compared = 0;
    int different = 0;
    int stride = Math.max(1, block.length() / 32);
    for (int i = 0; i < block.length(); i += stride) {
      int floor = floor(block.timeOf(i));
      WaveBlock stored = blocks.get(Math.max(0, floor));
      long at = Math.round(stored.positionOf(block.timeOf(i)));
      if (floor >= 0
          && at < stored.length()
          && !Float.isNaN(block.sample(i) + stored.sample((int) at))) {
        compared++;
        different += holdsNear(stored, (int) at, block.sample(i)) ? 0 : 1;
      }
    }
    return compared >= 8 && different * 4 > compared;
  }

  /** Within a sample either way, since time stamps are rounded. */
  private static boolean holdsNear(WaveBlock block, int at, float value) {
    for (int i = Math.max(0, at - 1); i <= at + 1 && i < block.length(); i++) {
      if (Math.abs(block.sample(i) - value) <= 1e-4 * Math.abs(value)) {
        return true;
      }
    }
    return false;
  }
}
