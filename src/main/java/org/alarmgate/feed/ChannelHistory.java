package org.alarmgate.feed;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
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

  /** Five minutes in blocks of 8 ms. */
  private static final int MAX_BLOCKS = 40_000;

  /** The block, its time, its array's header and its entry in the map. */
  static final int BLOCK_OVERHEAD = 170;

  private final NavigableMap<Instant, WaveBlock> blocks = new TreeMap<>();
  private final List<WaveBlock> tooOld = new ArrayList<>();
  private Instant end = Instant.MIN;
  private long samples;
  private long bytes;
  private long heardNanos;

  /** What it takes of the heap. */
  long bytes() {
    return bytes;
  }

  /** Drops the oldest blocks until it takes no more than {@code maxBytes}. */
  void trim(long maxBytes) {
    while (bytes > maxBytes && !blocks.isEmpty()) {
      dropOldest();
    }
  }

  private void dropOldest() {
    WaveBlock oldest = blocks.pollFirstEntry().getValue();
    samples -= oldest.length();
    bytes -= bytesOf(oldest);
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
    if (!blocks.isEmpty()
        && (!Track.sameRate(block.rateHz(), blocks.lastEntry().getValue().rateHz())
            || contradicts(block))) {
      clear();
    }
    put(block);
  }

  Track track() {
    return new Track(new ArrayList<>(blocks.values()));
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
    WaveBlock present = blocks.get(block.start());
    if (present != null && (present.length() > block.length() || block.liveEnd().isEmpty())) {
      return;
    }
    blocks.put(block.start(), block);
    samples += block.length() - (present == null ? 0 : present.length());
    bytes += bytesOf(block) - (present == null ? 0 : bytesOf(present));
    end = block.end().isAfter(end) ? block.end() : end;
    Instant oldest = end.minus(KEPT);
    while (blocks.size() > 1
        && (samples > WaveBlock.MAX_SAMPLES
            || blocks.size() > MAX_BLOCKS
            || blocks.firstEntry().getValue().end().isBefore(oldest))) {
      dropOldest();
    }
  }

  private void clear() {
    blocks.clear();
    samples = 0;
    bytes = 0;
    end = Instant.MIN;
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
      Map.Entry<Instant, WaveBlock> stored = blocks.floorEntry(block.timeOf(i));
      long at = stored == null ? -1 : Math.round(stored.getValue().positionOf(block.timeOf(i)));
      if (stored != null
          && at < stored.getValue().length()
          && !Float.isNaN(block.sample(i) + stored.getValue().sample((int) at))) {
        compared++;
        different += holdsNear(stored.getValue(), (int) at, block.sample(i)) ? 0 : 1;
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
