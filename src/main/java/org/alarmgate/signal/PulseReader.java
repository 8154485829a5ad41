package org.alarmgate.signal;

import static org.alarmgate.signal.Samples.ramp;
import static org.alarmgate.signal.Trace.RATE_HZ;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Reads the rhythm of arterial pressure or pleth. */
final class PulseReader implements ChannelReader {
  private static final double MIN_PULSE_MMHG = 2;

  private final Trace trace;
  private final float[] shape;
  private final float[] smooth;
  private final int[] marks;
  private final double interval;
  private final Template.Frame frame;
  private final Template usual;
  private final double usualUpstroke;

  /** The usual pulse is learned from before the last {@code seconds}. */
  PulseReader(Trace trace, double seconds) {
    this.trace = trace;
    shape = Filters.bandPass(trace.samples(), RATE_HZ, 0.5, 10);
    marks = PulseDetector.detect(trace.samples(), RATE_HZ);
    int[] earlier = Rhythm.earlier(marks, trace.indexOf(-seconds));
    interval = Rhythm.usualInterval(earlier);
    int length = (int) (RATE_HZ * Math.max(0.4, Math.min(0.8, interval)));
    frame = new Template.Frame(length / 4, length, 2);
    usual = Template.of(shape, earlier, frame);
    smooth = Filters.lowPass(trace.samples(), RATE_HZ, 10);
    usualUpstroke =
        Samples.median(
            Arrays.stream(earlier).mapToDouble(mark -> upstroke(smooth, mark)).toArray());
  }

  @Override
  public Trace trace() {
    return trace;
  }

  @Override
  public int[] marks() {
    return marks;
  }

  @Override
  public Rhythm read(double seconds) {
    int first = trace.indexOf(-seconds);
    List<Beat> beats = new ArrayList<>();
    for (int i = 0; i < marks.length; i++) {
      int mark = marks[i];
      if (mark < first || isRipple(trace, upstroke(smooth, mark))) {
        continue;
      }
      double size = upstroke(smooth, mark) / Math.max(1e-9, usualUpstroke);
      double likeness = usual.likeness(shape, mark);
      double repeat = i == 0 ? 0 : frame.match(shape, mark, shape, marks[i - 1]);
      double trust =
          ramp(Math.max(likeness, repeat - 0.05), 0.75, 0.96)
              * ramp(size, 0.15, 0.35)
              * plausibility(trace, shape, mark);
      beats.add(new Beat(trace.timeOf(mark), size, likeness, repeat, trust, 0));
    }
    float[] noise = new float[(int) (seconds * Curve.RATE_HZ)];
    for (Beat beat : beats) {
      int at = noise.length + (int) (beat.at() * Curve.RATE_HZ);
      Arrays.fill(
          noise,
          Math.max(0, at - 8),
          Math.max(0, Math.min(noise.length, at + 16)),
          (float) (1 - beat.trust()));
    }
    return new Rhythm(trace, -seconds, beats, interval, new Curve(noise), Curve.ZERO, Curve.ZERO);
  }

  /** Once the last real pulse has left the history, only pressure has a scale to tell this by. */
  private static boolean isRipple(Trace trace, double upstroke) {
    return trace.channel().type() == Channel.Type.ABP && upstroke < MIN_PULSE_MMHG;
  }

  /** The rise from the foot to the peak, each within 0.15 s of the steepest point. */
  private static double upstroke(float[] smooth, int mark) {
    double foot = smooth[mark];
    double peak = smooth[mark];
    for (int i = 1; i <= 19; i++) {
      foot = Math.min(foot, smooth[Math.max(0, mark - i)]);
      peak = Math.max(peak, smooth[Math.min(smooth.length - 1, mark + i)]);
    }
    return peak - foot;
  }

  /** A pulse is most of what moves around it, and in an artery it has a living pressure. */
  private static double plausibility(Trace trace, float[] shape, int mark) {
    float[] raw = trace.samples();
    double height = Samples.span(shape, mark - 20, mark + 30);
    double share = ramp(height / Math.max(1e-9, Samples.span(raw, mark - 20, mark + 30)), 0.3, 0.5);
    if (trace.channel().type() != Channel.Type.ABP) {
      return share;
    }
    return share * ramp(height, 4, 10) * ramp(raw[mark], 20, 35) * ramp(raw[mark], 260, 220);
  }
}
