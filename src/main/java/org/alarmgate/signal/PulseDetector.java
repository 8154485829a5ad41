package org.alarmgate.signal;

/** Finds pulses in arterial pressure or pleth by their summed upslope (after Zong et al., 2003). */
public final class PulseDetector {
  private static final double UPSTROKE_SECONDS = 0.12;
  private static final PeakPicker PICKER = new PeakPicker(0.22, 0.42, 0.5, 0.35, 0);

  private PulseDetector() {}

  /** The sample at the steepest part of each upstroke, in order. The scale does not matter. */
  public static int[] detect(float[] samples, double rateHz) {
    float[] smooth = Filters.lowPass(samples, rateHz, 8);
    float[] rises = new float[smooth.length];
    for (int i = 1; i < rises.length; i++) {
      rises[i] = Math.max(0, smooth[i] - smooth[i - 1]);
    }
    int width = (int) Math.round(UPSTROKE_SECONDS * rateHz);
    return PICKER.pick(Samples.movingMean(rises, width), rateHz);
  }
}
