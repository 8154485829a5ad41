package org.alarmgate.features.fusion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.alarmgate.features.measures.Summary;

/** One beat of pressure or pleth, from its foot to the next. */
@SuppressWarnings("ArrayRecordComponent") // Never changed.
record Pulse(double time, float[] samples, Summary levels) {
  /** How long before the steepest point of an upstroke its foot may be. */
  private static final double FOOT_SECONDS = 0.16;

  /** The whole beats between the given upstrokes. */
  static List<Pulse> between(float[] signal, int[] upstrokes, double rateHz) {
    int[] feet = Arrays.stream(upstrokes).map(at -> foot(signal, at, rateHz)).distinct().toArray();
    List<Pulse> pulses = new ArrayList<>();
    for (int i = 1; i < feet.length; i++) {
      if (feet[i] - feet[i - 1] > 2) {
        float[] samples = Arrays.copyOfRange(signal, feet[i - 1], feet[i]);
        pulses.add(new Pulse(feet[i - 1] / rateHz, samples, Summary.of(samples)));
      }
    }
    return pulses;
  }

  private static int foot(float[] signal, int upstroke, double rateHz) {
    int foot = upstroke;
    for (int i = upstroke; i >= Math.max(0, upstroke - FOOT_SECONDS * rateHz); i--) {
      foot = signal[i] < signal[foot] ? i : foot;
    }
    return foot;
  }
}
