package org.alarmgate.signal;

/** Finds QRS complexes in one ECG lead by their energy between 6 and 22 Hz. */
public final class QrsDetector {
  private static final double QRS_SECONDS = 0.1;

  /** The floor, in mV RMS, is what a complex of about 0.05 mV leaves in the band. */
  private static final PeakPicker PICKER = new PeakPicker(0.2, 0.36, 0.5, 0.4, 0.008);

  private QrsDetector() {}

  /** The sample at the middle of each complex, in order. Gaps hold no beats. */
  public static int[] detect(float[] millivolts, double rateHz) {
    float[] band = Filters.bandPass(millivolts, rateHz, 6, 22);
    return PICKER.pick(Samples.envelope(band, (int) Math.round(QRS_SECONDS * rateHz)), rateHz);
  }
}
