package org.alarmgate.limits;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.alarmgate.signal.Resampler;
import org.alarmgate.signal.Samples;
import org.alarmgate.signal.Trace;
import org.alarmgate.signal.Waveform;

/** A pressure curve up to a moment, in mmHg. Times are seconds from that moment, so negative. */
final class Pressure {
  /** The peak, trough and mean of a stretch of the curve; NaN where signal is missing. */
  record Level(double systolic, double diastolic, double mean) {
    double pulse() {
      return systolic - diastolic;
    }

    double of(Parameter parameter) {
      return switch (parameter) {
        case SYSTOLIC, ICP_SYSTOLIC -> systolic;
        case DIASTOLIC, ICP_DIASTOLIC -> diastolic;
        default -> mean;
      };
    }
  }

  static final double HISTORY_SECONDS = 120;

  /** Holds a whole beat at any rate from 30 a minute. */
  static final double BLOCK_SECONDS = 2;

  private static final double RATE_HZ = 50;

  private final float[] samples;

  private Pressure(float[] samples) {
    this.samples = samples;
  }

  /** Empty unless the last {@code seconds} are there and reach the moment (S3). */
  static Optional<Pressure> before(Waveform waveform, Instant moment, double seconds) {
    Duration history = Duration.ofSeconds((long) HISTORY_SECONDS);
    Pressure curve = new Pressure(Resampler.before(waveform, moment, history, RATE_HZ).samples());
    return curve.isThere(-seconds, 0) ? Optional.of(curve) : Optional.empty();
  }

  private boolean isThere(double from, double to) {
    return valid(from, to).length >= (to - from - Trace.REACH_SECONDS) * RATE_HZ;
  }

  /** The highest, lowest and mean sample. */
  Level extremes(double from, double to) {
    if (!isThere(from, to)) {
      return new Level(Double.NaN, Double.NaN, Double.NaN);
    }
    DoubleSummaryStatistics all = Arrays.stream(valid(from, to)).summaryStatistics();
    return new Level(all.getMax(), all.getMin(), all.getAverage());
  }

  /** The median block, which one odd beat does not move. Blocks are counted back from the end. */
  Level typical(double from, double to) {
    List<Level> blocks = blocks(from, to);
    return new Level(
        median(blocks, Level::systolic),
        median(blocks, Level::diastolic),
        median(blocks, Level::mean));
  }

  List<Level> blocks(double from, double to) {
    return IntStream.range(0, (int) Math.round((to - from) / BLOCK_SECONDS))
        .mapToObj(n -> extremes(to - (n + 1) * BLOCK_SECONDS, to - n * BLOCK_SECONDS))
        .toList();
  }

  /** The deepest fall from any earlier sample; a pulse has one, a level or rising line has not. */
  double fall(double from, double to) {
    double peak = Double.NEGATIVE_INFINITY;
    double fall = 0;
    for (double sample : valid(from, to)) {
      peak = Math.max(peak, sample);
      fall = Math.max(fall, peak - sample);
    }
    return isThere(from, to) ? fall : Double.NaN;
  }

  private static double median(List<Level> blocks, ToDoubleFunction<Level> part) {
    double[] values = blocks.stream().mapToDouble(part).filter(Double::isFinite).toArray();
    return 2 * values.length > blocks.size() ? Samples.median(values) : Double.NaN;
  }

  private double[] valid(double from, double to) {
    return IntStream.range(index(from), index(to))
        .mapToDouble(i -> samples[i])
        .filter(Double::isFinite)
        .toArray();
  }

  private int index(double time) {
    return (int) Math.max(0, Math.min(samples.length, samples.length + Math.round(time * RATE_HZ)));
  }
}
