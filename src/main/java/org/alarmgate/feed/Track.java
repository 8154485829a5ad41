package org.alarmgate.feed;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.WaveBlock;
import org.alarmgate.signal.Waveform;

/**
 * The blocks of one channel, all of one rate, in the order of their starts. Immutable.
 *
 * @param end of the block that reaches furthest
 */
public record Track(List<WaveBlock> blocks, Instant end) {
  /** Time stamps jitter by this much, so a block this close to the last one's end continues it. */
  private static final double JITTER_SECONDS = 0.05;

  /** A gap up to this, about one QRS complex, is a short count and is bridged; more is missing. */
  private static final double BRIDGED_SECONDS = 0.1;

  public Track {
    blocks = List.copyOf(blocks);
  }

  public Channel channel() {
    return last().channel();
  }

  public double rateHz() {
    return last().rateHz();
  }

  WaveBlock last() {
    return blocks.get(blocks.size() - 1);
  }

  /** Both tracks' blocks; where the rates differ, the track that reaches further. */
  Track with(Track other) {
    if (!sameRate(rateHz(), other.rateHz())) {
      return other.end().isAfter(end()) ? other : this;
    }
    return new Track(
        Stream.concat(other.blocks.stream(), blocks.stream())
            .sorted(Comparator.comparing(WaveBlock::start))
            .toList(),
        other.end.isAfter(end) ? other.end : end);
  }

  /** A rate worked out from a block's count and length varies a little from block to block. */
  static boolean sameRate(double a, double b) {
    return Math.abs(a - b) <= 0.05 * Math.max(a, b);
  }

  /**
   * The samples between two times as one waveform, with NaN in the gaps; empty if there are none.
   */
  public Optional<Waveform> stitch(Instant from, Instant to) {
    List<WaveBlock> inside =
        blocks.stream().filter(b -> b.start().isBefore(to) && b.end().isAfter(from)).toList();
    if (inside.isEmpty()) {
      return Optional.empty();
    }
    double rateHz = rateHz();
    WaveBlock first = inside.get(0);
    Instant origin = first.timeOf(Math.max(0, (long) Math.floor(first.positionOf(from))));
    float[] samples = new float[(int) Math.ceil(seconds(origin, to) * rateHz) + 1];
    Arrays.fill(samples, Float.NaN);
    long filled = 0;
    for (WaveBlock block : inside) {
      long at = Math.round(seconds(origin, block.start()) * rateHz);
      if (filled > 0 && Math.abs(at - filled) <= JITTER_SECONDS * rateHz) {
        at = filled;
      }
      for (long i = Math.max(0, -at); i < block.length() && at + i < samples.length; i++) {
        float sample = block.sample((int) i);
        if (!Float.isNaN(sample)) {
          samples[(int) (at + i)] = sample;
        }
      }
      if (filled > 0
          && at > filled
          && at - filled <= BRIDGED_SECONDS * rateHz
          && at < samples.length) {
        bridge(samples, (int) filled - 1, (int) at);
      }
      filled = Math.max(filled, at + block.length());
    }
    float[] known = Arrays.copyOf(samples, (int) Math.min(filled, samples.length));
    Waveform cut = new Waveform(channel(), origin, rateHz, known).slice(from, to);
    return cut.samples().length == 0 ? Optional.empty() : Optional.of(cut);
  }

  private static void bridge(float[] samples, int before, int after) {
    for (int i = before + 1; i < after; i++) {
      samples[i] =
          samples[before] + (samples[after] - samples[before]) * (i - before) / (after - before);
    }
  }

  private static double seconds(Instant from, Instant to) {
    Duration between = Duration.between(from, to);
    return between.toSeconds() + between.toNanosPart() / 1e9;
  }
}
