package org.alarmgate.training.ecg;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.signal.QrsDetector;
import org.alarmgate.signal.Resampler;
import org.alarmgate.signal.Trace;
import org.alarmgate.wfdb.Annotation;
import org.alarmgate.wfdb.RecordFile;
import org.alarmgate.wfdb.Signal;

/** Beat detection against reference annotations, matched within 150 ms as in ANSI/AAMI EC57. */
public record QrsAccuracy(String record, int found, int missed, int extra) {
  private static final double WINDOW_SECONDS = 0.15;

  /** The whole first signal of a record, at the scorer's rate, but for flutter episodes. */
  public static QrsAccuracy of(RecordFile file) {
    Signal lead = file.read().signals().get(0);
    List<Annotation> marks = file.annotations();
    NavigableMap<Double, Boolean> flutter = new TreeMap<>(Map.of(Double.NEGATIVE_INFINITY, false));
    for (Annotation mark : marks) {
      if (mark.symbol() == '[' || mark.symbol() == ']') {
        flutter.put(mark.sample() / lead.rateHz(), mark.symbol() == '[');
      }
    }
    double[] reference =
        marks.stream()
            .filter(Annotation::isBeat)
            .mapToDouble(mark -> mark.sample() / lead.rateHz())
            .filter(time -> !flutter.floorEntry(time).getValue())
            .toArray();
    if (reference.length == 0) {
      throw new BadInputException(file + ": its annotations mark no beats");
    }
    float[] samples = Resampler.resample(lead.samples(), lead.rateHz(), Trace.RATE_HZ);
    double[] detected =
        Arrays.stream(QrsDetector.detect(samples, Trace.RATE_HZ))
            .mapToDouble(sample -> sample / Trace.RATE_HZ)
            .filter(time -> !flutter.floorEntry(time).getValue())
            .toArray();
    int found = matches(reference, detected);
    return new QrsAccuracy(file.name(), found, reference.length - found, detected.length - found);
  }

  public static QrsAccuracy total(List<QrsAccuracy> records) {
    return new QrsAccuracy(
        "all",
        records.stream().mapToInt(QrsAccuracy::found).sum(),
        records.stream().mapToInt(QrsAccuracy::missed).sum(),
        records.stream().mapToInt(QrsAccuracy::extra).sum());
  }

  public double sensitivity() {
    return (double) found / (found + missed);
  }

  public double predictivity() {
    return (double) found / Math.max(1, found + extra);
  }

  /** Each beat is matched at most once. */
  private static int matches(double[] reference, double[] detected) {
    int matches = 0;
    int next = 0;
    for (double time : reference) {
      while (next < detected.length && detected[next] < time - WINDOW_SECONDS) {
        next++;
      }
      if (next < detected.length && detected[next] <= time + WINDOW_SECONDS) {
        matches++;
        next++;
      }
    }
    return matches;
  }
}
