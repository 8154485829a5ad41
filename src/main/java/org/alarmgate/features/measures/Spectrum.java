package org.alarmgate.features.measures;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;

/** The amplitude spectrum of a signal less its mean, under a Hann window. */
public final class Spectrum {
  private final double[] amplitudes;
  private final double stepHz;

  public Spectrum(double[] values, double rateHz) {
    int size = Integer.highestOneBit(2 * values.length - 1);
    double mean = Arrays.stream(values).average().orElse(0);
    double[] bins = new double[size];
    for (int i = 0; i < values.length; i++) {
      bins[i] = (values[i] - mean) * (1 - Math.cos(2 * Math.PI * (i + 0.5) / values.length));
    }
    new DoubleFFT_1D(size).realForward(bins);
    amplitudes = new double[size / 2];
    for (int k = 1; k < amplitudes.length; k++) {
      double power = bins[2 * k] * bins[2 * k] + bins[2 * k + 1] * bins[2 * k + 1];
      amplitudes[k] = 2 * Math.sqrt(power) / values.length;
    }
    stepHz = rateHz / size;
  }

  public double stepHz() {
    return stepHz;
  }

  /** From 0 Hz in steps of {@link #stepHz}. */
  public double[] amplitudesBelow(double hz) {
    return Arrays.copyOf(amplitudes, bin(hz));
  }

  /** The summed amplitude of a band. */
  public double amplitude(double fromHz, double toHz) {
    return bins(fromHz, toHz).mapToDouble(k -> amplitudes[k]).sum();
  }

  public double power(double fromHz, double toHz) {
    return bins(fromHz, toHz).mapToDouble(k -> amplitudes[k] * amplitudes[k]).sum();
  }

  /** The mean frequency of a band, weighted by amplitude. */
  public double centroidHz(double fromHz, double toHz) {
    return bins(fromHz, toHz).mapToDouble(k -> k * stepHz * amplitudes[k]).sum()
        / amplitude(fromHz, toHz);
  }

  public double peakHz(double fromHz, double toHz) {
    return stepHz
        * bins(fromHz, toHz).reduce((a, b) -> amplitudes[b] > amplitudes[a] ? b : a).orElse(0);
  }

  private IntStream bins(double fromHz, double toHz) {
    return IntStream.range(bin(fromHz), bin(toHz));
  }

  private int bin(double hz) {
    return (int) Math.min(amplitudes.length, Math.ceil(hz / stepHz));
  }
}
