package org.alarmgate.training.ecg;

import static org.alarmgate.signal.Trace.RATE_HZ;

import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.alarmgate.signal.EcgNetwork.Mark;
import org.alarmgate.signal.Samples;

/**
 * Ventricular rhythms made from formulas. A few dozen patients hold few shapes, and a network that
 * sees only theirs takes any other smooth, fast wave for tremor.
 */
final class SyntheticRhythms {
  private SyntheticRhythms() {}

  /** A wide complex and its opposite T wave, as a function of seconds from the complex. */
  static DoubleUnaryOperator wideBeat(double intervalSeconds, Random random) {
    double height = RandomChoices.logUniform(random, 0.6, 2.6) * (random.nextBoolean() ? 1 : -1);
    double width = RandomChoices.uniform(random, 0.028, 0.06);
    double notch = random.nextBoolean() ? 0 : RandomChoices.uniform(random, -0.7, 0.5);
    double notchAt = RandomChoices.uniform(random, -1, 2) * width;
    double wave = RandomChoices.uniform(random, 0.2, 0.7);
    double waveAt = Math.min(RandomChoices.uniform(random, 0.15, 0.3), 0.6 * intervalSeconds);
    double waveWidth = RandomChoices.uniform(random, 0.04, 0.08);
    return t ->
        height
            * (bell(t, width)
                + notch * bell(t - notchAt, 0.7 * width)
                - wave * bell(t - waveAt, waveWidth));
  }

  /**
   * The very waves that {@link Artifacts} adds as tremor, but in place of the beats, between two
   * positions in samples. Only the missing complexes tell the two apart.
   */
  static void flutter(TrainingExample example, double from, double to, Random random) {
    float[] waves = Artifacts.waves(RandomChoices.logUniform(random, 3, 7), random);
    double height = RandomChoices.logUniform(random, 0.2, 0.9);
    for (int i = 0; i < TrainingExample.SAMPLES; i++) {
      double fade = Samples.ramp(Math.min(i - from, to - i), 0, 0.1 * RATE_HZ);
      example.signal[i] += (float) (height * fade * waves[i]);
    }
    example.teach(Mark.RUN, from, to, 1);
    example.teach(Mark.FIBRILLATION, from, to, 1);
    example.teach(Mark.VENTRICULAR, from, to, 1);
  }

  private static double bell(double x, double width) {
    return StrictMath.exp(-x * x / (2 * width * width));
  }
}
