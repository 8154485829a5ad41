package org.alarmgate.feed;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.WaveBlock;
import org.alarmgate.signal.Waveform;

/**
 * A bed's history at one moment. Immutable, and cheap to take: the blocks are shared.
 *
 * @param mismatch why this signal may not judge the alarm (S8); there are then no tracks
 * @param stay changes whenever the history is cleared for another patient or monitor
 * @param flow the last block that held live signal
 */
public record BedView(
    List<Track> tracks, Optional<Mismatch> mismatch, long stay, Optional<Flow> flow) {
  /**
   * Proof that a bed's data flows.
   *
   * @param heardNanos when it arrived, on the monotonic clock
   * @param reaches the end of its live signal, on the monitor's clock
   * @param block its length, and so how long the next may take
   */
  public record Flow(long heardNanos, Instant reaches, Duration block) {}

  public static final BedView EMPTY = new BedView(List.of(), Optional.empty(), 0, Optional.empty());

  public static BedView unusable(Mismatch mismatch, long stay) {
    return new BedView(List.of(), Optional.of(mismatch), stay, Optional.empty());
  }

  /** Adds the waveforms that came inside an alarm. They stay out of the bed's own history. */
  public BedView with(List<WaveBlock> attached) {
    if (attached.isEmpty() || mismatch.isPresent()) {
      return this;
    }
    Map<Channel, ChannelHistory> snippets = new LinkedHashMap<>();
    for (WaveBlock block : attached) {
      if (block.channel().type() != Channel.Type.OTHER
          && snippets.size() < BedHistory.MAX_CHANNELS) {
        snippets.computeIfAbsent(block.channel(), channel -> new ChannelHistory()).add(block, 0);
      }
    }
    Map<Channel, Track> merged = new LinkedHashMap<>();
    tracks.forEach(track -> merged.put(track.channel(), track));
    snippets.forEach((channel, snippet) -> merged.merge(channel, snippet.track(), Track::with));
    return new BedView(List.copyOf(merged.values()), mismatch, stay, flow);
  }

  /** The end of the channel that reaches furthest. */
  public Optional<Instant> newest() {
    return tracks.stream().map(Track::end).max(Comparator.naturalOrder());
  }

  /**
   * Whether a channel stops just short of {@code time}, by no more than its next block may bring.
   */
  public boolean isAboutToReach(Instant time, Duration slack) {
    for (Track track : tracks) {
      Duration gap = Duration.between(track.end(), time);
      long blockSeconds = Math.min(10, track.last().duration().toSeconds());
      if (gap.compareTo(slack) > 0 && gap.toSeconds() < blockSeconds + 2) {
        return true;
      }
    }
    return false;
  }

  public List<Waveform> waveforms(Instant from, Instant to) {
    return tracks.stream().flatMap(track -> track.stitch(from, to).stream()).toList();
  }

  public Optional<String> unscoredReason() {
    return mismatch.map(Mismatch::reason);
  }
}
