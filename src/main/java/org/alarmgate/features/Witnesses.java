package org.alarmgate.features;

import java.util.ArrayList;
import java.util.List;
import org.alarmgate.alarm.Kind;
import org.alarmgate.signal.Beat;
import org.alarmgate.signal.Rhythm;

/** What the channels say against an alarm once the timing of a real feed is allowed for (S3). */
final class Witnesses {
  /** A pulse overrules a pause in the ECG only if it stems from a beat this far into that. */
  private static final double OVERLAP_SECONDS = 0.6;

  /** Longer than this without an ordinary beat, the leads may be showing the arrhythmia. */
  private static final double PAUSE_SECONDS = 1.3;

  /**
   * With no lead, VT can pass for an ordinary pulse, unless there is this much of the patient's own
   * to compare.
   */
  private static final double LONE_PULSE_SECONDS = 30;

  private Witnesses() {}

  /**
   * The channels, with no more trust in a pulse than its lag allows. {@code lags} has one for each.
   */
  static List<ChannelEvidence> of(Kind kind, List<ChannelEvidence> channels, List<PulseLag> lags) {
    boolean hasLead =
        channels.stream()
            .anyMatch(
                each -> each.isEcg() && SignalAnalysis.isLive(each.stretch().rhythm().trace()));
    double pause = lastPause(channels);
    List<ChannelEvidence> timed = new ArrayList<>();
    for (int i = 0; i < channels.size(); i++) {
      ChannelEvidence channel = channels.get(i);
      Rhythm rhythm = channel.stretch().rhythm();
      PulseLag lag = lags.get(i);
      boolean mayMissIt =
          !channel.isEcg()
              && lag.mayBeLong()
              && lastPulse(rhythm) - lag.most() < pause + OVERLAP_SECONDS;
      boolean isTooShort =
          !hasLead
              && ChannelEvidence.isVentricular(kind)
              && rhythm.trace().start() > -LONE_PULSE_SECONDS;
      timed.add(mayMissIt || isTooShort ? channel.discounted(0) : channel);
    }
    return timed;
  }

  /**
   * When the last pause began in which no lead has an ordinary beat; minus infinity if there is
   * none.
   */
  private static double lastPause(List<ChannelEvidence> channels) {
    double[] beats =
        channels.stream()
            .filter(ChannelEvidence::isEcg)
            .flatMap(lead -> lead.stretch().beats().stream())
            .filter(beat -> beat.trust() > 0.5 && beat.ventricular() < 0.5 && beat.likeness() > 0.5)
            .mapToDouble(Beat::at)
            .sorted()
            .toArray();
    for (int i = beats.length - 1; i >= 0; i--) {
      double next = i + 1 < beats.length ? beats[i + 1] : channels.get(0).stretch().to();
      if (next - beats[i] > PAUSE_SECONDS) {
        return beats[i];
      }
    }
    return Double.NEGATIVE_INFINITY;
  }

  /**
   * Even one past the stretch of a look back: if the pulse stops there, a later stretch shows that.
   */
  private static double lastPulse(Rhythm pulse) {
    return pulse.beats().stream()
        .filter(beat -> beat.trust() > 0.5)
        .mapToDouble(Beat::at)
        .max()
        .orElse(pulse.start());
  }
}
