package org.alarmgate.training.ecg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.signal.EcgNetwork;
import org.alarmgate.signal.Filters;
import org.alarmgate.signal.Resampler;
import org.alarmgate.signal.Trace;
import org.alarmgate.wfdb.Annotation;
import org.alarmgate.wfdb.RecordFile;
import org.alarmgate.wfdb.Signal;

/**
 * An annotated two-lead recording at the network's rate.
 *
 * @param beats empty where only rhythms are annotated
 * @param scale the typical height of a beat in each lead
 */
@SuppressWarnings("ArrayRecordComponent") // Half an hour of signal; never changed.
record Holter(float[][] leads, double[] scale, List<Mark> beats, List<Episode> episodes) {
  enum Origin {
    ORDINARY,
    VENTRICULAR,
    UNCLEAR
  }

  enum Pattern {
    ORDINARY,
    TACHYCARDIA,
    FLUTTER,
    FIBRILLATION,
    UNCLEAR;

    boolean isVentricular() {
      return this != ORDINARY && this != UNCLEAR;
    }
  }

  /** A beat, at a position in samples. */
  record Mark(double at, Origin origin) {}

  record Episode(double from, double to, Pattern pattern) {}

  static Holter read(RecordFile file) {
    List<Signal> signals = file.read().signals();
    if (signals.size() != 2) {
      throw new BadInputException(
          file + ": has " + signals.size() + " signals, expected two leads");
    }
    float[][] leads = atNetworkRate(signals);
    double step = Trace.RATE_HZ / signals.get(0).rateHz();
    List<Mark> beats = new ArrayList<>();
    List<Episode> episodes = new ArrayList<>();
    double from = 0;
    Pattern pattern = Pattern.UNCLEAR;
    for (Annotation annotation : file.annotations()) {
      double at = annotation.sample() * step;
      if (annotation.isBeat()) {
        beats.add(new Mark(at, origin(annotation)));
      } else if (annotation.note().startsWith("(")) {
        episodes.add(new Episode(from, at, pattern));
        from = at;
        pattern = pattern(annotation.note());
      }
    }
    episodes.add(new Episode(from, leads[0].length, pattern));
    double[] scale =
        Arrays.stream(leads).map(EcgNetwork::band).mapToDouble(EcgNetwork::scale).toArray();
    return new Holter(leads, scale, beats, episodes);
  }

  static float[][] atNetworkRate(List<Signal> signals) {
    return signals.stream()
        .map(s -> Resampler.resample(s.samples(), s.rateHz(), Trace.RATE_HZ))
        .map(samples -> Filters.highPass(samples, Trace.RATE_HZ, 0.3))
        .toArray(float[][]::new);
  }

  private static Origin origin(Annotation beat) {
    if (beat.isVentricular()) {
      return Origin.VENTRICULAR;
    }
    return "FQ?a".indexOf(beat.symbol()) >= 0 ? Origin.UNCLEAR : Origin.ORDINARY;
  }

  private static Pattern pattern(String note) {
    return switch (note) {
      case "(VT" -> Pattern.TACHYCARDIA;
      case "(VFL" -> Pattern.FLUTTER;
      case "(VF", "(VFIB" -> Pattern.FIBRILLATION;
      case "(NOISE", "(HGEA", "(VER", "(IVR" -> Pattern.UNCLEAR;
      default -> Pattern.ORDINARY;
    };
  }

  /** The two leads seen along another axis of the heart, at one position; beats about 1 high. */
  double along(double angleCos, double angleSin, double at) {
    return angleCos * between(leads[0], at) / scale[0]
        + angleSin * between(leads[1], at) / scale[1];
  }

  /** Catmull-Rom interpolation; 0 beyond the ends. */
  static double between(float[] samples, double at) {
    int i = (int) at;
    if (i < 1 || i + 2 >= samples.length) {
      return 0;
    }
    double t = at - i;
    double a = samples[i - 1];
    double b = samples[i];
    double c = samples[i + 1];
    double d = samples[i + 2];
    return b + t / 2 * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
  }
}
