package org.alarmgate.signal;

import java.util.Arrays;
import java.util.List;

/**
 * What one channel shows: its recent beats, each compared with the patient's earlier ones.
 *
 * @param usualInterval seconds between beats before the stretch under test; 0 if there were none
 * @param seconds each second before the end, latest first
 */
public record Rhythm(Trace trace, List<Beat> beats, double usualInterval, List<Second> seconds) {
  /**
   * The state of the signal during one second.
   *
   * @param noise 0 if clean, to 1 if all artifact
   * @param fibrillation 0 to 1, that the ventricles flutter or fibrillate; 0 for a pulse
   */
  public record Second(double noise, double fibrillation) {}

  public Rhythm {
    beats = List.copyOf(beats);
    seconds = List.copyOf(seconds);
  }

  /** Reads the last {@code seconds} of an ECG, arterial pressure or pleth trace. */
  public static Rhythm of(Trace trace, double seconds) {
    return trace.channel().type() == Channel.Type.ECG
        ? EcgReader.read(trace, seconds)
        : PulseReader.read(trace, seconds);
  }

  public boolean isEcg() {
    return trace.channel().type() == Channel.Type.ECG;
  }

  /** The beats from a time on. */
  public List<Beat> since(double from) {
    return beats.stream().filter(beat -> beat.at() >= from).toList();
  }

  /** The mean noise between two times. */
  public double noise(double from, double to) {
    return between(from, to).stream().mapToDouble(Second::noise).average().orElse(0);
  }

  /** The seconds that overlap a stretch, latest first. */
  public List<Second> between(double from, double to) {
    int last = Math.min(seconds.size(), (int) Math.ceil(-from));
    return seconds.subList(Math.min(last, (int) Math.max(0, -to)), last);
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
