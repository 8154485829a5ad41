package org.alarmgate.signal;

import java.util.Arrays;
import java.util.List;

/**
 * What one channel shows: its recent beats, each compared with the patient's earlier ones.
 *
 * @param start the time from which it lists beats
 * @param usualInterval seconds between beats before the stretch under test; 0 if there were none
 * @param noise how much of the signal is artifact
 * @param run that the rhythm is ventricular tachycardia, flutter or fibrillation; 0 for a pulse
 * @param fibrillation that it is flutter or fibrillation; 0 for a pulse
 */
public record Rhythm(
    Trace trace,
    double start,
    List<Beat> beats,
    double usualInterval,
    Curve noise,
    Curve run,
    Curve fibrillation) {
  public Rhythm {
    beats = List.copyOf(beats);
  }

  /** Reads the last {@code seconds} of an ECG, arterial pressure or pleth trace. */
  public static Rhythm of(Trace trace, double seconds, EcgNetwork network) {
    return new RhythmReader(List.of(trace), seconds, network).read(seconds).get(0);
  }

  public boolean isEcg() {
    return trace.channel().type() == Channel.Type.ECG;
  }

  /** The marks before the stretch under test, or the earlier half where those are too few. */
  static int[] earlier(int[] marks, int firstUnderTest) {
    int before = (int) Arrays.stream(marks).filter(mark -> mark < firstUnderTest).count();
    return Arrays.copyOf(marks, Math.max(before, Math.min(8, (marks.length + 1) / 2)));
  }

  static double usualInterval(int[] marks) {
    double[] intervals = new double[Math.max(0, marks.length - 1)];
    Arrays.setAll(intervals, i -> (marks[i + 1] - marks[i]) / Trace.RATE_HZ);
    return Samples.median(intervals);
  }
}
