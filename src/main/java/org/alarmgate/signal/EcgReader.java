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
final class EcgReader {
  /** From 0.12 s before the middle of a QRS complex to 0.2 s after it. */
  private static final Template.Frame FRAME = new Template.Frame(15, 40, 6);

  private static final Template.Frame WITH_T_WAVE = new Template.Frame(15, 60, 1);

  private static final double LEAD_IN_SECONDS = 1.5;
  private static final double MIN_BEAT = 0.3;
  private static final int REFRACTORY_FRAMES = 6;

  private EcgReader() {}

  static Rhythm read(Trace trace, double seconds) {
    float[] band = EcgNetwork.band(trace.samples());
    int frames = (band.length - trace.indexOf(-seconds - LEAD_IN_SECONDS)) / EcgNetwork.STRIDE;
    float[] recent =
        Arrays.copyOfRange(band, band.length - frames * EcgNetwork.STRIDE, band.length);
    float[][] logits =
        EcgNetwork.shipped().logits(EcgNetwork.input(recent, EcgNetwork.scale(band)), rows -> {});
    Curve beat = curve(logits, Mark.BEAT);

    Curve ventricular = curve(logits, Mark.VENTRICULAR);

    float[] shape = Filters.bandPass(trace.samples(), RATE_HZ, 1.5, 25);
    int[] earlier =
        Rhythm.earlier(QrsDetector.detect(trace.samples(), RATE_HZ), trace.indexOf(-seconds));
    Template usual = Template.of(shape, earlier, FRAME);
    // A pacemaker's spike can be as tall as a beat, but has little of its slow body.
    float[] body = Filters.lowPass(shape, RATE_HZ, 5);
    double usualBody = Template.of(body, earlier, WITH_T_WAVE).size();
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
        double millivolts = Samples.span(band, trace.indexOf(from), trace.indexOf(to));
        values[frame] *= (float) ramp(millivolts, 0.04, 0.08);
      }
    }
    return new Curve(values);
  }

  private static Curve curve(float[][] logits, Mark mark) {
    return Curve.ofLogits(logits[List.of(Mark.values()).indexOf(mark)]);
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
