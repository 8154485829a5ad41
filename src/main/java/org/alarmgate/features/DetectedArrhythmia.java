package org.alarmgate.features;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * An arrhythmia that the rules see, whatever the alarm was about.
 *
 * @param strength 0 to 1, how clearly it shows once the other channels are heard
 */
public record DetectedArrhythmia(String words, double strength) {
  static final Comparator<DetectedArrhythmia> BY_STRENGTH =
      Comparator.comparingDouble(DetectedArrhythmia::strength);

  static final double MIN_STRENGTH = 0.35;

  /** A rule's word is never taken for more than this probability. */
  private static final double MAX_STRENGTH = 0.9;

  /** Sensors slip off far more often than hearts stop: one lost pulse, alone, stays uncertain. */
  private static final double MAX_ONE_LOST_PULSE = 0.45;

  /** The clearest that these channels, all heard on one kind of arrhythmia, give. */
  static Optional<DetectedArrhythmia> among(
      List<ChannelEvidence> channels, Function<ChannelEvidence, String> words) {
    double against = ChannelEvidence.best(channels, ChannelEvidence::against);
    double denial = ChannelEvidence.best(channels, t -> t.isEcg() ? t.against() : 0);
    List<ChannelEvidence> showing =
        channels.stream()
            .filter(channel -> Math.max(channel.support(), channel.changed()) >= MIN_STRENGTH)
            .toList();
    return showing.stream()
        .map(
            channel -> {
              double shown = channel.isEcg() ? channel.clarity() - (denial + against) / 4 : 0;
              double strength = Math.max(shown, channel.support() * (1 - against));
              boolean lostPulse = !channel.isEcg() && channel.stretch().pause() >= 2.5;
              double most = lostPulse && showing.size() == 1 ? MAX_ONE_LOST_PULSE : MAX_STRENGTH;
              return new DetectedArrhythmia(words.apply(channel), Math.min(most, strength));
            })
        .filter(detected -> detected.strength() >= MIN_STRENGTH)
        .max(BY_STRENGTH);
  }
}
