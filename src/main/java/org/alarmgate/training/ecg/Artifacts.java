package org.alarmgate.training.ecg;

import static org.alarmgate.signal.Trace.RATE_HZ;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.alarmgate.signal.EcgNetwork;
import org.alarmgate.signal.EcgNetwork.Mark;
import org.alarmgate.signal.Filters;
import org.alarmgate.signal.Samples;

/**
 * Spoils examples: with recorded electrode noise, and with simulated faults of bedside monitors.
 */
final class Artifacts {
  private final List<float[]> recorded;

  /** Recorded noise at the network's rate. */
  Artifacts(List<float[]> noise) {
    this.recorded = noise.stream().map(Artifacts::unitPower).toList();
  }

  private static float[] unitPower(float[] noise) {
    double rms = Samples.rms(Filters.highPass(noise, RATE_HZ, 0.5), 0, noise.length);
    float[] scaled = new float[noise.length];
    for (int i = 0; i < scaled.length; i++) {
      scaled[i] = (float) (noise[i] / rms);
    }
    return scaled;
  }

  /** Changes the example's signal, and teaches where that amounts to artifact. */
  void spoil(TrainingExample example, double chance, Random random) {
    float[] signal = example.signal;
    if (RandomChoices.chance(random, 0.16)) {
      pacemaker(example, random);
    }
    if (RandomChoices.chance(random, 0.15)) {
      double top = RandomChoices.uniform(random, 0.4, 1.2);
      clip(signal, -RandomChoices.uniform(random, 0.4, 1.2), top);
    }
    float[] clean = signal.clone();
    add(signal, recorded(random), 0, signal.length, RandomChoices.logUniform(random, 0.004, 0.06));
    for (int n = 0; n < 3 && RandomChoices.chance(random, n == 0 ? chance : 0.45); n++) {
      double length = RandomChoices.logUniform(random, 1, 14) * RATE_HZ;
      double from = RandomChoices.uniform(random, -length / 2, signal.length - length / 2);
      double pick = random.nextDouble();
      if (pick < 0.55) {
        add(
            signal,
            recorded(random),
            from,
            from + length,
            RandomChoices.logUniform(random, 0.08, 1.5));
      } else if (pick < 0.8) {
        add(
            signal,
            shaking(random),
            from,
            from + length,
            RandomChoices.logUniform(random, 0.08, 1));
      } else if (pick < 0.94) {
        add(signal, jumps(random), from, from + length, RandomChoices.logUniform(random, 0.3, 8));
        double rail = RandomChoices.logUniform(random, 1, 6);
        clip(signal, -rail, rail);
      } else {
        leadOff(example, (int) Math.max(0, from), (int) Math.min(signal.length, from + length));
      }
    }
    for (int i = 0; i < clean.length; i++) {
      clean[i] = signal[i] - clean[i];
    }
    float[] added = Samples.envelope(Filters.highPass(clean, RATE_HZ, 1.2), (int) (0.6 * RATE_HZ));
    float[] noise = example.target(Mark.NOISE);
    for (int t = 0; t < noise.length; t++) {
      noise[t] += (float) Samples.ramp(added[t * EcgNetwork.STRIDE], 0.06, 0.25);
    }
  }

  private float[] recorded(Random random) {
    float[] source = RandomChoices.oneOf(random, recorded);
    double speed = RandomChoices.logUniform(random, 0.6, 2.2);
    double start =
        RandomChoices.uniform(random, 0, source.length - speed * TrainingExample.SAMPLES);
    double sign = random.nextBoolean() ? 1 : -1;
    float[] noise = new float[TrainingExample.SAMPLES];
    for (int i = 0; i < noise.length; i++) {
      noise[i] = (float) (sign * Holter.between(source, start + i * speed));
    }
    return noise;
  }

  /** Tremor, scratching or chest percussion. */
  private static float[] shaking(Random random) {
    return waves(RandomChoices.logUniform(random, 2.3, 9), random);
  }

