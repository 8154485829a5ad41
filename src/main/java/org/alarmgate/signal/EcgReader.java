package org.alarmgate.signal;

import static org.alarmgate.signal.Samples.ramp;
import static org.alarmgate.signal.Trace.RATE_HZ;

import java.util.ArrayList;
import java.util.List;

/** Reads the rhythm of one ECG lead. */
final class EcgReader {
  /** From 0.12 s before the middle of a QRS complex to 0.2 s after it. */
  private static final Template.Frame FRAME = new Template.Frame(15, 40, 4);

  private EcgReader() {}

  static Rhythm read(Trace trace, double seconds) {
    float[] shape = Filters.bandPass(trace.samples(), RATE_HZ, 1.5, 25);
    float[] sharp = Filters.highPass(shape, RATE_HZ, 9);
    float[] fast = Filters.highPass(shape, RATE_HZ, 3);
    int[] marks = QrsDetector.detect(trace.samples(), RATE_HZ);
    int first = trace.indexOf(-seconds);
    int[] earlier = Rhythm.earlier(marks, first);
    Template usual = Template.of(shape, earlier, FRAME);
    List<Beat> beats = new ArrayList<>();
    for (int i = 0; i < marks.length; i++) {
      int mark = marks[i];
      if (mark < first) {
        continue;
      }
      double height = FRAME.size(shape, mark);
      double size = height / Math.max(1e-3, usual.size());
      double likeness = usual.likeness(shape, mark);
      double repeat = i == 0 ? 0 : FRAME.match(shape, mark, shape, marks[i - 1]);
      double sharpness =
          Samples.rms(sharp, mark - 12, mark + 12)
              / Math.max(1e-6, Samples.rms(shape, mark - 12, mark + 12));
      double trust =
          ramp(Math.max(likeness, repeat - 0.08), 0.7, 0.93)
              * ramp(size, 0.2, 0.4)
              * ramp(height, 0.05, 0.12);
      double ventricular =
          Math.max(
              ramp(sharpness, 0.22, 0.12), ramp(sharpness, 0.5, 0.3) * ramp(likeness, 0.93, 0.8));
      beats.add(new Beat(trace.timeOf(mark), size, likeness, repeat, trust, ventricular));
    }
    List<Rhythm.Second> noise = new ArrayList<>();
    for (int s = 0; s < seconds; s++) {
      double from = -s - 1;
      double doubt =
          beats.stream()
              .filter(beat -> beat.at() >= from && beat.at() < from + 1)
              .mapToDouble(beat -> 1 - beat.trust())
              .average()
              .orElse(0);
      int start = trace.indexOf(from);
      int end = trace.indexOf(from + 1);
      double power = Samples.rms(shape, start, end);
      double fibrillation =
          ramp(power, 0.04, 0.1)
              * ramp(Samples.rms(sharp, start, end) / Math.max(1e-6, power), 0.3, 0.2)
              * ramp(Samples.rms(fast, start, end) / Math.max(1e-6, power), 0.45, 0.6);
      noise.add(
          new Rhythm.Second(
              Math.max(doubt * (1 - fibrillation), ramp(trace.span(from, from + 1), 4, 8)),
              fibrillation));
    }
    return new Rhythm(trace, beats, Rhythm.usualInterval(earlier), noise);
  }
}
