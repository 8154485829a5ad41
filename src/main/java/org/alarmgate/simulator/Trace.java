package org.alarmgate.simulator;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.alarmgate.signal.Channel;
import org.alarmgate.wfdb.Signal;

/** A signal while it is being drawn. Times are in seconds. */
final class Trace {
  private final double rateHz;
  private final double[] values;

  Trace(double rateHz, double seconds) {
    this.rateHz = rateHz;
    this.values = new double[(int) Math.round(rateHz * seconds)];
  }

  /** Noise with a standard deviation of 1, mostly between two frequencies. */
  static Trace noise(double rateHz, double seconds, double lowHz, double highHz, Random random) {
    Trace noise = new Trace(rateHz, seconds).add(time -> random.nextGaussian());
    noise.lowPass(highHz).lowPass(highHz).highPass(lowHz);
    double level = Math.sqrt(Arrays.stream(noise.values).map(v -> v * v).average().orElse(1));
    return noise.multiply(time -> 1 / level);
  }

  /** The nearest sample; the first or last for a time outside the trace. */
  double at(double time) {
    return values[(int) Math.max(0, Math.min(values.length - 1, Math.round(time * rateHz)))];
  }

  Trace add(DoubleUnaryOperator ofTime) {
    return add(0, values.length / rateHz, ofTime);
  }

  /** Calls {@code ofTime} once for each sample in the span, in order. */
  Trace add(double from, double until, DoubleUnaryOperator ofTime) {
    int end = (int) Math.min(values.length, Math.ceil(until * rateHz));
    for (int i = (int) Math.max(0, Math.ceil(from * rateHz)); i < end; i++) {
      values[i] += ofTime.applyAsDouble(i / rateHz);
    }
    return this;
  }

  /** Adds a Gaussian; {@code width} is its standard deviation. */
  Trace bump(double centre, double width, double height) {
    return add(
        centre - 4 * width,
        centre + 4 * width,
        time -> height * Math.exp(-0.5 * Math.pow((time - centre) / width, 2)));
  }

  Trace multiply(DoubleUnaryOperator ofTime) {
    Arrays.setAll(values, i -> values[i] * ofTime.applyAsDouble(i / rateHz));
    return this;
  }

  /** One pole, as an RC filter. */
  Trace lowPass(double cornerHz) {
    double share = share(cornerHz);
    double level = 0;
    for (int i = 0; i < values.length; i++) {
      level += share * (values[i] - level);
      values[i] = level;
    }
    return this;
  }

  Trace highPass(double cornerHz) {
    double share = share(cornerHz);
    double level = values[0];
    for (int i = 0; i < values.length; i++) {
      level += share * (values[i] - level);
      values[i] -= level;
    }
    return this;
  }

  private double share(double cornerHz) {
    return 1 - Math.exp(-2 * Math.PI * cornerHz / rateHz);
  }

  /** As a converter with {@code gain} counts a unit would record it. */
  Signal digitise(Channel channel, double gain) {
    float[] samples = new float[values.length];
    for (int i = 0; i < samples.length; i++) {
      samples[i] =
          Double.isNaN(values[i]) ? Float.NaN : (float) (Math.round(values[i] * gain) / gain);
    }
    return new Signal(channel, rateHz, gain, 0, samples);
  }
}