  /** Waves about 2 high whose pace and height wander. */
  static float[] waves(double hertz, Random random) {
    double step = 2 * Math.PI * hertz / RATE_HZ;
    float[] pace = drift(random, 1.5);
    float[] swell = drift(random, 1);
    double unevenness = RandomChoices.uniform(random, 0.05, 0.35);
    double second = RandomChoices.uniform(random, 0, 0.6);
    double shift = RandomChoices.uniform(random, 0, 2 * Math.PI);
    float[] noise = new float[TrainingExample.SAMPLES];
    double phase = 0;
    for (int i = 0; i < noise.length; i++) {
      phase += step * (1 + unevenness * pace[i]);
      double wave = StrictMath.sin(phase) + second * StrictMath.sin(2 * phase + shift);
      noise[i] = (float) (wave * (1 + 0.4 * swell[i]));
    }
    return noise;
  }

  /** A loose electrode: sudden steps that die away. */
  private static float[] jumps(Random random) {
    double perSample = RandomChoices.logUniform(random, 0.7, 8) / RATE_HZ;
    double decay = 1 - 1 / (RandomChoices.logUniform(random, 0.03, 2) * RATE_HZ);
    float[] noise = new float[TrainingExample.SAMPLES];
    double level = 0;
    for (int i = 0; i < noise.length; i++) {
      level = RandomChoices.chance(random, perSample) ? random.nextGaussian() : level * decay;
      noise[i] = (float) level;
    }
    return Filters.lowPass(noise, RATE_HZ, RandomChoices.logUniform(random, 4, 50));
  }

  private static float[] drift(Random random, double belowHz) {
    float[] white = new float[TrainingExample.SAMPLES];
    for (int i = 100; i < white.length - 100; i++) {
      white[i] = (float) (random.nextGaussian() * Math.sqrt(RATE_HZ / 2 / belowHz));
    }
    return Filters.lowPass(white, RATE_HZ, belowHz);
  }

  /** Spikes ahead of the ordinary beats, or at a rate of their own when they fail to capture. */
  private static void pacemaker(TrainingExample example, Random random) {
    double height = RandomChoices.logUniform(random, 0.3, 3) * (random.nextBoolean() ? 1 : -1);
    double rebound = random.nextDouble();
    double lead = RandomChoices.uniform(random, 0.04, 0.22) * RATE_HZ;
    double interval = RandomChoices.uniform(random, 0.5, 1.1) * RATE_HZ;
    List<Double> times =
        RandomChoices.chance(random, 0.6)
            ? example.beats
            : IntStream.range(0, 24).mapToObj(i -> i * interval).toList();
    for (double time : times) {
      int at = (int) (time - lead);
      if (at >= 0
          && at + 1 < TrainingExample.SAMPLES
          && example.target(Mark.RUN)[at / EcgNetwork.STRIDE] == 0) {
        double size = height * RandomChoices.uniform(random, 0.6, 1.2);
        example.signal[at] += (float) size;
        example.signal[at + 1] -= (float) (size * rebound);
      }
    }
  }

  private static void leadOff(TrainingExample example, int from, int to) {
    Arrays.fill(example.signal, from, to, example.signal[from]);
    example.teach(Mark.BEAT, from, to, 0);
    example.teach(Mark.RUN, from, to, 0);
    example.teach(Mark.FIBRILLATION, from, to, 0);
    example.teach(Mark.VENTRICULAR, from, to, Float.NaN);
  }

  private static void add(float[] signal, float[] noise, double from, double to, double gain) {
    for (int i = 0; i < signal.length; i++) {
      double fade = Samples.ramp(Math.min(i - from, to - i), -0.3 * RATE_HZ, 0);
      signal[i] += (float) (gain * fade * noise[i]);
    }
  }

  private static void clip(float[] signal, double low, double high) {
    for (int i = 0; i < signal.length; i++) {
      signal[i] = (float) Math.max(low, Math.min(high, signal[i]));
    }
  }
}
