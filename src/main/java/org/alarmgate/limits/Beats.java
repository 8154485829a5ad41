package org.alarmgate.limits;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.alarmgate.signal.Beat;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.EcgNetwork;
import org.alarmgate.signal.Rhythm;
import org.alarmgate.signal.Samples;
import org.alarmgate.signal.Trace;
import org.alarmgate.signal.Waveform;

/** The heartbeats that one ECG, pleth or arterial channel shows in the seconds before a moment. */
final class Beats {
  /** Covers the 8 to 12 beats that a monitor's rate is an average of. */
  static final double WINDOW_SECONDS = 12;

  /** The patient's usual beat and rate are learnt from this much. */
  private static final Duration HISTORY = Duration.ofSeconds(45);

  private static final double TRUSTED = 0.5;
  private static final double USABLE_SHARE = 0.8;
  private static final double MAX_NOISE = 0.3;

  /** How far an interval of a regular rhythm, or an unchanged rate, may be from the usual one. */
  private static final double SPREAD = 0.15;

  /** An interval this many times the usual one has lost a beat. */
  private static final double DROPPED = 1.5;

  /** A beat at the very edge is cut in half, and may go unseen. */
  private static final double EDGE_SECONDS = 0.35;

  /** A pulse that has shrunk below this share of its usual size vouches for nothing. */
  private static final double FULL_SIZE = 0.6;

  private final Rhythm rhythm;
  private final List<Beat> beats;
  private final double[] intervals;

  private Beats(Rhythm rhythm) {
    this.rhythm = rhythm;
    this.beats = rhythm.beats();
    this.intervals = new double[Math.max(0, beats.size() - 1)];
    Arrays.setAll(intervals, i -> beats.get(i + 1).at() - beats.get(i).at());
  }

  /** Empty unless the channel covers the whole window and reaches the moment (S3). */
  static Optional<Beats> before(Waveform waveform, Instant moment, EcgNetwork network) {
    Trace trace = Trace.before(waveform, moment, HISTORY);
    return trace.missingSeconds(-WINDOW_SECONDS, 0) <= Trace.REACH_SECONDS
        ? Optional.of(new Beats(Rhythm.of(trace, WINDOW_SECONDS, network)))
        : Optional.empty();
  }

  Channel channel() {
    return rhythm.trace().channel();
  }

  boolean isEcg() {
    return rhythm.isEcg();
  }

  /** Clean enough for its rate to count. It may be irregular. */
  boolean isUsable() {
    return beats.size() >= 4
        && trustedShare() >= USABLE_SHARE
        && noise() <= MAX_NOISE
        && longestPause() <= 2.5 * Samples.median(intervals);
  }

  /** Usable, with no beat early, late or missing up to the moment itself. */
  boolean isRegular() {
    double usual = Samples.median(intervals);
    return isUsable()
        && longestPause() <= (1 + SPREAD) * usual
        && Arrays.stream(intervals).allMatch(interval -> interval >= (1 - SPREAD) * usual)
        && trustedSince(-EDGE_SECONDS - 2 * usual) > 0;
  }

  /** Whether the rate is what it was before the window. */
  boolean isUnchanged() {
    double before = rhythm.usualInterval();
    return rhythm.trace().start() <= -2 * WINDOW_SECONDS
        && Math.abs(Samples.median(intervals) - before) <= SPREAD * before;
  }

  /** Whether the beats go on to the moment itself at their earlier rate and size. */
  boolean isSteady() {
    double usual = Samples.median(intervals);
    return isUsable()
        && isUnchanged()
        && -beats.get(beats.size() - 1).at() <= EDGE_SECONDS + (1 + SPREAD) * usual
        && trustedSince(-EDGE_SECONDS - 3 * usual) >= 2
        && size(-3 * usual) >= FULL_SIZE
        && !showsVentricularRun();
  }

  /**
   * Beats a minute as a monitor shows them: an oximeter's rate does not drop for the odd early beat
   * that gives no pulse, so a few doubled intervals are left out. 0 without two beats.
   */
  double rate() {
    double longest = DROPPED * Samples.median(intervals);
    double[] kept = Arrays.stream(intervals).filter(interval -> interval <= longest).toArray();
    return isEcg() || kept.length == 0 || kept.length < USABLE_SHARE * intervals.length
        ? count()
        : 60 / Arrays.stream(kept).average().orElseThrow();
  }

  /** Beats a minute with every interval counted; 0 without two beats. */
  double count() {
    return intervals.length == 0 ? 0 : 60 / Arrays.stream(intervals).average().orElseThrow();
  }

  /** Beats a minute over the last six intervals, which follows a change sooner; 0 without any. */
  double latest() {
    int from = Math.max(0, intervals.length - 6);
    return 60
        / Arrays.stream(intervals, from, intervals.length)
            .average()
            .orElse(Double.POSITIVE_INFINITY);
  }

  /** The highest rate over five trusted beats in a row, however noisy the rest; 0 if none. */
  double fastest() {
    double[] times =
        beats.stream().filter(beat -> beat.trust() >= TRUSTED).mapToDouble(Beat::at).toArray();
    return IntStream.range(4, times.length)
        .mapToDouble(i -> 4 * 60 / (times[i] - times[i - 4]))
        .max()
        .orElse(0);
  }

  boolean showsVentricularRun() {
    return rhythm.run().highest(-WINDOW_SECONDS, 0, 1.5) >= 0.5;
  }

  double trustedShare() {
    return (double) trustedSince(-WINDOW_SECONDS) / Math.max(1, beats.size());
  }

  long trustedSince(double time) {
    return beats.stream().filter(beat -> beat.at() >= time && beat.trust() >= TRUSTED).count();
  }

  double noise() {
    return rhythm.noise().mean(-WINDOW_SECONDS, 0);
  }

  /** The curve's swing over the last seconds, as a share of its swing before the window. */
  double swing(double seconds) {
    Trace trace = rhythm.trace();
    double[] earlier =
        IntStream.iterate(2, n -> -n * seconds >= trace.start(), n -> n + 1)
            .filter(n -> (n - 1) * seconds >= WINDOW_SECONDS)
            .mapToDouble(n -> trace.span(-n * seconds, -(n - 1) * seconds))
            .toArray();
    double now = trace.span(-seconds, 0);
    return earlier.length == 0 && now > 0 ? 1 : now / Math.max(1e-9, Samples.median(earlier));
  }

  String name() {
    return switch (channel().type()) {
      case ECG ->
          channel().name().matches("(a?[IV]|MCL)\\w{0,2}") ? "lead " + channel().name() : "the ECG";
      case PLETH -> "pleth";
      default -> "the arterial line";
    };
  }

  /** For a usable channel: {@code pleth shows a regular pulse at 78}. */
  String words() {
    return words(rate());
  }

  String words(double rate) {
    return "%s shows a %s%s at %s"
        .formatted(
            name(), isRegular() ? "regular " : "", isEcg() ? "rhythm" : "pulse", Math.round(rate));
  }

  private double size(double since) {
    return Samples.median(
        beats.stream().filter(beat -> beat.at() >= since).mapToDouble(Beat::size).toArray());
  }

  /** The open stretches at both ends count, or a pulse that has just stopped would look well. */
  private double longestPause() {
    double open = Math.max(beats.get(0).at() + WINDOW_SECONDS, -beats.get(beats.size() - 1).at());
    return Math.max(open - EDGE_SECONDS, Arrays.stream(intervals).max().orElse(0));
  }
}
