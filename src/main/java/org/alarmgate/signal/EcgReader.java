package org.alarmgate.signal;

import static org.alarmgate.signal.Samples.ramp;
import static org.alarmgate.signal.Trace.RATE_HZ;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.alarmgate.signal.EcgNetwork.Mark;

/**
 * Reads the rhythm of one ECG lead. The network marks the recent beats; the cheaper {@link
 * QrsDetector} finds the earlier ones that they are compared with.
 */
final class EcgReader implements ChannelReader {
  /** From 0.12 s before the middle of a QRS complex to 0.2 s after it. */
  private static final Template.Frame FRAME = new Template.Frame(15, 40, 6);

  private static final Template.Frame WITH_T_WAVE = new Template.Frame(15, 60, 1);

  private static final List<Mark> MARKS = List.of(Mark.values());
  private static final double LEAD_IN_SECONDS = 1.5;
  private static final double MIN_BEAT = 0.3;
  private static final int REFRACTORY_FRAMES = 6;

  /** How far the network looks to either side. */
  private static final int REACH_FRAMES = 70;

  private final Trace trace;
  private final float[] band;
  private final double scale;
  private final float[] shape;
  private final float[] body;
  private final int[] marks;
  private final int[] earlier;
  private final Template usual;
  private final double usualBody;

  /** For each mark, the frames up to the end that the network has read so far. */
  private float[][] logits = new float[Mark.values().length][0];

  /** The usual beat is learned from before the last {@code seconds}. */
  EcgReader(Trace trace, double seconds) {
    this.trace = trace;
    band = EcgNetwork.band(trace.samples());
    scale = EcgNetwork.scale(band);
    shape = Filters.bandPass(trace.samples(), RATE_HZ, 1.5, 25);
    marks = QrsDetector.detect(trace.samples(), RATE_HZ);
    earlier = Rhythm.earlier(marks, trace.indexOf(-seconds));
    usual = Template.of(shape, earlier, FRAME);
    // A pacemaker's spike can be as tall as a beat, but has little of its slow body.
    body = Filters.lowPass(shape, RATE_HZ, 5);
    usualBody = Template.of(body, earlier, WITH_T_WAVE).size();
  }

  @Override
  public Trace trace() {
    return trace;
  }

  @Override
  public int[] marks() {
    return marks;
  }

  /**
   * What the network has yet to read of the last {@code seconds}. It overlaps what was read, whose
   * edge saw no signal before it.
   */
  float[] input(double seconds) {
    int frames = (band.length - trace.indexOf(-seconds - LEAD_IN_SECONDS)) / EcgNetwork.STRIDE;
    int known = Math.max(0, logits[0].length - REACH_FRAMES);
    return frames <= logits[0].length
        ? new float[0]
        : EcgNetwork.input(
            Arrays.copyOfRange(
                band,
                band.length - frames * EcgNetwork.STRIDE,
                band.length - known * EcgNetwork.STRIDE),
            scale);
  }

  /**
   * Takes the network's answer to {@link #input}. The two readings meet in the middle of their
   * overlap.
   */
  void addLogits(float[][] before) {
    int overlap = before[0].length == 0 ? 0 : Math.min(REACH_FRAMES, logits[0].length);
    for (int mark = 0; mark < logits.length; mark++) {
      int fresh = before[mark].length - overlap / 2;
      int kept = logits[mark].length - (overlap - overlap / 2);
      float[] joined = Arrays.copyOf(before[mark], fresh + kept);
      System.arraycopy(logits[mark], logits[mark].length - kept, joined, fresh, kept);
      logits[mark] = joined;
    }
  }

  @Override
  public Rhythm read(double seconds) {
    Curve beat = curve(logits, Mark.BEAT);
    Curve ventricular = curve(logits, Mark.VENTRICULAR);
    List<Beat> beats = new ArrayList<>();
    int previous = -1;
    for (int peak : PeakPicker.peaks(beat.values(), REFRACTORY_FRAMES, MIN_BEAT)) {
      double at = beat.timeOf(centre(beat.values(), peak));
      int mark = trace.indexOf(at);
      double height = FRAME.size(shape, mark);
      double size =
          Math.min(
              height / Math.max(1e-3, usual.size()),
              WITH_T_WAVE.size(body, mark) / Math.max(1e-3, usualBody));
      double likeness = usual.likeness(shape, mark);
      double repeat = previous < 0 ? 0 : FRAME.match(shape, mark, shape, previous);
      double trust =
          ramp(beat.values()[peak], 0.4, 0.98)
              * ramp(Math.max(likeness, repeat), 0.2, 0.85)
              * ramp(size, 0.15, 0.35)
              * ramp(height, 0.04, 0.1);
      if (at >= -seconds) {
        beats.add(
            new Beat(at, size, likeness, repeat, trust, ventricular.mean(at - 0.04, at + 0.06)));
      }
      previous = mark;
    }
    return new Rhythm(
        trace,
        -seconds,
        beats,
        Rhythm.usualInterval(earlier),
        withoutQuiet(curve(logits, Mark.NOISE), trace, band),
        curve(logits, Mark.RUN),
        curve(logits, Mark.FIBRILLATION));
  }

  /**
   * The network takes any very flat line for a loose lead. One that still ripples is a quiet lead:
   * nothing in it is large enough to hide a beat.
   */
  private static Curve withoutQuiet(Curve noise, Trace trace, float[] band) {
    float[] values = noise.values().clone();
    for (int frame = 0; frame < values.length; frame++) {
      double from = noise.timeOf(frame) - 1;
      double to = from + 2;
      if (!trace.isConstant(from, to)) {
        double millivolts = Samples.span(band, trace.indexOf(from), trace.indexOf(to), 0.08);
        values[frame] *= (float) ramp(millivolts, 0.04, 0.08);
      }
    }
    return new Curve(values);
  }

  private static Curve curve(float[][] logits, Mark mark) {
    return Curve.ofLogits(logits[MARKS.indexOf(mark)]);
  }

  /** The centre of mass of a peak, which is finer than a frame. */
  private static double centre(float[] values, int peak) {
    double sum = 0;
    double moment = 0;
    for (int i = Math.max(0, peak - 3); i < Math.min(values.length, peak + 4); i++) {
      sum += values[i];
      moment += values[i] * i;
    }
    return moment / sum;
  }
}
